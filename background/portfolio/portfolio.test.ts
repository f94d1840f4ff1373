import { parseEther } from 'viem'
import { expect, it, vi } from 'vitest'
import { chainForSuite, providerOn, signIn } from '../testing/test-world.ts'
import { json, startWallet } from '../testing/wallet.ts'

/** Local nodes that stand in for Ethereum, Base and Sepolia. */
const chains = {
  'eip155:1': chainForSuite(['--chain-id', '1']),
  'eip155:8453': chainForSuite(['--chain-id', '8453']),
  'eip155:11155111': chainForSuite(['--chain-id', '11155111']),
}

/** Outside test mode, with 1 ETH on each chain and 500 CAD at a provider. Price hosts are answered in memory. */
async function realWallet() {
  const wallet = startWallet()
  const coins = (entry) =>
    json({
      coins: {
        'coingecko:ethereum': { price: 2000, timestamp: wallet.now() / 1000, confidence: 0.99, ...entry },
      },
    })
  const hosts = {
    'api.coinbase.com': () =>
      json({ data: { currency: 'USD', rates: { CAD: '1.25', EUR: '0.8', ETH: '0.001', BAD: '0' } } }),
    'coins.llama.fi': () => coins(),
    'api.coingecko.com': () => json({ ethereum: { usd: 2100 } }),
  }
  wallet.intercept = ({ url }) => hosts[new URL(url).host]?.()
  const { address } = await wallet.setUp()
  for (const { id } of wallet.view().networks) {
    const chain = chains[id]
    await chain?.pay(address, parseEther('1'))
    await wallet.ask('setNetwork', { id, enabled: Boolean(chain), rpcUrls: chain?.rpcUrl })
  }
  const provider = await providerOn(chains['eip155:11155111'])
  await signIn(wallet, provider)
  // The local nodes have none of the listed tokens, which the total rightly says.
  const total = () => ({
    ...wallet.view().total,
    leftOut: wallet.view().total.leftOut.filter((name) => !name.includes(' on ')),
  })
  return { wallet, hosts, coins, provider, address, total }
}

it('adds chains and providers into one total, and leaves a test network out', async () => {
  const { wallet, total } = await realWallet()
  expect(total()).toEqual({
    all: '4400',
    inWallet: '4000',
    atProviders: '400',
    leftOut: [],
    stale: [],
    loading: false,
  })
  expect(wallet.view().assets).toMatchObject([
    {
      symbol: 'ETH',
      amount: '2',
      value: '4000',
      balances: [{ networkName: 'Ethereum' }, { networkName: 'Base' }],
    },
    { symbol: 'ETH', amount: '1', worthless: true },
  ])
  await wallet.ask('setCurrency', { currency: 'CAD' })
  expect(total()).toMatchObject({ all: '5500', atProviders: '500' })
})

it('marks a network that is down stale, and keeps its balance across a browser restart', async () => {
  const { wallet, hosts, total } = await realWallet()
  hosts[new URL(chains['eip155:8453'].rpcUrl).host] = () => json({}, 503)
  wallet.restartBrowser()
  await wallet.unlock()
  await wallet.ask('refresh')
  expect(total()).toMatchObject({ all: '4400', stale: ['Base'] })
})

it('lets no source that hangs hold up another', async () => {
  const { wallet, hosts, provider, address, total } = await realWallet()
  const hang = () => new Promise(() => undefined)
  for (const host of ['coins.llama.fi', new URL(provider.url).host, new URL(chains['eip155:1'].rpcUrl).host])
    hosts[host] = hang
  await chains['eip155:8453'].pay(address, parseEther('1'))
  void wallet.ask('refresh')
  await vi.waitFor(() => expect(total().all).toBe('6400'), { timeout: 60_000 })
})

it('falls back to CoinGecko, then to the last prices marked stale', async () => {
  const { wallet, hosts, total } = await realWallet()
  hosts['coins.llama.fi'] = () => json({}, 500)
  wallet.passMinutes(1)
  await wallet.ask('refresh')
  expect(total()).toMatchObject({ inWallet: '4200', stale: [] })
  hosts['api.coingecko.com'] = () => json('<html>')
  await wallet.ask('refresh')
  expect(total()).toMatchObject({ inWallet: '4200', stale: ['CoinGecko'] })
})

it.each([{ confidence: 0.3 }, { timestamp: 1 }, { price: 0 }])(
  'calls a coin with the price %j unknown, not zero, and never prices it by symbol',
  async (entry) => {
    const { wallet, hosts, coins, total } = await realWallet()
    hosts['coins.llama.fi'] = () => coins(entry)
    await wallet.ask('setPriceSource', { id: 'coingecko', enabled: false })
    expect(total()).toMatchObject({ all: '400', leftOut: ['ETH'] })
    expect(total().inWallet).toBeUndefined()
  },
)

it('asks no host that is switched off, tells price sources no address, and asks nothing while locked', async () => {
  const { wallet, address } = await realWallet()
  await wallet.ask('setPriceSource', { id: 'coingecko', enabled: false })
  wallet.requests.length = 0
  await wallet.ask('refresh')
  const outside = wallet.requests.filter(({ url }) => url.startsWith('https:'))
  expect(outside.map(({ url }) => new URL(url).host).sort()).toEqual(['api.coinbase.com', 'coins.llama.fi'])
  expect(JSON.stringify(outside).toLowerCase()).not.toContain(address.slice(2).toLowerCase())
  await wallet.ask('lock')
  wallet.requests.length = 0
  wallet.passMinutes(10)
  await wallet.ask('tick')
  expect([wallet.requests, [...wallet.alarms]]).toEqual([[], []])
})

it('refuses a node of another chain, and goes back to the defaults on an empty list', async () => {
  const { wallet } = await realWallet()
  const urls = () => wallet.view().networks[0].rpcUrls
  await expect(
    wallet.ask('setNetwork', { id: 'eip155:1', rpcUrls: chains['eip155:8453'].rpcUrl }),
  ).rejects.toThrow('Nothing was changed')
  expect(urls()).toEqual([chains['eip155:1'].rpcUrl])
  await wallet.ask('setNetwork', { id: 'eip155:1', rpcUrls: ' \n' })
  expect(urls().length).toBeGreaterThan(1)
})

/** Confirms a transfer with the id `form`, and gives its review. */
async function move100(wallet) {
  const form = {
    accountId: 'abc123',
    sourceSymbol: 'CAD',
    destinationSymbol: 'ETH',
    amount: '100',
    decimalComma: false,
  }
  const { review } = await wallet.ask('reviewTransfer', {
    ...form,
    connectionId: wallet.view().connections[0].id,
  })
  await wallet.ask('confirmTransfer', { id: 'form', reviewId: review.id })
  return review
}

it('never lets a test network settle a real transfer', async () => {
  const { wallet, provider } = await realWallet()
  provider.routes['POST /api/v1/transfer'] = async ({ body }) => ({
    transactionHash: await provider.payOut(body),
    chainId: 11155111,
  })
  expect((await move100(wallet)).networkNames).toEqual(['Ethereum', 'Base'])
  expect(wallet.item('form')).toMatchObject({
    status: 'sent',
    detail: expect.stringContaining('worth nothing'),
  })
})

it('finds a transfer on whichever network the provider picked', async () => {
  const { wallet, provider, address } = await realWallet()
  provider.routes['POST /api/v1/transfer'] = async () => ({
    transactionHash: await chains['eip155:8453'].pay(address, parseEther('0.04')),
    chainId: 1,
  })
  await move100(wallet)
  expect(wallet.item('form').status).toBe('sent')
  await chains['eip155:8453'].mine(4)
  await wallet.wake()
  expect(wallet.item('form')).toMatchObject({ status: 'arrived', networkName: 'Base' })
})
