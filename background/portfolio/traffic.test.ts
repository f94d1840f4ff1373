import { expect, it, onTestFinished } from 'vitest'
import { NETWORK_COUNT, settingsFor } from '../../bench/wallet/networks.ts'
import { Nodes } from '../../bench/wallet/nodes.ts'
import { startWallet } from '../testing/wallet.ts'

async function walletWith100TokensEach() {
  const [nodes, wallet] = [new Nodes(0), startWallet()]
  onTestFinished(() => nodes.stop())
  await wallet.wake()
  await (await wallet.database()).put('records', await settingsFor(nodes, 100), 'settings')
  await wallet.setUp()
  wallet.requests.length = 0
  return { nodes, wallet }
}

const toNodes = (requests) => requests.filter(({ method }) => method === 'POST')

it('refreshes 8 networks of 100 tokens with at most two requests each, all at once', async () => {
  const { nodes, wallet } = await walletWith100TokensEach()
  nodes.held = 2n
  wallet.stopWorker()
  let release
  const allHaveAsked = new Promise((resolve) => {
    release = resolve
  })
  // No node answers until each has been asked, so reading one after another would never end.
  wallet.intercept = async () => {
    if (new Set(toNodes(wallet.requests).map(({ url }) => url)).size === NETWORK_COUNT) release()
    await allHaveAsked
  }
  await wallet.ask('refresh', { skipsHistory: true })

  const urls = toNodes(wallet.requests).map(({ url }) => url)
  expect(NETWORK_COUNT).toBe(8)
  for (const url of urls) expect(urls.filter((other) => other === url).length).toBeLessThanOrEqual(2)
  const balances = (await wallet.ask('listAssets')).flatMap((asset) => asset.balances)
  expect(balances.map(({ amount }) => amount)).toEqual(Array(8 * 101).fill('2'))
})

it('keeps only the most valuable assets in the snapshot, and counts them all', async () => {
  const { wallet } = await walletWith100TokensEach()
  const all = await wallet.ask('listAssets')
  expect(all.length).toBeGreaterThan(700)
  expect(wallet.view()).toMatchObject({ assetCount: all.length })
  expect(wallet.view().assets.map(({ key }) => key)).toEqual(all.slice(0, 50).map(({ key }) => key))
  expect(all.slice(50).filter(({ value }) => value)).toEqual([])
})

it('sets no alarm but the lock and asks nobody, with no window open and nothing pending', async () => {
  const { wallet } = await walletWith100TokensEach()
  expect([...wallet.alarms.keys()]).toEqual(['lock'])
  for (const phase of ['unlocked', 'locked']) {
    wallet.stopWorker()
    wallet.passMinutes(10)
    expect(await wallet.wake()).toMatchObject({ phase })
  }
  expect([wallet.requests, wallet.alarms.size]).toEqual([[], 0])
})
