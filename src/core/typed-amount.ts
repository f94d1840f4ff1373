import { CURRENCY_SIGNS } from './currency.ts'
import { type Decimal, decimal, decimalText } from './decimal.ts'
import { invalid } from './errors.ts'

export interface AmountContext {
  /** The asset's own symbol or sign may stand beside the number. Any other is refused. */
  readonly symbol: string
  /** Whether the user's locale writes one half as `0,5`. There `1.304` has two readings too. */
  readonly decimalComma: boolean
}

const MAX_LENGTH = 120
/** The zero of each script whose digits a keyboard may give: full-width, Arabic-Indic, Persian, Devanagari. */
const ZEROS = [0xff10, 0x660, 0x6f0, 0x966]
const GROUPED = /^(?:[1-9]\d{0,2}(?:_\d{3})+|[1-9]\d?(?:_\d{2})+_\d{3})$/
const TWO_READINGS = /^[1-9]\d{0,2}[.,]\d{3}$/

/** Reads an amount as people type or paste it. Where there are two readings it names both and picks neither. */
export function parseTypedAmount(typed: string, { symbol, decimalComma }: AmountContext): Decimal {
  if (typed.length > MAX_LENGTH) throw invalid(`An amount has at most ${MAX_LENGTH} characters.`)
  const text = withoutSymbol(toAscii(typed), symbol).replace(/[\s'’]+/g, '_')
  if (text === '') throw invalid('Enter an amount.')
  if (/^[-−]/.test(text)) throw invalid('An amount cannot be negative.')
  if (!/^[\d.,_]+$/.test(text) || !/\d/.test(text)) {
    throw invalid(`Enter the amount of ${symbol} in digits, such as 12.5.`)
  }
  if (TWO_READINGS.test(text) && (decimalComma || text.includes(','))) {
    const whole = text.replace(/[.,]/, '')
    const fraction = text.replace(',', '.')
    throw invalid(`“${text}” could mean ${whole} or ${fraction}. Type ${whole} or ${fraction}0.`)
  }
  const point = decimalPointIndex(text)
  const whole = point < 0 ? text : text.slice(0, point)
  const fraction = point < 0 ? '' : text.slice(point + 1)
  if (!isWholeNumber(whole) || !/^\d*$/.test(fraction)) {
    throw invalid('The separators in this amount are out of place. Use digits and one decimal mark.')
  }
  return decimal(`0${whole.replace(/\D/g, '')}.${fraction}0`)
}

/** Writes an amount so that `parseTypedAmount` reads it back in every locale. */
export function amountForField(value: Decimal): string {
  const text = decimalText(value)
  return TWO_READINGS.test(text) ? `${text}0` : text
}

function toAscii(text: string): string {
  return text
    .replace(/\p{Cf}/gu, '')
    .replace(/[．٫。]/g, '.')
    .replace(/，/g, ',')
    .replace(/٬/g, ' ')
    .replace(/\p{Nd}/gu, (digit) => {
      const code = digit.charCodeAt(0)
      const zero = ZEROS.find((start) => code >= start && code <= start + 9)
      return zero === undefined ? digit : String(code - zero)
    })
    .trim()
}

function withoutSymbol(text: string, symbol: string): string {
  let rest = text.toUpperCase()
  for (const label of [symbol.toUpperCase(), CURRENCY_SIGNS.get(symbol)]) {
    // A symbol that could pass for part of the number must not eat it.
    if (!label || !/^[^\d.,\s](?:.*[^\d.,\s])?$/.test(label)) continue
    if (rest.startsWith(label)) rest = rest.slice(label.length).trim()
    else if (rest.endsWith(label)) rest = rest.slice(0, -label.length).trim()
  }
  return rest
}

/** The last dot or comma, unless that mark repeats: then it groups thousands. */
function decimalPointIndex(text: string): number {
  const last = Math.max(text.lastIndexOf('.'), text.lastIndexOf(','))
  return last >= 0 && text.indexOf(text.charAt(last)) === last ? last : -1
}

function isWholeNumber(text: string): boolean {
  const marks = new Set(text.replace(/\d/g, ''))
  return marks.size === 0 || (marks.size === 1 && GROUPED.test(text.replace(/\D/g, '_')))
}
