// Chooses the small transfer that is quoted and, with `--transfer`, made.
import { randomBytes } from 'node:crypto'
import type * as z from 'zod/mini'
import { fiatDecimals } from '../../src/core/currency.ts'
import { add, compare, type Decimal, decimal, decimalText, truncate } from '../../src/core/decimal.ts'
import { isLoopback } from '../../src/core/url.ts'
import type { route } from '../protocol/full.ts'
import type { Holding } from './holdings.ts'
import { Blocked, skip } from './report.ts'
import type { Session } from './session.ts'
import type { Fields } from './wire.ts'

export type Route = z.output<typeof route>

export interface Order {
  readonly source: Holding
  readonly to: string
  readonly amount: Decimal
  readonly address: string
  readonly tag?: string
  /** At the full level. */
  readonly route?: Route
}

const isMoneyLike = (symbol: string): boolean =>
  fiatDecimals(symbol) !== undefined || ['USDC', 'USDT', 'DAI'].includes(symbol)

/** With no price to go by, a coin that we do not know is taken to be as dear as bitcoin. */
function smallAmountOf(symbol: string): Decimal {
  if (isMoneyLike(symbol)) return decimal(fiatDecimals(symbol) === 0 ? '1000' : '10')
  return decimal(symbol === 'ETH' ? '0.002' : '0.0001')
}

const least = (a: Decimal, b = a): Decimal => (compare(a, b) <= 0 ? a : b)
const greatest = (a: Decimal, b: Decimal): Decimal => (compare(a, b) >= 0 ? a : b)
const matches = (wanted: string | undefined, ...names: string[]): boolean =>
  wanted === undefined || names.some((name) => name.toLowerCase() === wanted.toLowerCase())

/** Nobody holds its key. */
const throwawayAddress = (): string => `0x${randomBytes(20).toString('hex')}`

/** `network` is that of `--rpc`: a route on it is preferred. */
export function chooseOrder(
  session: Session,
  holdings: readonly Holding[],
  routes: readonly Route[],
  network?: string,
): Order {
  const { from } = session.context.options
  const orders = holdings
    .filter(({ amount, currencySymbol }) => amount.units > 0n && matches(from, currencySymbol))
    .flatMap((source) =>
      session.isFull
        ? routes.flatMap((way) => routedOrder(session, source, way))
        : basicOrder(session, source),
    )
    .filter(({ amount, source }) => amount.units > 0n && compare(amount, source.amount) <= 0)
  const rank = ({ route: way, source }: Order): number =>
    (network && way?.asset.startsWith(`${network}/`) ? 2 : 0) + (isMoneyLike(source.currencySymbol) ? 1 : 0)
  const [order] = orders.sort((a, b) => rank(b) - rank(a))
  if (order) return order
  if (session.context.report.hasFailed('routes')) skip('It needs readable routes.')
  throw new Blocked(
    'No balance of this account fits a transfer.',
    'Fund the account, or choose with --from, --to, --amount, --address and --tag.',
  )
}

function basicOrder({ context: { options } }: Session, source: Holding): Order {
  const symbol = source.currencySymbol
  return {
    source,
    to: options.to ?? (fiatDecimals(symbol) === undefined ? symbol : 'ETH'),
    amount: options.amount ?? least(smallAmountOf(symbol), source.amount),
    address: options.address ?? throwawayAddress(),
  }
}

function routedOrder({ context: { options } }: Session, source: Holding, way: Route): Order[] {
  const { minimum, maximum, allowedAddresses, asset } = way
  const isEvm = asset.startsWith('eip155:')
  const fallback = allowedAddresses ? allowedAddresses[0] : isEvm ? throwawayAddress() : undefined
  const address = options.address ?? fallback
  // Clear of the minimum, so that rounding does not take a quote by destination amount under it.
  const wanted = greatest(add(minimum, minimum), smallAmountOf(source.currencySymbol))
  const amount = options.amount ?? truncate(least(least(wanted, maximum), source.amount), way.precision)
  const fits =
    way.sourceCurrencySymbol === source.currencySymbol &&
    matches(options.to, way.destinationCurrencySymbol, asset) &&
    way.tag !== (options.tag ? 'none' : 'required') &&
    compare(minimum, amount) <= 0 &&
    compare(amount, maximum ?? amount) <= 0 &&
    compare(truncate(amount, way.precision), amount) === 0
  if (!fits || !address || (allowedAddresses && !matches(address, ...allowedAddresses))) return []
  return [{ source, to: way.destinationCurrencySymbol, amount, address, tag: options.tag, route: way }]
}

/** Only on this computer may money go to an address that the user did not name. */
export function mayPay({ context: { options } }: Session): boolean {
  return options.address !== undefined || isLoopback(options.url)
}

export const basicFields = (order: Order): Fields => ({
  accountId: order.source.accountId,
  sourceCurrencySymbol: order.source.currencySymbol,
  destinationCurrencySymbol: order.to,
  sourceAmount: order.amount,
  destinationAddress: order.address,
})

export const fullFields = (order: Order): Fields => ({
  ...basicFields(order),
  sourceAmount: decimalText(order.amount),
  asset: order.route?.asset,
  destinationTag: order.tag,
})

/** The next smaller amount that the route takes, if there is one. */
export function slightlyLess({ amount, route: way }: Order): string | undefined {
  const less = add(amount, { units: -1n, scale: way?.precision ?? 0 })
  return less.units > 0n && compare(less, way?.minimum ?? less) >= 0 ? decimalText(less) : undefined
}

export const money = (amount: Decimal, symbol: string): string => `${decimalText(amount)} ${symbol}`
