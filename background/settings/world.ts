import type { NetworkId } from '../../src/core/caip.ts'
import type { Asset, Network } from '../chains/network.ts'
import { HOME_NETWORK, LOCAL_NETWORK, NETWORKS } from '../chains/registry.ts'
import { PRICE_SOURCES, type PriceSource } from '../portfolio/price-sources.ts'
import type { Settings } from './settings.ts'

type Switchable<Item> = Item & { readonly enabled: boolean }

/**
 * What the wallet may talk to. Test mode is a world of its own, with nothing real in it, so that play money
 * can neither enter a real total nor settle a real transfer.
 */
export interface World {
  /** Differs for each run of a sandbox, whose chain starts empty. */
  readonly id: string
  readonly isTest: boolean
  readonly knownNetworks: readonly Switchable<Network>[]
  /** The ones that are switched on. */
  readonly networks: readonly Network[]
  /** The ones whose coins have value in this world. */
  readonly valuedNetworks: readonly Network[]
  readonly priceSources: readonly Switchable<PriceSource>[]
  readonly hiddenAssets: readonly string[]
  readonly phishingList: Switchable<{ readonly url: string }>
}

const PHISHING_LIST = 'https://raw.githubusercontent.com/MetaMask/eth-phishing-detect/main/src/config.json'

function withTokens<Known extends Network>(network: Known, added: readonly Asset[] = []): Known {
  const own = added.filter(
    ({ id }) => id.startsWith(`${network.id}/`) && network.tokens.every((token) => token.id !== id),
  )
  return own.length > 0 ? { ...network, tokens: [...network.tokens, ...own] } : network
}

const worlds = new WeakMap<Settings, World>()

export function worldOf(settings: Settings): World {
  const world = worlds.get(settings) ?? makeWorld(settings)
  worlds.set(settings, world)
  return world
}

function makeWorld(settings: Settings): World {
  const { sandbox, hiddenAssets = [] } = settings
  if (sandbox) {
    const id = ['test', sandbox.rpcUrl, ...sandbox.tokens.map((token) => token.id)].join(' ')
    const local = { ...LOCAL_NETWORK, rpcUrls: [sandbox.rpcUrl], tokens: sandbox.tokens, enabled: true }
    const standIns = (sandbox.chains ?? []).flatMap(({ assets: [nativeAsset, ...tokens], ...hosts }) => {
      const played = findNetwork(NETWORKS, hosts.id)
      if (!played || !nativeAsset) return []
      const own = { nativeAsset, tokens, explorerTxUrl: undefined, caveat: undefined, enabled: true }
      return { ...played, indexUrl: undefined, ...hosts, ...own }
    })
    const networks = [local, ...standIns].map((network) => withTokens(network, settings.tokens?.[id]))
    const urls: Record<string, string> = { coinbase: sandbox.ratesUrl, defillama: sandbox.tokenPricesUrl }
    return {
      id,
      phishingList: { url: sandbox.phishingListUrl ?? '', enabled: sandbox.phishingListUrl !== undefined },
      hiddenAssets,
      isTest: true,
      knownNetworks: networks,
      networks,
      valuedNetworks: networks,
      priceSources: PRICE_SOURCES.flatMap((source) => {
        const url = urls[source.id]
        return url ? { ...source, name: `Sandbox ${source.purpose.toLowerCase()}`, url, enabled: true } : []
      }),
    }
  }
  // A later release may list a network that the user added. Ours then takes its place.
  const added = (settings.addedNetworks ?? [])
    .filter(({ id }) => !findNetwork(NETWORKS, id))
    .map((network) =>
      network.family === HOME_NETWORK.family ? { ...network, sending: HOME_NETWORK.sending } : network,
    )
  const knownNetworks = [...NETWORKS, ...added].map((network) => {
    const {
      enabled = !network.testnet && !network.isOffByDefault,
      rpcUrls = network.rpcUrls,
      indexUrl = network.indexUrl,
    } = settings.networks[network.id] ?? {}
    return withTokens({ ...network, enabled, rpcUrls, indexUrl }, settings.tokens?.real)
  })
  const networks = knownNetworks.filter(({ enabled }) => enabled)
  return {
    id: 'real',
    hiddenAssets,
    isTest: false,
    phishingList: {
      url: settings.phishingList?.url ?? PHISHING_LIST,
      enabled: settings.phishingList?.enabled ?? true,
    },
    knownNetworks,
    networks,
    valuedNetworks: networks.filter(({ testnet }) => !testnet),
    priceSources: PRICE_SOURCES.map((source) => {
      const { enabled = true, url = source.url } = settings.priceSources[source.id] ?? {}
      return { ...source, enabled, url }
    }),
  }
}

export const findNetwork = (networks: readonly Network[], id: NetworkId | undefined): Network | undefined =>
  networks.find((network) => network.id === id)
