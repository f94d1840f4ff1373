import type { AssetView, ConnectionView, WalletView } from '../../src/api/views.ts'
import { hostOf } from '../../src/core/url.ts'
import { type Account, addressReading, awaitsAddress, hasAddressOn } from '../accounts/accounts.ts'
import { accountsView } from '../accounts/view.ts'
import { assetsOf } from '../chains/network.ts'
import { NETWORKS } from '../chains/registry.ts'
import { connectionFor } from '../connections/connections.ts'
import { historyView } from '../history/view.ts'
import { freshnessOf } from '../portfolio/readings.ts'
import { assetViews, holdingViews, totalView } from '../portfolio/view.ts'
import { sendView } from '../sending/view.ts'
import type { Services } from '../services.ts'
import { findNetwork, type World, worldOf } from '../settings/world.ts'
import { transferView } from '../transfers/view.ts'

const RECENT_COUNT = 50
/** Every window reads the whole snapshot at each change, so it must not grow with the tokens. */
const ASSET_COUNT = 50

async function networkReadings(services: Services, world: World, account: Account) {
  const placed = await Promise.all(
    (await services.accounts.places(account, world.networks)).map(async ({ network, address }) => ({
      ...{ network, address },
      reading: await services.balances.get(world, network, address),
    })),
  )
  const awaited = await Promise.all(
    world.networks
      .filter((network) => awaitsAddress(account, network))
      .map(async (network) => ({
        ...{ network, address: undefined },
        reading: await services.readings.get<never>(addressReading(account, network)),
      })),
  )
  return [...placed, ...awaited]
}

/** For the screens that need more than the snapshot's share. */
export async function allAssets(services: Services): Promise<AssetView[]> {
  const [world, account] = await Promise.all([services.settings.world(), services.accounts.current()])
  const networks = await networkReadings(services, world, account)
  return assetViews(world, networks, await services.prices.market(), services.platform.now())
}

/** Everything that the unlocked UI shows, from storage alone. */
export async function walletView(services: Services): Promise<WalletView> {
  const { accounts, holdings } = services
  const settings = await services.settings.get()
  const world = worldOf(settings)
  const now = services.platform.now()
  const [account, connections, market, signIn, transfers, sends] = await Promise.all([
    accounts.current(),
    services.connections.list(),
    services.prices.market(),
    services.signIn.view(),
    services.transferJournal.recent(world.id, RECENT_COUNT),
    services.sendJournal.recent(world.id, RECENT_COUNT),
  ])
  const networks = await networkReadings(services, world, account)
  const held = new Map(
    await Promise.all(
      connections.map(
        async (one) => [one.id, { connection: one, holdings: await holdings.get(one) }] as const,
      ),
    ),
  )
  const connectionViews = await Promise.all(
    connections.map(async (connection): Promise<ConnectionView> => {
      const { id, name, url, username } = connection
      const reading = held.get(id)?.holdings ?? {}
      return {
        ...freshnessOf(reading),
        id,
        name,
        url,
        username,
        host: hostOf(url),
        signedIn: connection.signIn !== undefined,
        signInId: connection.signIn?.id,
        canWithdraw: connection.canWithdraw !== false,
        canBuy: connection.canBuy,
        takesDeposits: connection.takesDeposits === true,
        notes: connection.notes ?? [],
        exchange: connection.exchange ? { movesMoney: connection.kind !== 'ccxt' } : undefined,
        hosts: [
          ...new Set([...[url, connection.profile?.apiUrl ?? url].map(hostOf), ...(connection.hosts ?? [])]),
        ],
        namesNetwork: connection.namesNetwork === true,
        routes: (await services.routes.usable(connection, world))?.map(({ sourceSymbol, asset }) => ({
          sourceSymbol,
          assetId: asset,
        })),
        prompt: await holdings.prompt(connection),
        holdings: holdingViews(reading.value ?? [], market),
      }
    }),
  )
  const assets = assetViews(world, networks, market, now)
  const providers = connectionViews
    .filter(({ username }) => username !== undefined)
    .map((view) => ({ ...view, isWaitingForUser: !view.signedIn || view.prompt !== undefined }))
  const { sandbox } = settings
  return {
    ...(await accountsView(services)),
    ...(await historyView(services)),
    currency: settings.currency,
    autoLockMinutes: settings.autoLockMinutes,
    notifies: settings.notifies !== false,
    hidesBalances: settings.hidesBalances === true,
    testMode: sandbox && {
      url: sandbox.url,
      inboxUrl: sandbox.inboxUrl,
      providerUrl: sandbox.providerUrl,
      login: sandbox.login,
      standIns: sandbox.standIns,
    },
    total: totalView(world, networks, assets, providers, market, now),
    assets: assets.slice(0, ASSET_COUNT),
    assetCount: assets.length,
    networks: world.knownNetworks.map(
      ({ id, name, testnet, enabled, rpcUrls, nativeAsset, explorerTxUrl = '', ...more }) => {
        const { family, keyScope, sending, caveat, hints, hasNfts, indexUrl } = more
        const read = networks.find(({ network }) => network.id === id)
        return {
          id,
          name,
          testnet,
          enabled,
          rpcUrls,
          ...{ family, keyScope, sending, caveat, hints, hasNfts, indexUrl },
          feeSymbol: nativeAsset.symbol,
          added: findNetwork(NETWORKS, id)
            ? undefined
            : { symbol: nativeAsset.symbol, explorer: explorerTxUrl.replace(/\/tx\/$/, '') },
          address: read?.address,
          ...freshnessOf(read?.reading ?? {}),
        }
      },
    ),
    priceSources: world.priceSources.map(({ id, name, purpose, url, enabled }) => ({
      id,
      name,
      purpose,
      url,
      enabled,
      ...freshnessOf(market.readings[id] ?? {}),
    })),
    connections: connectionViews,
    signIn,
    sites: (await services.sites.list(world)).map(({ origin, family, accountId, networkId }) => ({
      origin,
      family,
      accountId,
      networkId,
    })),
    approvals: (await services.approvals.waiting()).map(({ id, origin }) => ({ id, origin })),
    phishingList: world.phishingList,
    destinations: world.valuedNetworks
      .filter((network) => hasAddressOn(account, network))
      .flatMap((network) =>
        assetsOf(network).flatMap(({ id, coin, symbol }) =>
          coin ? { assetId: id, symbol, networkName: network.name } : [],
        ),
      ),
    activity: [
      ...transfers.map((transfer) =>
        transferView(transfer, world, held.get(connectionFor(transfer, connections)?.id ?? ''), now),
      ),
      ...sends.map((send) => sendView(send, world, sends)),
    ].sort((a, b) => b.createdAt - a.createdAt),
  }
}
