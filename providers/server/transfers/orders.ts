// From a request to an order: its route's rules, its price, and the money to cover it.
import * as z from 'zod/mini'
import { compare, decimal } from '../../../src/core/decimal.ts'
import { amount, signedAmount } from '../../protocol/fields.ts'
import { toFields } from '../fields.ts'
import type { Kit } from '../kit.ts'
import { Problem, Refusal } from '../problem.ts'
import type { Order, PriceRequest } from '../types.ts'
import { checkAmount, type RouteSource, routeFor, type Wish } from './routes.ts'

export type OrderRequest = Wish & { readonly sourceAmount?: string; readonly destinationAmount?: string }

const amounts = z.object({
  sourceAmount: amount,
  // Below zero when the fees are more than the amount.
  destinationAmount: signedAmount,
  exchangeRate: z.optional(amount),
  providerFee: z.optional(amount),
  networkFee: z.optional(amount),
})

export function wishedAmount({ sourceAmount, destinationAmount }: OrderRequest) {
  if (sourceAmount !== undefined && destinationAmount === undefined) return { sourceAmount }
  if (destinationAmount !== undefined && sourceAmount === undefined) return { destinationAmount }
  throw new Problem('invalid_request', 'Send exactly one of sourceAmount and destinationAmount.')
}

export async function priceOrder(
  kit: Kit,
  userId: string,
  request: OrderRequest,
): Promise<{ order: Order; quoteSeconds: number }> {
  const wished = wishedAmount(request)
  const route = await routeFor(kit, userId, request)
  if (wished.sourceAmount !== undefined) checkAmount(route, wished.sourceAmount)
  const { accountId, sourceCurrencySymbol, destinationCurrencySymbol, destinationAddress } = request
  const destination = {
    userId,
    accountId,
    sourceCurrencySymbol,
    destinationCurrencySymbol,
    asset: route.asset,
    destinationAddress,
    destinationTag: request.destinationTag,
  }
  const asked: PriceRequest = { ...destination, ...wished }
  const price = await kit.exchange.price(asked, kit.db)
  const order = { ...destination, ...toFields(amounts.parse(price)) }
  const side = asked.sourceAmount === undefined ? 'destinationAmount' : 'sourceAmount'
  if (order[side] !== asked[side]) throw new Error(`price changed the ${side} that was asked for.`)
  if (decimal(order.destinationAmount).units <= 0n) {
    throw new Refusal('amount_out_of_range', 'That amount is too small to cover the fees.')
  }
  checkAmount(route, order.sourceAmount)
  await checkFunds(kit, order)
  return { order, quoteSeconds: price.quoteSeconds ?? kit.settings.quoteSeconds }
}

/** A quote fixes the price. It does not outlast a route that has closed, or money that has gone. */
export async function recheckOrder(kit: Kit, order: Order): Promise<void> {
  await recheckRoute(kit, order)
  await checkFunds(kit, order)
}

export async function recheckRoute(kit: RouteSource, order: Order): Promise<void> {
  checkAmount(await routeFor(kit, order.userId, order), order.sourceAmount)
}

/** It spares the user a challenge, and holds nothing: `payOut` has the last word. */
async function checkFunds({ db, exchange }: Kit, order: Order): Promise<void> {
  const symbol = order.sourceCurrencySymbol
  const holding = (await exchange.holdings(order.userId, db)).find(
    ({ accountId, currencySymbol }) => accountId === order.accountId && currencySymbol === symbol,
  )
  if (!holding) throw new Refusal('unknown_route', `You have no such account that holds ${symbol}.`)
  if (compare(decimal(holding.amount), decimal(order.sourceAmount)) < 0) {
    throw new Refusal('insufficient_funds', `You have only ${holding.amount} ${symbol}. Nothing was moved.`)
  }
}
