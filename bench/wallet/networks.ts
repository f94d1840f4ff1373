import { addedNetwork } from '../../background/chains/evm/added-network.ts'
import type { Asset, Network } from '../../background/chains/network.ts'
import { NETWORKS } from '../../background/chains/registry.ts'
import type { Settings } from '../../background/settings/settings.ts'
import type { Nodes } from './nodes.ts'

const BUNDLED = NETWORKS.filter(({ testnet, isOffByDefault }) => !testnet && !isOffByDefault)
/** Unlike the bundled ones, it has no Multicall3. */
const ADDED = addedNetwork({ id: 'eip155:100', name: 'Gnosis', symbol: 'XDAI', rpcUrls: [] })

export const NETWORK_COUNT = BUNDLED.length + 1

const madeUpTokens = (network: Network, count: number): Asset[] =>
  Array.from({ length: Math.max(count - network.tokens.length, 0) }, (_, index) => ({
    id: `${network.id}/erc20:0x${`${index + 1}`.padStart(40, 'a')}`,
    ...{ symbol: `T${index}`, name: `Token ${index}`, decimals: 18 },
  }))

/** Eight networks and the prices, all on `nodes`, with that many tokens held on each network. */
export async function settingsFor(nodes: Nodes, tokenCount: number): Promise<Partial<Settings>> {
  const networks: Record<string, { rpcUrls: string[] }> = {}
  const real: Asset[] = []
  for (const network of [...BUNDLED, ADDED]) {
    const added = madeUpTokens(network, tokenCount)
    real.push(...added)
    const held = [...network.tokens, ...added].map(({ id, decimals }) => [id.slice(-42), decimals] as const)
    networks[network.id] = { rpcUrls: [await nodes.chain(BigInt(network.id.slice(7)), new Map(held))] }
  }
  const url = await nodes.prices()
  return {
    networks,
    addedNetworks: [ADDED],
    tokens: { real },
    priceSources: { coinbase: { url }, defillama: { url }, coingecko: { enabled: false } },
    phishingList: { enabled: false },
  }
}
