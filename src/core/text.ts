import { GangwayError } from './errors.ts'

/** Makes others' text fit to show: one bounded line, with no control or direction-changing characters. */
export function displayText(text: string, maxLength: number): string {
  const characters = [
    ...text
      .slice(0, maxLength * 8)
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .replace(/[\p{Cf}\p{Cs}]/gu, '')
      .replace(/ +/g, ' ')
      .trim(),
  ]
  if (characters.length <= maxLength) return characters.join('')
  return `${characters.slice(0, maxLength - 1).join('')}…`
}

/** Reads a one-time code as it is pasted from a message: `123 456`, `123-456`, with a line end. */
export function parseCode(typed: string, digits: number): string {
  const code = typed
    .slice(0, 200)
    .normalize('NFKC')
    .replace(/[\s\p{Pd}\p{Cf}]/gu, '')
  if (code.length === digits && /^\d+$/.test(code)) return code
  throw new GangwayError('invalid_input', `The code has ${digits} digits.`)
}
