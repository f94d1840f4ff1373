const TAG = '#'

/** JSON that carries `bigint`, for the places that take only JSON. Text that begins like one gets a second tag. */
export function toTaggedJson(value: unknown): string {
  return JSON.stringify(value, (_key, item) =>
    typeof item === 'bigint' || isTagged(item) ? `${TAG}${item}` : item,
  )
}

export function fromTaggedJson<Value>(text: string): Value {
  return JSON.parse(text, (_key, item) => {
    if (!isTagged(item)) return item
    const rest = item.slice(1)
    return isTagged(rest) ? rest : BigInt(rest)
  })
}

const isTagged = (item: unknown): item is string => typeof item === 'string' && item.startsWith(TAG)
