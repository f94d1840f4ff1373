import { type Decimal, decimal, fromUnits, toUnits, unitsText } from '../../src/core/decimal.ts'

const CRYPTO_ACCOUNT = { accountId: 'crypto', label: 'Crypto account' } as const

/** What the exchange holds, and in which of a customer's accounts. */
export const CURRENCIES = {
  CAD: { decimals: 2, accountId: 'chequing', label: 'Chequing' },
  ETH: { decimals: 18, ...CRYPTO_ACCOUNT },
  USDC: { decimals: 6, ...CRYPTO_ACCOUNT },
} as const

export type Currency = keyof typeof CURRENCIES

/** A currency that can be paid out on the chain. */
export type Coin = Exclude<Currency, 'CAD'>

export const isCurrency = (symbol: string): symbol is Currency => Object.hasOwn(CURRENCIES, symbol)

export const isCoin = (symbol: string): symbol is Coin => symbol === 'ETH' || symbol === 'USDC'

export const ALL_CURRENCIES: readonly Currency[] = Object.keys(CURRENCIES).filter(isCurrency)

export const perCurrency = <Value>(value: (currency: Currency) => Value): Record<Currency, Value> => ({
  CAD: value('CAD'),
  ETH: value('ETH'),
  USDC: value('USDC'),
})

export function baseUnits(amount: Decimal | string, currency: Currency): bigint {
  return toUnits(
    typeof amount === 'string' ? decimal(amount) : amount,
    CURRENCIES[currency].decimals,
    currency,
  )
}

export const amountOf = (units: bigint, currency: Currency): Decimal =>
  fromUnits(units, CURRENCIES[currency].decimals)

export const amountText = (units: bigint, currency: Currency): string =>
  unitsText(units, CURRENCIES[currency].decimals)
