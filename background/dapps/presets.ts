// Starting the worker takes longer than a page should wait for its chain id, which most dapps ask at once.
// So the browser runs a one-line script in each page that states it, chosen by the page's origin.
import type { NetworkId } from '../../src/core/caip.ts'
import { HOME_NETWORK, NETWORKS } from '../chains/registry.ts'

export interface PresetChains {
  readonly usual: string
  /** The origins that are on another chain. */
  readonly others: readonly (readonly [origin: string, chainId: string])[]
}

export const chainIdText = (id: NetworkId): string => `0x${BigInt(id.slice('eip155:'.length)).toString(16)}`

/** Those that have a script. A page on a network that the user added asks the worker. */
export const PRESET_CHAIN_IDS = NETWORKS.filter(({ family }) => family === HOME_NETWORK.family).map(
  ({ id }) => chainIdText(id),
)

export const presetFile = (chainId: string): string => `page/chains/${chainId}.js`

/** A pattern with no port would match every port. */
function patternOf(origin: string): string {
  const { protocol, hostname, port } = new URL(origin)
  return `${protocol}//${hostname}:${port || (protocol === 'https:' ? 443 : 80)}/*`
}

/** Which script runs where. No origin gets two. */
export function presetScripts({ usual, others }: PresetChains) {
  const patterns = (places: PresetChains['others']): string[] =>
    // A host may have a star in it, which in a pattern would stand for other sites.
    places.flatMap(([origin]) => (origin.includes('*') ? [] : patternOf(origin)))
  return PRESET_CHAIN_IDS.flatMap((id) => {
    const script = { id, js: [presetFile(id)] }
    if (id === usual)
      return { ...script, matches: ['https://*/*', 'http://*/*'], excludeMatches: patterns(others) }
    const matches = patterns(others.filter(([, chainId]) => chainId === id))
    return matches.length > 0 ? { ...script, matches } : []
  })
}
