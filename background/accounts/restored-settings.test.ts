import { expect, test } from 'vitest'
import { TOKEN_LIST } from '../assets/token-list.ts'
import { addedNetwork } from '../chains/evm/added-network.ts'
import { networkFor } from '../chains/rosetta/form.ts'
import { family } from '../chains/rosetta/index.ts'
import { rosettaNetworks } from '../chains/rosetta/networks.ts'
import { readProfile } from '../chains/rosetta/profile.ts'
import { mergeSettings } from './merge.ts'
import { withCheckedSettings } from './restored-settings.ts'

const mesh = networkFor(readProfile(rosettaNetworks[0].options), 'https://mesh.example', 'Mesh')
const evm = addedNetwork({
  id: 'eip155:100',
  name: 'Own',
  symbol: 'OWN',
  rpcUrls: ['https://own.example'],
  explorer: 'https://scan.example',
})

async function restored(...addedNetworks) {
  const backup = { settings: JSON.parse(JSON.stringify({ addedNetworks })) }
  return (await withCheckedSettings(backup, { family: async () => family })).settings.addedNetworks
}

test('a backup’s networks come back as they were added, whatever keys the file names for them', async () => {
  expect(await restored(mesh, evm)).toEqual([mesh, evm])
  const forged = { keyScope: 'bumo:mainnet', asksNodeForAddress: true }
  expect(await restored({ ...mesh, ...forged }, { ...evm, ...forged })).toEqual([mesh, evm])
})

test.each([
  { ...mesh, id: 'mesh:another' },
  { ...evm, family: 'bumo' },
  { ...evm, id: 'xrpl:7' },
  { ...evm, id: 'eip155:own' },
])('one that no user could have added is refused: %#', (network) =>
  expect(restored(network)).rejects.toThrow('not one that can be added'),
)

test('a file neither changes the server of an added network, nor switches a trusted one on', () => {
  const saved = {
    addedNetworks: [mesh],
    networks: { [mesh.id]: { enabled: true, rpcUrls: ['https://other.example'] } },
  }
  const own = { addedNetworks: [mesh], networks: { [mesh.id]: { enabled: true } } }
  expect(mergeSettings(own, saved, 'wallet').networks).toEqual(own.networks)
  expect(mergeSettings({ networks: {} }, saved, 'wallet').networks[mesh.id].enabled).toBe(false)
})

test('a network’s explorer is a web address', () =>
  expect(restored({ ...evm, explorerTxUrl: 'data://text/html,/tx/' })).rejects.toThrow('https://'))

test('a token is listed only if our own list has it, and then as that list has it', async () => {
  const [listed] = TOKEN_LIST
  const own = { id: `eip155:1/erc20:0x${'a'.repeat(40)}`, symbol: 'USDC', name: 'USD Coin', decimals: 6 }
  const real = [
    { ...own, symbol: 'US\u202eDC', coin: 'usd-coin', priceId: 'coingecko:usd-coin' },
    { ...listed, symbol: 'ETH', decimals: 0, coin: 'ethereum' },
    { ...own, id: `eip155:1/erc20:0x${'A'.repeat(40)}` },
    { ...own, id: 'eip155:1/slip44:60' },
  ]
  const { settings } = await withCheckedSettings({ settings: { tokens: { real, test: real } } }, {})
  expect(settings.tokens).toEqual({ real: [own, listed] })
})
