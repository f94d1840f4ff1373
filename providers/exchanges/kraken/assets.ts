import * as z from 'zod/mini'
import { decimalPlaces, id } from '../replies.ts'
import type { Api } from './api.ts'
import { read } from './replies.ts'

export interface Asset {
  /** Kraken's own, such as `XXBT`. */
  readonly id: string
  readonly symbol: string
  readonly decimals: number
  readonly status: string
}

/** By id and by short name, since replies use both. */
export type Assets = ReadonlyMap<string, Asset>

const KEPT_MS = 5 * 60_000

const COMMON_SYMBOLS = new Map([
  ['XBT', 'BTC'],
  ['XDG', 'DOGE'],
  ['LUNA', 'LUNC'],
  ['LUNA2', 'LUNA'],
  ['UST', 'USTC'],
])

const listing = z
  .record(id, z.object({ altname: id, decimals: decimalPlaces, status: z.optional(z.string()) }))
  .check(z.refine((rows) => Object.keys(rows).length > 0))

export const commonSymbol = (name: string): string => COMMON_SYMBOLS.get(name) ?? name

export function readAssets(result: unknown): Assets {
  const assets = new Map<string, Asset>()
  for (const [id, { altname, decimals, status = 'enabled' }] of Object.entries(read(listing, result))) {
    const asset = { id, symbol: commonSymbol(altname), decimals, status }
    assets.set(id, asset)
    if (!assets.has(altname)) assets.set(altname, asset)
  }
  return assets
}

export const listAssets = (api: Api): Promise<Assets> =>
  api.remember('assets', KEPT_MS, async () => readAssets(await api.public('Assets')))

export const assetOf = (assets: Assets, symbol: string): Asset | undefined =>
  [...assets.values()].find((asset) => asset.symbol === symbol)

export function pauseOf({ symbol, status }: Asset, direction: 'deposit' | 'withdrawal'): string | undefined {
  const pauses = [
    'funding_temporarily_disabled',
    direction === 'deposit' ? 'withdrawal_only' : 'deposit_only',
  ]
  return pauses.includes(status) ? `Kraken has paused ${symbol} ${direction}s. Try again later.` : undefined
}
