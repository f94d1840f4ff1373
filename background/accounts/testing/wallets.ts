import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { NETWORKS } from '../../chains/registry.ts'
import { PRICE_SOURCES } from '../../portfolio/price-sources.ts'
import { newPhrase, PASSWORD, startWallet } from '../../testing/wallet.ts'

export const password = PASSWORD

export function newKey() {
  const key = generatePrivateKey()
  return { key, address: privateKeyToAddress(key) }
}

const off = (hosts) => Object.fromEntries(hosts.map(({ id }) => [id, { enabled: false }]))

/** With every host switched off, so that no request sets off readings. */
export function quietWallet() {
  const wallet = startWallet()
  wallet.local.set('settings', JSON.stringify({ networks: off(NETWORKS), priceSources: off(PRICE_SOURCES) }))
  return wallet
}

/** With a phrase that is imported, or that the wallet made. */
export async function walletWith(source: 'imported' | 'made' = 'imported') {
  const wallet = quietWallet()
  const phrase = source === 'made' ? await wallet.ask('newPhrase', { words: 12 }) : newPhrase()
  const { address } = await wallet.setUp({ phrase })
  return { wallet, phrase, address }
}

/** Both stored copies of the vault. */
export async function copiesOf(wallet) {
  const { proof: _, ...second } = JSON.parse(wallet.local.get('vault'))
  return [await (await wallet.database()).get('records', 'vault'), second]
}

export const namesIn = (wallet) => wallet.view().accounts.map(({ name }) => name)
