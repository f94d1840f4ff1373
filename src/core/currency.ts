let fiatCodes: ReadonlySet<string> | undefined

/** The decimal places of a national currency; undefined for any other symbol. */
export function fiatDecimals(symbol: string): number | undefined {
  fiatCodes ??= new Set(Intl.supportedValuesOf('currency'))
  if (!fiatCodes.has(symbol)) return undefined
  return new Intl.NumberFormat('en', { style: 'currency', currency: symbol }).resolvedOptions()
    .maximumFractionDigits
}

export const CURRENCY_SIGNS: ReadonlyMap<string, string> = new Map(
  Object.entries({ USD: '$', CAD: '$', AUD: '$', EUR: '€', GBP: '£', JPY: '¥' }),
)
