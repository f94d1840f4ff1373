import { parse } from 'lossless-json'

/** Parses JSON with every number left as the text that was written. Undefined when it is not JSON. */
export function parseExactJson(text: string): unknown {
  try {
    return parse(text, null, (literal) => literal)
  } catch {
    return undefined
  }
}
