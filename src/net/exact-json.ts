import { parse } from 'lossless-json'

/** Whatever later walks or stores the value recurses, and must not run out of stack. */
const MAX_DEPTH = 64

function isTooDeep(text: string): boolean {
  let depth = 0
  let isInString = false
  for (let index = 0; index < text.length && depth <= MAX_DEPTH; index++) {
    const character = text[index]
    if (character === '\\') index++
    else if (character === '"') isInString = !isInString
    else if (isInString) continue
    else if (character === '[' || character === '{') depth++
    else if (character === ']' || character === '}') depth--
  }
  return depth > MAX_DEPTH
}

/**
 * Parses JSON with every number left as the text that was written. Undefined when it is not JSON, is nested too
 * deeply, or gives a field two values.
 */
export function parseExactJson(text: string): unknown {
  try {
    return isTooDeep(text) ? undefined : parse(text, null, (literal) => literal)
  } catch {
    return undefined
  }
}
