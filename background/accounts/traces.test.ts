import { expect, it } from 'vitest'
import { HistoryStore } from '../history/store.ts'
import { Database } from '../storage/database.ts'
import { newPhrase } from '../testing/wallet.ts'
import { newKey, password, walletWith } from './testing/wallets.ts'

it('erases a removed account’s history, readings and chart, and no other’s', async () => {
  const { wallet, address: kept } = await walletWith()
  const { key, address: gone } = newKey()
  await wallet.ask('importKey', { key })
  const database = await wallet.database()
  for (const [address, other] of [
    [kept, gone],
    [gone, kept],
  ]) {
    const book = `real eip155:1 ${address}`
    await database.put('books', { id: book })
    await database.put('rows', { id: `${book} ${other} 1` })
    await database.put('readings', {}, `balances ${book}`)
    await database.put('records', [], `chart real ${address} EUR`)
  }
  await wallet.ask('removeAccount', { id: gone, password })
  const keys = await Promise.all(['books', 'rows', 'readings'].map((store) => database.getAllKeys(store)))
  const book = `real eip155:1 ${kept}`
  expect(keys).toEqual([[book], [`${book} ${gone} 1`], [`balances ${book}`]])
  expect((await database.getAllKeys('records')).filter((name) => name.endsWith('EUR'))).toEqual([
    `chart real ${kept} EUR`,
  ])

  const late = { id: `real eip155:1 ${gone}`, address: gone }
  await new HistoryStore(new Database(), async (address) => address === gone).save(late, { isNews: true })
  expect(await database.getAllKeys('books')).toEqual([book])
})

it('disconnects the lost accounts’ sites in both worlds at a limited reset', async () => {
  const { wallet, phrase, address } = await walletWith()
  await wallet.ask('importPhrase', { phrase: newPhrase() })
  const sitesOf = (accountId) =>
    [true, false].map((isTest) => ({
      origin: `https://${accountId}.example`,
      isTest,
      accountId,
      networkId: 'eip155:1',
    }))
  const database = await wallet.database()
  await database.put('records', [...sitesOf(address), ...sitesOf(wallet.view().account.id)], 'sites')
  await wallet.ask('recover', { phrase, password, acceptsLoss: true })
  expect(await database.get('records', 'sites')).toEqual(sitesOf(address))
})
