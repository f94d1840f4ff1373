import type { Holding } from '../../providers/connector.ts'
import type { AssetView, BalanceView, HoldingView, TotalView } from '../../src/api/views.ts'
import { fiatDecimals } from '../../src/core/currency.ts'
import {
  compare,
  type Decimal,
  decimal,
  decimalText,
  sum,
  truncate,
  unitsText,
  ZERO,
} from '../../src/core/decimal.ts'
import { type Freshness, isStale } from '../../src/core/freshness.ts'
import { amountForField } from '../../src/core/typed-amount.ts'
import { type Asset, assetsOf, iconOf, isListed, type Network } from '../chains/network.ts'
import type { World } from '../settings/world.ts'
import type { NetworkBalances } from './balances.ts'
import type { Market } from './market.ts'
import type { Reading } from './readings.ts'

export interface NetworkReading {
  readonly network: Network
  readonly reading: Reading<NetworkBalances>
}

interface ProviderRows extends Freshness {
  readonly name: string
  readonly holdings: readonly HoldingView[]
  /** No answer is on its way: the user must sign in or answer first. */
  readonly isWaitingForUser: boolean
}

type Valued = { readonly value?: string }

const sumOf = (texts: readonly (string | undefined)[]): Decimal =>
  sum(texts.flatMap((text) => (text ? decimal(text) : [])))

const byValue = (a: Valued, b: Valued): number =>
  a.value === b.value ? 0 : compare(sumOf([b.value]), sumOf([a.value]))

export function assetViews(
  world: World,
  networks: readonly NetworkReading[],
  market: Market,
  now: number,
): AssetView[] {
  const groups = new Map<
    string,
    { asset: Asset; isCoin: boolean; worthless: boolean; balances: BalanceView[] }
  >()
  for (const { network, reading } of networks) {
    const worthless = !world.valuedNetworks.includes(network)
    for (const asset of assetsOf(network)) {
      const balance = reading.value?.get(asset.id)
      if (!balance || balance.total === 0n || world.hiddenAssets.includes(asset.id)) continue
      const { amount, value } = market.moneyOfUnits(balance.total, asset)
      const coin = asset.coin ?? iconOf(asset)
      const key = coin && !worthless ? `${coin} ${asset.symbol}` : asset.id
      const group = groups.get(key) ?? {
        asset,
        isCoin: asset === network.nativeAsset,
        worthless,
        balances: [],
      }
      const stale = balance.isOld === true || isStale(reading, now)
      group.balances.push({
        assetId: asset.id,
        networkId: network.id,
        networkName: network.name,
        amount,
        spendable:
          balance.spendable < balance.total ? unitsText(balance.spendable, asset.decimals) : undefined,
        value,
        stale,
      })
      groups.set(key, group)
    }
  }
  return [...groups]
    .map(([key, { asset, isCoin, worthless, balances }]) => ({
      key,
      name: asset.name,
      symbol: asset.symbol,
      amount: decimalText(sumOf(balances.map(({ amount }) => amount))),
      value: balances.every(({ value }) => value)
        ? decimalText(sumOf(balances.map(({ value }) => value)))
        : undefined,
      icon: iconOf(asset),
      isListed: isListed(asset) || isCoin,
      worthless,
      balances: balances.sort(byValue),
    }))
    .sort(byValue)
}

/** The decimal places that an amount of a provider's currency may have, where we know them. */
export function decimalsOf(symbol: string, market: Market): number | undefined {
  return market.listedAsset(symbol)?.decimals ?? fiatDecimals(symbol.toUpperCase())
}

export function holdingViews(holdings: readonly Holding[], market: Market): HoldingView[] {
  return holdings
    .map(({ accountId, symbol, label, amount, held, staked }) => {
      const listed = market.listedAsset(symbol)
      const total = amount && market.money(sum([amount, held ?? ZERO, staked ?? ZERO]), symbol)
      const movable = amount ? truncate(amount, decimalsOf(symbol, market) ?? amount.scale) : ZERO
      return {
        accountId,
        symbol,
        label,
        name: listed?.name ?? symbol,
        icon: listed && iconOf(listed),
        amount: amount && decimalText(amount),
        held: held?.units ? decimalText(held) : undefined,
        staked: staked?.units ? decimalText(staked) : undefined,
        total: total?.amount,
        value: total?.value,
        max: movable.units > 0n ? amountForField(movable) : undefined,
      }
    })
    .sort(byValue)
}

/** Adds up what is known, and names what is not. Call it last: it asks the market which sources it has used. */
export function totalView(
  world: World,
  networks: readonly NetworkReading[],
  assets: readonly AssetView[],
  providers: readonly ProviderRows[],
  market: Market,
  now: number,
): TotalView {
  const counted = networks.filter(({ network }) => world.valuedNetworks.includes(network))
  const sources = [
    ...counted.map(({ network, reading }) => ({ ...reading, name: network.name, isWaitingForUser: false })),
    ...providers,
  ]
  const unanswered = sources.filter(({ updatedAt }) => updatedAt === undefined)
  const prices = world.priceSources.map(({ id, name }) => ({ id, name, ...market.readings[id] }))
  const arePricesLoading = Object.values(market.readings).every(({ triedAt }) => triedAt === undefined)
  const balances = assets
    .filter(({ worthless }) => !worthless)
    .flatMap(({ symbol, balances }) => balances.map((balance) => ({ ...balance, symbol })))
  const holdings = providers.flatMap((provider) => provider.holdings)
  const unread = counted.flatMap(({ network, reading: { value } }) =>
    assetsOf(network).flatMap(({ id, symbol }) =>
      value && !value.has(id) && !world.hiddenAssets.includes(id) ? `${symbol} on ${network.name}` : [],
    ),
  )
  const inWallet = knownSum(
    balances,
    counted.some(({ reading }) => reading.value),
  )
  const atProviders = knownSum(
    holdings,
    providers.length === 0 || providers.some(({ updatedAt }) => updatedAt),
  )
  const hasAnswer = sources.length > unanswered.length
  return {
    all: knownSum([...balances, ...holdings], hasAnswer),
    inWallet,
    atProviders,
    leftOut: distinct([
      ...unanswered.filter((source) => source.problem || source.isWaitingForUser).map(({ name }) => name),
      ...unread,
      ...[...balances, ...holdings].filter(({ value }) => !value).map(({ symbol }) => symbol),
    ]),
    stale: distinct([
      ...sources.filter((source) => isStale(source, now)).map(({ name }) => name),
      ...balances.filter(({ stale }) => stale).map(({ networkName }) => networkName),
      ...prices
        .filter((source) => market.used.has(source.id) && isStale(source, now))
        .map(({ name }) => name),
    ]),
    loading:
      unanswered.some((source) => !source.problem && !source.isWaitingForUser) ||
      (arePricesLoading && world.priceSources.some(({ enabled }) => enabled)),
  }
}

/** Money with no price at all has an unknown total, not one of zero. */
function knownSum(rows: readonly Valued[], hasAnswer: boolean): string | undefined {
  const total = sumOf(rows.map(({ value }) => value))
  const isUnknown = !hasAnswer || (total.units === 0n && rows.some(({ value }) => !value))
  return isUnknown ? undefined : decimalText(total)
}

const distinct = (names: readonly string[]): string[] => [...new Set(names)]
