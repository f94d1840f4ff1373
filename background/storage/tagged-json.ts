import { isRecord } from '../../src/core/json.ts'

/** JSON that carries `bigint`, for the places that take only JSON. */
export function toTaggedJson(value: unknown): string {
  return JSON.stringify(value, (_key, item) => (typeof item === 'bigint' ? { $bigint: `${item}` } : item))
}

export function fromTaggedJson<Value>(text: string): Value {
  return JSON.parse(text, (_key, item) =>
    isRecord(item) && typeof item.$bigint === 'string' ? BigInt(item.$bigint) : item,
  )
}
