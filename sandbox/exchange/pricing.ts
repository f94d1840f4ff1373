import { type Decimal, decimal, divide, multiply, ONE } from '../../src/core/decimal.ts'
import { amountOf, baseUnits, type Coin, type Currency } from './currencies.ts'

/** The fixed market, in units for one US dollar. */
export const UNITS_PER_USD = {
  USD: decimal('1'),
  CAD: decimal('1.36'),
  EUR: decimal('0.92'),
  GBP: decimal('0.79'),
  JPY: decimal('150'),
  CHF: decimal('0.88'),
  AUD: decimal('1.52'),
  ETH: decimal('0.0004'),
  USDC: decimal('1'),
} as const

const WITH_SPREAD = decimal('1.005')
const PROVIDER_FEE_PERCENT = 2n
export const NETWORK_FEE = { ETH: '0.00002', USDC: '0.05' } as const
const CONVERSION_DECIMALS = { ETH: 8, USDC: 6 } as const
const RATE_DECIMALS = 18

/** Amounts are base units: the provider fee in the source currency, the network fee in the destination's. */
export interface Price {
  readonly source: Currency
  readonly destination: Coin
  /** The whole debit. */
  readonly sourceAmount: bigint
  readonly providerFee: bigint
  readonly networkFee: bigint
  /** What arrives. */
  readonly destinationAmount: bigint
  /** Source units for one destination unit. */
  readonly rate: Decimal
}

export const usdPrice = (coin: Coin): Decimal => divide(ONE, UNITS_PER_USD[coin], RATE_DECIMALS)

/** Undefined when the fees leave nothing to send. */
export function priceTransfer(source: Currency, destination: Coin, sourceAmount: bigint): Price | undefined {
  const { rate, providerFee, bought } =
    source === destination
      ? { rate: ONE, providerFee: 0n, bought: sourceAmount }
      : convert(source, destination, sourceAmount)
  const networkFee = baseUnits(NETWORK_FEE[destination], destination)
  if (bought <= networkFee) return undefined
  const destinationAmount = bought - networkFee
  return { source, destination, sourceAmount, providerFee, networkFee, destinationAmount, rate }
}

/** The least debit that delivers `destinationAmount`. What rounding leaves over stays with the exchange. */
export function priceDelivery(source: Currency, destination: Coin, destinationAmount: bigint): Price {
  const enough = (sourceAmount: bigint): Price | undefined => {
    const price = priceTransfer(source, destination, sourceAmount)
    return price && price.destinationAmount >= destinationAmount ? price : undefined
  }
  // The fee is rounded up and the purchase down, so the price is searched for rather than inverted.
  let tooLittle = 0n
  let best = enough(1n)
  for (let guess = 2n; !best; guess *= 2n) best = enough(guess)
  while (best.sourceAmount - tooLittle > 1n) {
    const middle: bigint = (tooLittle + best.sourceAmount) / 2n
    const price = enough(middle)
    if (price) best = price
    else tooLittle = middle
  }
  return { ...best, destinationAmount }
}

function convert(source: Currency, destination: Coin, sourceAmount: bigint) {
  const rate = divide(multiply(UNITS_PER_USD[source], WITH_SPREAD), UNITS_PER_USD[destination], RATE_DECIMALS)
  const providerFee = (sourceAmount * PROVIDER_FEE_PERCENT + 99n) / 100n
  const bought = divide(amountOf(sourceAmount - providerFee, source), rate, CONVERSION_DECIMALS[destination])
  return { rate, providerFee, bought: baseUnits(bought, destination) }
}
