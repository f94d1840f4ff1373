import { toHex } from 'viem'
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { connectTo, newAccount, signPayment, startChain } from './testing/chain.ts'
import { readHistory } from './testing/pages.ts'
import { answering, editing, faults, rpcError, startProxy } from './testing/proxy.ts'

let chain
let node
let payer
let token
let me
let cursor
const stranger = newAccount().address

beforeAll(async () => {
  chain = await startChain()
  node = connectTo([chain.rpcUrl])
  payer = await chain.deploy('BatchPayer')
  token = await chain.token('StandardToken', payer.address, 10n ** 9n, 'Coin', 'USDC', 6)
})
afterAll(() => chain.stop())
beforeEach(async () => {
  me = await chain.fundedAccount()
  await token.call('mint', [me.address, 100n])
  cursor = await node.cursorNow(me.address)
})

const behind = async (call) => connectTo([(await startProxy(chain.rpcUrl, { call })).url])
const mint = (amount) => token.call('mint', [me.address, amount])

const readAll = (on, asset) => readHistory(on, me.address, asset, cursor)

async function send(amount, asset) {
  const { signed, hash } = await signPayment(node, me, stranger, amount, { asset })
  await node.broadcast(signed)
  await chain.mine()
  return { hash, fee: (await node.status(signed)).feePaid }
}

describe('a token', () => {
  const capped = (blocks, refusal) => (body) => {
    const wide = [body]
      .flat()
      .find(
        ({ method, params }) => method === 'eth_getLogs' && params[0].toBlock - params[0].fromBlock >= blocks,
      )
    return wide && refusal(body)
  }
  const errorForEach = (error) => (body) => ({ body: [body].flat().map(({ id }) => ({ id, ...error })) })

  test('gives each transaction’s net amount, oldest first, with stable ids', async () => {
    const sent = await send(30n, token.asset)
    const batch = await payer.call('payTokens', [
      token.address,
      [me.address, stranger, me.address],
      [3n, 50n, 4n],
    ])
    await mint(0n)
    await chain.token('StandardToken', me.address, 999n, 'Coin', 'USDC', 6)
    const { changes, ids } = await readAll(node, token.asset)
    expect(changes).toEqual([
      [sent.hash, -30n],
      [batch, 7n],
    ])
    await chain.mine(3)
    expect((await readAll(node, token.asset)).ids).toEqual(ids)
  })

  test('does not take a node’s word that logs match the filter', async () => {
    const hash = await mint(5n)
    const forged = (log, index) =>
      [
        { address: stranger },
        { removed: true },
        { topics: [...log.topics, log.topics[1]] },
        { topics: [log.topics[0], log.topics[1], log.topics[1]] },
        { blockNumber: toHex(cursor.block) },
      ].map((change, offset) => ({ ...log, logIndex: toHex(10 + index + offset), ...change }))
    const on = await behind(editing('eth_getLogs', (logs) => [...logs.flatMap(forged), ...logs, ...logs]))
    expect((await readAll(on, token.asset)).changes).toEqual([[hash, 5n]])
  })

  test.each([
    ['an error', errorForEach(rpcError('block range is too wide', -32602))],
    ['the rate limit’s code', errorForEach(rpcError('query returned more than 10000 results', -32005))],
    ['HTTP 413', () => ({ status: 413, body: '<html>Too large</html>' })],
    ['a gateway timeout', () => ({ status: 504, body: '' })],
  ])('shrinks a range that is refused with %s, and resumes with nothing lost', async (_, refusal) => {
    const first = await mint(1n)
    await chain.mine(100)
    const second = await mint(2n)
    const proxy = await startProxy(chain.rpcUrl, { request: capped(4, refusal) })
    const on = connectTo([proxy.url])
    expect(await on.history(me.address, token.asset, cursor)).toMatchObject({ caughtUp: false })
    expect(proxy.requests.length).toBeLessThan(40)
    expect(await readAll(on, token.asset)).toMatchObject({
      gaps: [],
      changes: [
        [first, 1n],
        [second, 2n],
      ],
    })
  })

  test('says which blocks it had to skip, unless another node shows them', async () => {
    const before = await mint(1n)
    await mint(2n)
    const from = await chain.head()
    await chain.mine(20)
    const to = await chain.head()
    const after = await mint(3n)
    const proxy = await startProxy(chain.rpcUrl, {
      call: ({ method, params }) =>
        method === 'eth_getLogs' && params[0].fromBlock <= to && params[0].toBlock >= from
          ? rpcError('pruned')
          : undefined,
    })
    expect(await readAll(connectTo([proxy.url]), token.asset)).toMatchObject({
      gaps: [expect.stringContaining(`blocks ${from} to ${to}.`)],
      changes: [
        [before, 1n],
        [after, 3n],
      ],
    })
    const { gaps, changes } = await readAll(connectTo([proxy.url, chain.rpcUrl]), token.asset)
    expect([gaps, changes.map(([, amount]) => amount)]).toEqual([[], [1n, 2n, 3n]])
  })

  test.each([
    ['serves no logs', rpcError('eth_getLogs is disabled'), 'bad_reply'],
    ['limits the rate', rpcError('rate limit exceeded'), 'unreachable'],
  ])('skips nothing on a node that %s', async (_, error, code) => {
    await chain.mine(5)
    await expect(readAll(await behind(answering('eth_getLogs', error)), token.asset)).rejects.toMatchObject({
      code,
    })
  })

  test('does not move past blocks that the node answering for logs lacks', async () => {
    await mint(5n)
    let asked = 0
    const lagging = ({ method }) =>
      method === 'eth_blockNumber' && asked++ > 0 ? { result: toHex(cursor.block) } : undefined
    const on = await behind(faults(lagging, answering('eth_getLogs', { result: [] })))
    await expect(readAll(on, token.asset)).rejects.toThrow(/fallen behind/)
  })
})
