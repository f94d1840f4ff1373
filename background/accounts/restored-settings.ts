// A file must not choose which keys a network uses, or which tokens count as listed. So each is made again from
// what a user could have entered.
import { type AssetId, isAssetId } from '../../src/core/caip.ts'
import { invalid } from '../../src/core/errors.ts'
import { displayText } from '../../src/core/text.ts'
import { parseBaseUrl } from '../../src/core/url.ts'
import { TOKEN_LIST } from '../assets/token-list.ts'
import type { Chains } from '../chains/chains.ts'
import { addedNetwork } from '../chains/evm/added-network.ts'
import type { Asset, Network } from '../chains/network.ts'
import { DESCRIBED_FAMILIES, HOME_NETWORK, NETWORKS } from '../chains/registry.ts'
import type { Backup } from './backup-file.ts'

/** Chain ids are safe integers, as a site or the user may add them. */
const EVM_NETWORK = /^eip155:[1-9]\d{0,15}$/
/** In lower case, or a listed token could come a second time under another name. */
const EVM_TOKEN = /\/erc20:0x[0-9a-f]{40}$/

async function networkAgain(saved: Network, chains: Chains): Promise<Network> {
  const { id, family, rpcUrls, nativeAsset, explorerTxUrl } = saved
  const name = displayText(saved.name, 40)
  const form = DESCRIBED_FAMILIES.includes(family) ? (await chains.family(saved)).networkForm : undefined
  const made = form
    ? form.restore({ ...saved, name })
    : addedNetwork({
        ...{ id, name, rpcUrls },
        symbol: displayText(nativeAsset.symbol, 10),
        coinName: displayText(nativeAsset.name, 40),
        explorer: explorerTxUrl && parseBaseUrl(explorerTxUrl).replace(/\/tx$/, ''),
      })
  if (made.id === id && (form || (family === HOME_NETWORK.family && EVM_NETWORK.test(id)))) return made
  throw invalid(`This backup’s network “${name}” is not one that can be added. Nothing was changed.`)
}

function tokenAgain({ id, symbol, name, decimals }: Asset): Asset {
  const unlisted = { id, symbol: displayText(symbol, 16), name: displayText(name, 48), decimals }
  return TOKEN_LIST.find((listed) => listed.id === id) ?? unlisted
}

const isToken = (id: AssetId, networks: readonly Network[]): boolean =>
  isAssetId(id) &&
  (id.startsWith('eip155:') ? EVM_TOKEN.test(id) : networks.every(({ nativeAsset }) => nativeAsset.id !== id))

/** Test mode's tokens are left out: each run of a sandbox has its own. */
export async function withCheckedSettings(backup: Backup, chains: Chains): Promise<Backup> {
  const saved = backup.settings.addedNetworks as unknown as Network[] | undefined
  const addedNetworks = saved && (await Promise.all(saved.map((network) => networkAgain(network, chains))))
  const real = (backup.settings.tokens?.real as Asset[] | undefined)
    ?.filter(({ id }) => isToken(id, [...NETWORKS, ...(addedNetworks ?? [])]))
    .map(tokenAgain)
  const settings = { ...backup.settings, addedNetworks, tokens: real && { real } }
  return { ...backup, settings: settings as unknown as Backup['settings'] }
}
