import * as z from 'zod/mini'
import { type Decimal, tryDecimal } from '../../src/core/decimal.ts'
import { GangwayError } from '../../src/core/errors.ts'
import { hostOf } from '../../src/core/url.ts'
import { parseExactJson } from '../../src/net/exact-json.ts'
import type { Http } from '../../src/net/http.ts'
import type { Asset } from '../chains/network.ts'

export type PriceTable = ReadonlyMap<string, Decimal>

interface PriceQuery {
  readonly http: Http
  readonly url: string
  /** Every listed asset, held or not, so that the request says nothing about the user. */
  readonly assets: readonly Asset[]
  readonly now: number
}

export interface PriceSource {
  readonly id: 'coinbase' | 'defillama' | 'coingecko'
  readonly name: string
  readonly purpose: string
  readonly url: string
  read(query: PriceQuery): Promise<PriceTable>
}

const IDS_A_REQUEST = 40
const MIN_CONFIDENCE = 0.8
const MAX_PRICE_AGE_SECONDS = 6 * 3600

const anyEntries = z.record(z.string(), z.unknown())
const llamaPrice = z.object({ price: z.string(), timestamp: z.string(), confidence: z.optional(z.string()) })
const geckoPrice = z.object({ usd: z.string() })

async function get<Schema extends z.ZodMiniType>(
  http: Http,
  url: string,
  schema: Schema,
): Promise<z.output<Schema>> {
  const { status, text } = await http({ url, timeoutMs: 10_000 })
  if (status === 429) throw new GangwayError('rate_limited', `${hostOf(url)} is getting too many requests.`)
  const reply = schema.safeParse(status === 200 ? parseExactJson(text) : undefined)
  if (reply.success) return reply.data
  throw new GangwayError('bad_reply', `${hostOf(url)} sent no prices (HTTP ${status}).`)
}

/** Keeps the entries that give a positive number: one odd price must not cost the rest. */
function toTable(entries: Record<string, unknown>, figureOf: (entry: unknown) => unknown): PriceTable {
  const table = new Map<string, Decimal>()
  for (const [key, entry] of Object.entries(entries)) {
    const figure = figureOf(entry)
    const price = typeof figure === 'string' ? tryDecimal(figure) : undefined
    if (price && price.units > 0n) table.set(key, price)
  }
  return table
}

const distinct = (ids: readonly (string | undefined)[]): string[] => [
  ...new Set(ids.flatMap((id) => id ?? [])),
]

export const PRICE_SOURCES: readonly PriceSource[] = [
  {
    id: 'coinbase',
    name: 'Coinbase',
    purpose: 'Currency rates',
    url: 'https://api.coinbase.com',
    /** Units of each symbol for one US dollar. */
    async read({ http, url }) {
      const schema = z.object({ data: z.object({ currency: z.literal('USD'), rates: anyEntries }) })
      const { data } = await get(http, `${url}/v2/exchange-rates?currency=USD`, schema)
      return toTable(data.rates, (rate) => rate)
    },
  },
  {
    id: 'defillama',
    name: 'DefiLlama',
    purpose: 'Coin prices',
    url: 'https://coins.llama.fi',
    /** US dollars for each price id. */
    async read({ http, url, assets, now }) {
      const ids = distinct(assets.map(({ priceId }) => priceId))
      const pages = await Promise.all(
        Array.from({ length: Math.ceil(ids.length / IDS_A_REQUEST) }, (_, page) => {
          const some = ids.slice(page * IDS_A_REQUEST, (page + 1) * IDS_A_REQUEST)
          return get(http, `${url}/prices/current/${some.join(',')}`, z.object({ coins: anyEntries }))
        }),
      )
      return toTable(Object.fromEntries(pages.flatMap(({ coins }) => Object.entries(coins))), (entry) => {
        const { price, timestamp, confidence = 1 } = llamaPrice.safeParse(entry).data ?? {}
        const isRecent = now / 1000 - Number(timestamp) <= MAX_PRICE_AGE_SECONDS
        return isRecent && Number(confidence) >= MIN_CONFIDENCE ? price : undefined
      })
    },
  },
  {
    id: 'coingecko',
    name: 'CoinGecko',
    purpose: 'Fallback coin prices',
    url: 'https://api.coingecko.com',
    /** US dollars for each coin. */
    async read({ http, url, assets }) {
      const ids = distinct(assets.map(({ coin }) => coin)).join(',')
      const prices = await get(http, `${url}/api/v3/simple/price?ids=${ids}&vs_currencies=usd`, anyEntries)
      return toTable(prices, (entry) => geckoPrice.safeParse(entry).data?.usd)
    },
  },
]
