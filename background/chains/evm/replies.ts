// Readers for what nodes send. Each returns a checked value or throws `bad_reply`. Hex comes out lower case.
import { GangwayError } from '../../../src/core/errors.ts'
import { isRecord } from '../../../src/core/json.ts'

export interface NodeError {
  readonly code: number
  /** Already fit to show. */
  readonly message: string
  /** What the contract reverted with, if the node says. */
  readonly data?: string
}

export type Answer =
  | { readonly result: unknown; readonly error?: undefined }
  | { readonly result?: undefined; readonly error: NodeError }

export function nonsense(): GangwayError {
  return new GangwayError('bad_reply', 'The node sent a reply that makes no sense.')
}

export function declined(error: NodeError): GangwayError {
  return new GangwayError('bad_reply', `The node answered with an error: “${error.message}”.`)
}

export function resultOf({ result, error }: Answer): unknown {
  if (error) throw declined(error)
  return result
}

/** Whether the contract failed, as opposed to the node. */
export function isExecutionFailure({ code, message }: NodeError): boolean {
  return (
    code === 3 ||
    /revert|out ?of ?gas|gas required exceeds|invalid (?:opcode|jump)|stack (?:under|over)flow|vm (?:execution )?error/i.test(
      message,
    )
  )
}

export const isShortOfFunds = ({ message }: NodeError): boolean =>
  /insufficient ?(?:funds|balance)|not enough funds|exceeds .*balance|out ?of ?funds/i.test(message)

export const toQuantity = (value: bigint | number): string => `0x${value.toString(16)}`

function readText(value: unknown, pattern: RegExp): string {
  if (typeof value !== 'string' || !pattern.test(value)) throw nonsense()
  return value.toLowerCase()
}

export const readQuantity = (value: unknown): bigint => BigInt(readText(value, /^0x[0-9a-f]{1,64}$/i))

export const readOptionalQuantity = (value: unknown): bigint | undefined =>
  value === undefined || value === null ? undefined : readQuantity(value)

/** A block number, nonce or index. */
export function readCount(value: unknown): number {
  const count = Number(readQuantity(value))
  if (!Number.isSafeInteger(count)) throw nonsense()
  return count
}

export const readAddress = (value: unknown): string => readText(value, /^0x[0-9a-f]{40}$/i)

export const readHash = (value: unknown): string => readText(value, /^0x[0-9a-f]{64}$/i)

export function readData(value: unknown): string {
  const data = readText(value, /^0x[0-9a-f]*$/i)
  if (data.length % 2 !== 0) throw nonsense()
  return data
}

export function readRecord(value: unknown): Record<string, unknown> {
  if (!isRecord(value)) throw nonsense()
  return value
}

export function readList(value: unknown): readonly unknown[] {
  if (!Array.isArray(value)) throw nonsense()
  return value
}
