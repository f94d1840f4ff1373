// The exchange's routes and prices, in the kit's terms.
import { type Price, type PriceRequest, Refusal, type Route } from '../../providers/server/index.ts'
import { decimal, decimalText } from '../../src/core/decimal.ts'
import { CHAIN_ID } from '../chain/node.ts'
import {
  ALL_CURRENCIES,
  amountText,
  baseUnits,
  type Coin,
  CURRENCIES,
  type Currency,
  isCoin,
  isCurrency,
} from './currencies.ts'
import { NETWORK_FEE, priceDelivery, priceTransfer } from './pricing.ts'

export function routesTo(usdcAddress: string): Route[] {
  const assets: Record<Coin, string> = {
    ETH: `eip155:${CHAIN_ID}/slip44:60`,
    USDC: `eip155:${CHAIN_ID}/erc20:${usdcAddress.toLowerCase()}`,
  }
  return ALL_CURRENCIES.flatMap((source) =>
    ALL_CURRENCIES.filter(isCoin).map((destination) => ({
      sourceCurrencySymbol: source,
      destinationCurrencySymbol: destination,
      asset: assets[destination],
      minimum: amountText(priceDelivery(source, destination, 1n).sourceAmount, source),
      precision: CURRENCIES[source].decimals,
      networkFee: NETWORK_FEE[destination],
    })),
  )
}

/** The kit passes on only the pairs of `routesTo`. */
export function pairOf(request: Pick<Route, 'sourceCurrencySymbol' | 'destinationCurrencySymbol'>): {
  source: Currency
  destination: Coin
} {
  const { sourceCurrencySymbol: source, destinationCurrencySymbol: destination } = request
  if (isCurrency(source) && isCoin(destination)) return { source, destination }
  throw new Error(`There is no route from ${source} to ${destination}.`)
}

export function priceOf(request: PriceRequest): Price {
  const { source, destination } = pairOf(request)
  const { decimals } = CURRENCIES[destination]
  if (decimal(request.destinationAmount ?? '0').scale > decimals) {
    throw new Refusal('amount_out_of_range', `${destination} has at most ${decimals} decimal places.`)
  }
  const price =
    request.sourceAmount === undefined
      ? priceDelivery(source, destination, baseUnits(request.destinationAmount, destination))
      : priceTransfer(source, destination, baseUnits(request.sourceAmount, source))
  if (!price) throw new Refusal('amount_out_of_range', 'That amount is too small to cover the fees.')
  return {
    sourceAmount: amountText(price.sourceAmount, source),
    destinationAmount: amountText(price.destinationAmount, destination),
    exchangeRate: decimalText(price.rate),
    providerFee: amountText(price.providerFee, source),
    networkFee: amountText(price.networkFee, destination),
  }
}
