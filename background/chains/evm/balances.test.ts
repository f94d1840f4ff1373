import { toHex } from 'viem'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { connectTo, ETH, local, newAccount, startChain } from './testing/chain.ts'
import { answering, rpcError, startProxy } from './testing/proxy.ts'

const MULTICALL = '0xca11bde05977b3631167028862be2a173976ca11'
const assetAt = (address) => `${local.id}/erc20:${address.toLowerCase()}`

let chain
let owner
let hundred
let good
let bad

beforeAll(async () => {
  chain = await startChain()
  owner = (await chain.fundedAccount(5n)).address
  await chain.place('Aggregator', MULTICALL)
  good = [
    await chain.token('StandardToken', owner, 2n ** 255n, 'Big', 'BIG', 18),
    await chain.token('BrokenTextToken', owner, 7n),
    await chain.deploy('BareToken'),
  ].map(({ asset }) => asset)
  bad = []
  for (const name of ['GasBurningToken', 'GasBurningToken', 'FloodingToken', 'BatchPayer']) {
    bad.push((await chain.deploy(name)).asset)
  }
  bad.push(assetAt(newAccount().address), 'eip155:1/slip44:60', `${local.id}/erc20:nonsense`)
  hundred = []
  for (let index = 0; index < 100; index += 1) {
    const address = toHex(0xabc000 + index, { size: 20 })
    await chain.place('BareToken', address)
    await chain.submit({ to: address, gas: 100_000n, data: mintCall(owner, index) })
    hundred.push(assetAt(address))
  }
  await chain.mine()
})
afterAll(() => chain.stop())

const mintCall = (to, amount) =>
  `0x40c10f19${toHex(BigInt(to), { size: 32 }).slice(2)}${toHex(amount, { size: 32 }).slice(2)}`

describe.each([
  ['with Multicall3', { multicall3: MULTICALL }, { requests: 1, calls: 1 }],
  ['without Multicall3', {}, { requests: 1, calls: 100 }],
  [
    'when the Multicall3 address has no code',
    { multicall3: newAccount().address },
    { requests: 2, calls: 101 },
  ],
])('balances %s', (_, options, cost) => {
  test('reads 100 tokens in at most two requests, then in one', async () => {
    const proxy = await startProxy(chain.rpcUrl)
    const node = connectTo([proxy.url], { options })
    const balances = await node.balances(owner, [ETH, ...hundred])
    expect([...balances.values()].map(({ total }) => Number(total))).toEqual([5, ...hundred.keys()])
    expect({ requests: proxy.requests.length, calls: proxy.calls('eth_call').length }).toEqual(cost)
    expect(await node.balances(owner, [ETH, ...hundred])).toEqual(balances)
    expect(proxy.requests).toHaveLength(cost.requests + 1)
  })

  test('leaves bad tokens out and keeps the rest, a true zero included', async () => {
    const balances = await connectTo([chain.rpcUrl], { options }).balances(owner, [...bad, ...good, ETH])
    expect([...balances]).toEqual([
      [good[0], { total: 2n ** 255n, spendable: 2n ** 255n }],
      [good[1], { total: 7n, spendable: 7n }],
      [good[2], { total: 0n, spendable: 0n }],
      [ETH, { total: 5n, spendable: 5n }],
    ])
  })

  test('asks the next node for what the first could not read', async () => {
    const proxy = await startProxy(chain.rpcUrl, { call: answering('eth_call', rpcError('internal error')) })
    const read = async (urls) => [
      ...(await connectTo(urls, { options }).balances(owner, [ETH, ...good])).keys(),
    ]
    expect(await read([proxy.url])).toEqual([ETH])
    expect(await read([proxy.url, chain.rpcUrl])).toEqual([ETH, ...good])
  })
})

describe('describeAsset', () => {
  const describeNew = async (...contract) => {
    const { asset, address } = await chain.deploy(...contract)
    return { address, asset, found: await connectTo([chain.rpcUrl]).describeAsset(asset) }
  }

  test('reads strings and 0 decimals, and gives no coin or price to a borrowed symbol', async () => {
    const { asset, found } = await describeNew('StandardToken', 'USD Coin', 'USDC', 0)
    expect(found).toEqual({ id: asset, symbol: 'USDC', name: 'USD Coin', decimals: 0 })
  })

  test('reads bytes32', async () => {
    expect((await describeNew('Bytes32Token')).found).toMatchObject({
      symbol: 'MKR',
      name: 'Maker',
      decimals: 18,
    })
  })

  test.each(['NoReturnToken', 'BrokenTextToken'])('names %s by its address', async (name) => {
    const { address, found } = await describeNew(name)
    expect([found.symbol, found.name]).toEqual(Array(2).fill(`${address.slice(0, 8)}…`))
  })

  test('cleans and cuts hostile text', async () => {
    const { found } = await describeNew('StandardToken', 'x'.repeat(600), '\u202eUS\u200bD\nC\0', 6)
    expect(found).toMatchObject({ symbol: 'USD C', name: `${'x'.repeat(47)}…` })
  })

  test.each([[['BareToken']], [['GasBurningToken']], [['StandardToken', 'Odd', 'ODD', 255]]])(
    'never guesses the decimals of %j',
    async (contract) => {
      await expect(describeNew(...contract)).rejects.toMatchObject({
        code: 'invalid_input',
        message: expect.stringMatching(/decimal places/),
      })
    },
  )

  test('tells an empty address from a failing node', async () => {
    await expect(connectTo([chain.rpcUrl]).describeAsset(assetAt(owner))).rejects.toThrow(
      /no token at this address/,
    )
    const proxy = await startProxy(chain.rpcUrl, { call: answering('eth_call', rpcError('internal error')) })
    await expect(connectTo([proxy.url]).describeAsset(good[0])).rejects.toMatchObject({ code: 'bad_reply' })
  })

  test('takes the native coin and listed tokens from the list', async () => {
    const listed = { id: good[0], symbol: 'LISTED', name: 'Listed', decimals: 18, coin: 'listed' }
    const node = connectTo([], { tokens: [listed] })
    expect([await node.describeAsset(ETH), await node.describeAsset(good[0])]).toEqual([
      local.nativeAsset,
      listed,
    ])
  })
})
