import * as z from 'zod/mini'
import { fiatDecimals } from '../../../src/core/currency.ts'
import { add, compare, type Decimal, multiply, ZERO } from '../../../src/core/decimal.ts'
import type { Session } from '../../connector.ts'
import type { Offer, OfferQuestion, Pair } from '../exchange.ts'
import { amount, decimalPlaces, id } from '../replies.ts'
import type { Api } from './api.ts'
import { listAssets } from './assets.ts'
import { sendableDecimals } from './networks.ts'
import { read, refused, unclear } from './replies.ts'

const KEPT_MS = 10 * 60_000
const BOOK_LEVELS = '100'
const PERCENT: Decimal = { units: 1n, scale: 2 }

const listing = z.record(id, z.looseObject({ base: id, quote: id, status: z.optional(z.string()) }))

const rules = z.object({
  pair_decimals: decimalPlaces,
  lot_decimals: decimalPlaces,
  ordermin: z.optional(amount),
  costmin: z.optional(amount),
  tick_size: z.optional(amount),
})

const books = z.record(id, z.object({ asks: z.array(z.tuple([amount, amount], z.unknown())) }))

const volume = z.object({ fees: z.record(id, z.object({ fee: amount })) })

/** In any other state an order cannot take from the book. */
const isTrading = (status = 'online'): boolean => status === 'online' || status === 'limit_only'

function listMarkets(api: Api) {
  return api.remember('markets', KEPT_MS, async () => {
    const assets = await listAssets(api)
    const rows = Object.entries(read(listing, await api.public('AssetPairs')))
    return rows.flatMap(([pair, row]) => {
      const [coin, fiat] = [assets.get(row.base)?.symbol, assets.get(row.quote)?.symbol]
      const isDarkPool = pair.endsWith('.d')
      return coin && fiat && !isDarkPool ? [{ pair, coin, fiat, row }] : []
    })
  })
}

export async function pairs(api: Api, coins: readonly string[]): Promise<Pair[]> {
  return (await listMarkets(api))
    .filter(({ coin, fiat }) => coins.includes(coin) && fiatDecimals(fiat) !== undefined)
    .map(({ coin, fiat }) => ({ coin, fiat }))
}

function entryOf<Value>(byPair: Readonly<Record<string, Value>>, pair: string): Value {
  const entry = byPair[pair]
  if (entry === undefined) throw unclear('Kraken’s reply leaves out the market that Gangway asked about.')
  return entry
}

/** Read anew each time, since a halt comes and goes within minutes. */
export async function tradingRules(api: Api, pair: string, { coin, fiat }: Pair) {
  const row = entryOf(read(listing, await api.public('AssetPairs', { pair })), pair)
  if (!isTrading(row.status)) throw refused(`Kraken has paused buying ${coin} with ${fiat}. Try again later.`)
  return read(rules, row)
}

export async function takerRate(
  api: Api,
  session: Session,
  pair: string,
  keptMs = KEPT_MS,
): Promise<Decimal> {
  return api.remember(`rate ${await api.keyName(session)} ${pair}`, keptMs, async () => {
    const { fees } = read(volume, await api.private(session, 'TradeVolume', { pair }))
    return multiply(entryOf(fees, pair).fee, PERCENT)
  })
}

/** The dearest ask that the order would reach: a limit below it would buy nothing. */
function priceFor(
  asks: readonly (readonly [Decimal, Decimal, ...unknown[]])[],
  about: OfferQuestion['about'],
) {
  const wanted = 'size' in about ? about.size : about.cost
  let found = ZERO
  for (const [price, size] of asks) {
    found = add(found, 'size' in about ? size : multiply(size, price))
    if (compare(found, wanted) >= 0) return price
  }
  return asks.at(-1)?.[0] ?? ZERO
}

/** The most places at which every price is a whole number of ticks. */
function priceDecimalsOf(places: number, tick: Decimal | undefined): number {
  if (!tick?.units) return places
  for (let fewer = Math.min(places, tick.scale); fewer > 0; fewer--)
    if (10n ** BigInt(tick.scale - fewer) % tick.units === 0n) return fewer
  return 0
}

export async function offer(api: Api, session: Session, question: OfferQuestion): Promise<Offer> {
  const { coin, fiat, about } = question
  const market = (await listMarkets(api)).find((other) => other.coin === coin && other.fiat === fiat)
  if (!market) throw refused(`Kraken does not sell ${coin} for ${fiat}.`)
  const { pair, row } = market
  const limits = isTrading(row.status) ? read(rules, row) : await tradingRules(api, pair, question)
  const feeRate = await takerRate(api, session, pair)
  const { asks } = entryOf(read(books, await api.public('Depth', { pair, count: BOOK_LEVELS })), pair)
  return {
    price: priceFor(asks, about),
    priceDecimals: priceDecimalsOf(limits.pair_decimals, limits.tick_size),
    feeRate,
    // Finer than a withdrawal can carry, the rest would stay behind as dust.
    sizeDecimals: sendableDecimals(coin, limits.lot_decimals),
    minimumSize: limits.ordermin,
    minimumCost: limits.costmin,
    plan: { pair },
  }
}
