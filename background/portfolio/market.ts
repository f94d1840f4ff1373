import type { Money } from '../../src/api/activity.ts'
import { splitAssetId } from '../../src/core/caip.ts'
import { fiatDecimals } from '../../src/core/currency.ts'
import { type Decimal, decimalText, divide, fromUnits, multiply, ONE, round } from '../../src/core/decimal.ts'
import { type Asset, assetForSymbol } from '../chains/network.ts'
import { findNetwork, type World } from '../settings/world.ts'
import type { PriceSource, PriceTable } from './price-sources.ts'
import type { Reading } from './readings.ts'

type SourceId = PriceSource['id']

/** A source that is switched off has no entry. */
export type PriceReadings = Partial<Record<SourceId, Reading<PriceTable>>>

/** An on-chain asset, or a provider's symbol. */
export type Priced = Asset | string

const WORKING_SCALE = 24
/** How much newer the fallback must be to take the place of the first source. */
const FALLBACK_LEAD_MS = 5 * 60_000

/** The stored prices, as answers. They are for showing and for rough comparison, never for an amount to pay. */
export class Market {
  /** The sources behind the answers given so far, so that a total can say whether it rests on a stale one. */
  readonly used = new Set<SourceId>()

  constructor(
    private readonly world: World,
    readonly readings: PriceReadings,
    private readonly currency: string,
  ) {}

  /** In the user's currency, rounded to its smallest unit so that rows add up to their total. */
  value(amount: Decimal, of: Priced): Decimal | undefined {
    const exact = amount.units === 0n ? amount : this.convert(amount, of, this.currency)
    return exact && round(exact, fiatDecimals(this.currency) ?? 2)
  }

  money(amount: Decimal, of: Priced): Money {
    const value = this.value(amount, of)
    const symbol = typeof of === 'string' ? of : of.symbol
    return { amount: decimalText(amount), symbol, value: value && decimalText(value) }
  }

  moneyOfUnits(units: bigint, asset: Asset): Money {
    return this.money(fromUnits(units, asset.decimals), asset)
  }

  convert(amount: Decimal, from: Priced, toSymbol: string): Decimal | undefined {
    if (typeof from === 'string' && from.toUpperCase() === toSymbol.toUpperCase()) return amount
    const [fromPrice, toPrice] = [this.dollars(from), this.dollars(toSymbol)]
    return fromPrice && toPrice?.units
      ? divide(multiply(amount, fromPrice), toPrice, WORKING_SCALE)
      : undefined
  }

  /** The asset that a provider most likely means by a symbol. */
  listedAsset(symbol: string): Asset | undefined {
    return this.world.valuedNetworks.map((network) => assetForSymbol(network, symbol)).find(Boolean)
  }

  private dollars(of: Priced): Decimal | undefined {
    // Anyone can give a token any symbol, so an on-chain asset is priced only by its id.
    if (typeof of !== 'string') return this.assetDollars(of)
    const symbol = of.toUpperCase()
    if (symbol === 'USD') return ONE
    const listed = this.listedAsset(symbol)
    const price = listed && this.assetDollars(listed)
    if (price) return price
    const rate = this.lookUp('coinbase', symbol)
    return rate && divide(ONE, rate, WORKING_SCALE)
  }

  private assetDollars({ id, priceId, coin }: Asset): Decimal | undefined {
    if (!findNetwork(this.world.valuedNetworks, splitAssetId(id).network)) return undefined
    const { defillama, coingecko } = this.readings
    const lead = (coingecko?.updatedAt ?? 0) - (defillama?.updatedAt ?? 0)
    if (lead > (defillama?.problem ? 0 : FALLBACK_LEAD_MS)) {
      return this.lookUp('coingecko', coin) ?? this.lookUp('defillama', priceId)
    }
    return this.lookUp('defillama', priceId) ?? this.lookUp('coingecko', coin)
  }

  private lookUp(source: SourceId, key: string | undefined): Decimal | undefined {
    const found = key === undefined ? undefined : this.readings[source]?.value?.get(key)
    if (found) this.used.add(source)
    return found
  }
}
