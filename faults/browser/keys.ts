export type Key = number | string | readonly Key[]

export interface KeyRange {
  readonly lower: Key
  readonly upper: Key
}

export const KEY_RANGE = { bound: (lower: Key, upper: Key): KeyRange => ({ lower, upper }) }

export const isKey = (value: unknown): value is Key =>
  typeof value === 'number' || typeof value === 'string' || (Array.isArray(value) && value.every(isKey))

const rank = (key: Key): number => (typeof key === 'number' ? 0 : typeof key === 'string' ? 1 : 2)

/** IndexedDB's order: numbers, then strings, then arrays. */
export function compareKeys(a: Key, b: Key): number {
  if (rank(a) !== rank(b)) return Math.sign(rank(a) - rank(b))
  if (typeof a !== 'object' || typeof b !== 'object') return a < b ? -1 : a > b ? 1 : 0
  for (const [place, part] of a.entries()) {
    const other = b[place]
    const order = other === undefined ? 1 : compareKeys(part, other)
    if (order !== 0) return order
  }
  return Math.sign(a.length - b.length)
}

export function matches(key: Key, query: Key | KeyRange): boolean {
  if (typeof query !== 'object' || !('lower' in query)) return compareKeys(key, query) === 0
  return compareKeys(key, query.lower) >= 0 && compareKeys(key, query.upper) <= 0
}
