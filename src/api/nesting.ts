/** Deeper JSON could overflow the stack of whatever copies or checks it next. */
export const MAX_NESTING = 128

export function isTooDeep(value: unknown, levelsLeft = MAX_NESTING): boolean {
  if (typeof value !== 'object' || value === null) return false
  return levelsLeft === 0 || Object.values(value).some((item) => isTooDeep(item, levelsLeft - 1))
}
