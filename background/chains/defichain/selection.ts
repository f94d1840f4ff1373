// Which coins pay for an order, and what that costs.
import { type Coin, encode, outpointBytes, sumOf } from './codec.ts'
import { coinsTakenBy, type Order } from './orders.ts'
import { transactionOf } from './transaction.ts'

export interface Selection {
  readonly coins: readonly Coin[]
  readonly fee: bigint
}

/** This many satoshi or fewer make no output. */
export const DUST = 3000n
/** Each costs requests to check. */
const MAX_INPUTS = 200
const WITNESS_MARKER_BYTES = 2
/** A count, a low-R signature and a compressed key. */
const WITNESS_BYTES = 107

/** `rate` is in satoshi for 1000 virtual bytes. */
export function feeFor(order: Order, own: string, coins: readonly Coin[], hasChange: boolean, rate: bigint) {
  const bare = encode(transactionOf(order, own, coins, hasChange ? 1n : 0n)).length / 2
  const size = bare + Math.ceil((WITNESS_MARKER_BYTES + WITNESS_BYTES * coins.length) / 4)
  return (BigInt(size) * rate + 999n) / 1000n
}

export const distinct = <Item extends Coin>(coins: readonly Item[]): Item[] => [
  ...new Map(coins.map((coin) => [outpointBytes(coin), coin])).values(),
]

/** As many as one transaction takes, the largest first. */
export const largest = <Item extends Coin>(coins: readonly Item[]): Item[] =>
  coins.toSorted((a, b) => Number(b.value - a.value)).slice(0, MAX_INPUTS)

/** The fewest coins that do. Change that would be dust goes to the fee, but never beyond `maxFee`. */
export function select(
  order: Order,
  own: string,
  available: readonly Coin[],
  rate: bigint,
  maxFee?: bigint,
): Selection | undefined {
  const ranked = largest(available)
  const isApproved = (fee: bigint): boolean => maxFee === undefined || fee <= maxFee
  for (let count = 1; count <= ranked.length; count++) {
    const coins = ranked.slice(0, count)
    const left = sumOf(coins) - coinsTakenBy(order)
    if (left <= 0n) continue
    const fee = feeFor(order, own, coins, true, rate)
    if (left - fee > DUST && isApproved(fee)) return { coins, fee }
    // A message keeps its change: without a coin, nothing in the account could be moved again.
    if (order.kind === 'payment' && left >= feeFor(order, own, coins, false, rate) && isApproved(left))
      return { coins, fee: left }
  }
  return undefined
}
