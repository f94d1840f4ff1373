import type { NetworkId } from '../../src/core/caip.ts'
import type { Network } from '../chains/network.ts'
import { LOCAL_NETWORK, NETWORKS } from '../chains/registry.ts'
import { PRICE_SOURCES, type PriceSource } from '../portfolio/price-sources.ts'
import type { Settings } from './settings.ts'

export type Switchable<Item> = Item & { readonly enabled: boolean }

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
}

export function worldOf(settings: Settings): World {
  const { sandbox } = settings
  if (sandbox) {
    const networks = [{ ...LOCAL_NETWORK, rpcUrls: [sandbox.rpcUrl], tokens: sandbox.tokens, enabled: true }]
    const urls: Record<string, string> = { coinbase: sandbox.ratesUrl, defillama: sandbox.tokenPricesUrl }
    return {
      id: ['test', sandbox.rpcUrl, ...sandbox.tokens.map(({ id }) => id)].join(' '),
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
  const knownNetworks = NETWORKS.map((network) => {
    const { enabled = !network.testnet, rpcUrls = network.rpcUrls } = settings.networks[network.id] ?? {}
    return { ...network, enabled, rpcUrls }
  })
  const networks = knownNetworks.filter(({ enabled }) => enabled)
  return {
    id: 'real',
    isTest: false,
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
