import type { Money } from '../src/api/activity.ts'
import { fiatDecimals } from '../src/core/currency.ts'
import { remembered } from './remembered.ts'

/** Making one costs far more than using it. */
const formats = new Map<string, Intl.NumberFormat>()

/** Intl reads decimal text exactly, so no figure passes through a float. */
function format(text: string, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify(options)
  const known = formats.get(key) ?? new Intl.NumberFormat(undefined, options)
  formats.set(key, known)
  return known.format(text as Intl.StringNumericLiteral)
}

const UNKNOWN = '—'

export function formatValue(value: string | undefined, currency: string): string {
  return value === undefined
    ? UNKNOWN
    : remembered(`value ${value} ${currency}`, () => format(value, { style: 'currency', currency }))
}

/** Every digit: for what the user approves. */
export function exactNumber(amount: string, symbol = ''): string {
  return format(amount, { minimumFractionDigits: fiatDecimals(symbol) ?? 0, maximumFractionDigits: 100 })
}

export const exact = ({ amount, symbol }: Money): string => `${exactNumber(amount, symbol)} ${symbol}`

/** For lists. It cuts and never rounds up, so it never shows more than there is. */
export const brief = ({ amount, symbol }: Money): string => `${briefNumber(amount, symbol)} ${symbol}`

export const briefNumber = (amount: string, symbol: string): string =>
  remembered(`brief ${amount} ${symbol}`, () => cutNumber(amount, symbol))

function cutNumber(amount: string, symbol: string): string {
  const cents = fiatDecimals(symbol)
  if (cents !== undefined)
    return format(amount, {
      minimumFractionDigits: cents,
      maximumFractionDigits: cents,
      roundingMode: 'trunc',
    })
  const digits = {
    maximumFractionDigits: 5,
    maximumSignificantDigits: 4,
    roundingPriority: 'morePrecision',
  } as const
  return format(amount, { ...digits, roundingMode: 'trunc' })
}

/** For fees. It rounds up, so it never shows less than will be paid. */
export function roughFee({ amount, symbol }: Money): string {
  return `${format(amount, { maximumSignificantDigits: 3, roundingMode: 'expand' })} ${symbol}`
}

/** For totals that are compared. It rounds up too. */
export function roughCost({ amount, symbol }: Money): string {
  const places = fiatDecimals(symbol)
  return `${format(amount, { minimumFractionDigits: places ?? 0, maximumFractionDigits: places ?? 6, roundingMode: 'expand' })} ${symbol}`
}

export const formatRate = (rate: string, symbol: string): string =>
  `${format(rate, { minimumFractionDigits: fiatDecimals(symbol) ?? 0, maximumFractionDigits: rate.startsWith('0') ? 10 : 4 })} ${symbol}`

export const formatPercent = (percent: string): string => `${exactNumber(percent)}%`

export function shorten(text: string): string {
  // Most chains start every address alike, so only hex shows enough in so few characters.
  const [head, tail] = /^(?:0x)?[0-9a-f]*$/i.test(text) ? [6, 4] : [6, 8]
  return text.length > head + tail + 4 ? `${text.slice(0, head)}…${text.slice(-tail)}` : text
}

/** `Canadian Dollar` for `CAD`; the name as it is for anything that is no national currency. */
export const currencyName = (name: string): string =>
  remembered(`name ${name}`, () => {
    if (fiatDecimals(name) === undefined) return name
    return new Intl.DisplayNames('en', { type: 'currency' }).of(name) ?? name
  })

export function formatTime(time: number): string {
  const isToday = new Date(time).toDateString() === new Date().toDateString()
  return new Date(time).toLocaleString(undefined, {
    dateStyle: isToday ? undefined : 'medium',
    timeStyle: 'short',
  })
}

export function formatAge(time: number, now: number): string {
  const minutes = Math.floor((now - time) / 60_000)
  return minutes < 1 ? 'just now' : `${minutes} min ago`
}

export const formatList = (names: readonly string[], type: Intl.ListFormatType = 'conjunction'): string =>
  new Intl.ListFormat('en-GB', { type }).format(names)

/** At most three names, so that a long list does not push the figures off the screen. */
export const formatFew = (names: readonly string[]): string =>
  formatList(names.length > 3 ? [...names.slice(0, 2), `${names.length - 2} more`] : names)

export function formatCountdown(ms: number): string {
  const seconds = Math.floor(ms / 1000)
  return `${Math.floor(seconds / 60)}:${`${seconds % 60}`.padStart(2, '0')}`
}

/** A provider chooses its own name, so its host always stands beside it. */
export const providerLabel = ({ name, host }: { name: string; host: string }): string =>
  name === host ? host : `${name} (${host})`

/** The whole host, never cut. Plain http is said, since it is another origin. */
export const siteName = (origin: string): string => origin.replace(/^https:\/\//, '')

export function callName({ to, name, hasData }: { to?: string; name?: string; hasData: boolean }): string {
  if (!to) return 'New contract'
  return name ?? (hasData ? 'Contract call' : 'Payment')
}

export const tokenName = ({ name, tokenId }: { name: string; tokenId?: string }): string =>
  tokenId === undefined ? name : `${name} #${shorten(tokenId)}`
