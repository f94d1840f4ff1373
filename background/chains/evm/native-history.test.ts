import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { connectTo, ETH, newAccount, signPayment, startChain } from './testing/chain.ts'
import { readHistory } from './testing/pages.ts'
import { prunedBefore, rpcError, startProxy, withoutTraces } from './testing/proxy.ts'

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

test('only blocks after the cursor with enough confirmations count, and each only once', async () => {
  const careful = connectTo([chain.rpcUrl], { confirmations: 3 })
  const start = cursor
  await chain.submitPayment(me.address, 5n)
  await mint(5n)
  await chain.mine()
  for (const asset of [ETH, token.asset]) expect((await readAll(careful, asset)).changes).toEqual([])
  await chain.mine()
  for (const asset of [ETH, token.asset]) {
    cursor = start
    const { changes, after } = await readAll(careful, asset)
    expect(changes).toEqual([[expect.any(String), 5n]])
    cursor = after
    expect((await readAll(node, asset)).changes).toEqual([])
  }
})

describe('the native coin', () => {
  test('finds payments in, out and through a contract among 500 blocks, fetching only theirs', async () => {
    await chain.mine(200)
    const received = await chain.pay(me.address, 5n)
    await chain.mine(200)
    const sent = await send(40n)
    const batch = await payer.call(
      'pay',
      [
        [stranger, me.address],
        [1n, 7n],
      ],
      8n,
    )
    await chain.mine(100)
    const proxy = await startProxy(chain.rpcUrl)
    const { changes, pages } = await readAll(connectTo([proxy.url]), ETH)
    expect(changes).toEqual([
      [received, 5n],
      [sent.hash, -40n - sent.fee],
      [batch, 7n],
    ])
    expect(pages[0].entries[1].operations).toEqual([
      { kind: 'transfer', account: me.address, asset: ETH, amount: -40n },
      { kind: 'fee', account: me.address, asset: ETH, amount: -sent.fee },
    ])
    // And the newest block's header, by which the next page knows a reorganisation.
    expect(proxy.calls('eth_getBlockByNumber')).toHaveLength(4)
    expect(proxy.requests.length).toBeLessThan(45)
  })

  test('costs four requests when nothing has changed', async () => {
    await chain.mine(50)
    const proxy = await startProxy(chain.rpcUrl)
    expect(await readAll(connectTo([proxy.url]), ETH)).toMatchObject({
      changes: [],
      after: { block: await chain.head() },
    })
    expect(proxy.requests).toHaveLength(4)
  })

  test('finds a payment in and one out that leave the balance as it was', async () => {
    const sent = await send(40n)
    const refund = await chain.pay(me.address, 40n + sent.fee)
    expect((await readAll(node, ETH)).changes.map(([hash]) => hash)).toEqual([sent.hash, refund])
  })

  test('spreads many payments over pages, and keeps what it read before a rate limit', async () => {
    const expected = []
    for (let amount = 1n; amount <= 8n; amount += 1n)
      expected.push([await chain.pay(me.address, amount), amount])
    const { changes, pages } = await readAll(node, ETH)
    expect([changes, pages.length]).toEqual([expected, 2])
    let blocks = 0
    const limiting = ({ method, params }) =>
      method === 'eth_getBlockByNumber' && params[1] && ++blocks % 3 === 0
        ? rpcError('rate limit')
        : undefined
    expect((await readAll(await behind(limiting), ETH)).changes).toEqual(expected)
  })

  test('without traces, names a payout only when one transaction explains it, under the same id', async () => {
    const alone = await payer.call('pay', [[me.address], [7n]], 7n)
    const first = await payer.submit('pay', [[me.address], [1n]], 1n)
    const second = await payer.call('pay', [[me.address], [2n]], 2n)
    const traced = await readAll(node, ETH)
    const untraced = await readAll(await behind(withoutTraces), ETH)
    expect(traced.changes).toEqual([
      [alone, 7n],
      [first, 1n],
      [second, 2n],
    ])
    expect(untraced.changes).toEqual([
      [alone, 7n],
      [undefined, 3n],
    ])
    expect(untraced.ids).toEqual(traced.ids.slice(0, 2))
  })

  test('beyond the node’s state, gives the gain without a hash when nothing was sent', async () => {
    await chain.pay(me.address, 5n)
    await chain.pay(me.address, 6n)
    await chain.mine(20)
    const oldest = (await chain.head()) - 5
    const recent = await chain.pay(me.address, 7n)
    const { changes, gaps, ids } = await readAll(await behind(prunedBefore(oldest)), ETH)
    expect(gaps).toEqual([])
    expect(changes).toEqual([
      [undefined, 11n],
      [recent, 7n],
    ])
    expect((await readAll(await behind(prunedBefore(oldest + 3)), ETH)).ids).toEqual(ids)
  })

  test('beyond the node’s state, reports a gap when something was sent, and goes on', async () => {
    await chain.pay(me.address, 10n ** 18n)
    await send(1n)
    await chain.mine(20)
    const oldest = (await chain.head()) - 5
    const recent = await chain.pay(me.address, 7n)
    expect(await readAll(await behind(prunedBefore(oldest)), ETH)).toMatchObject({
      gaps: [expect.stringContaining(`blocks ${cursor.block + 1} to ${oldest}.`)],
      changes: [[recent, 7n]],
    })
  })

  test('goes on from a cursor that a token’s history returned', async () => {
    await chain.pay(me.address, 5n)
    cursor = (await readAll(node, token.asset)).after
    const hash = await chain.pay(me.address, 7n)
    expect((await readAll(node, ETH)).changes).toEqual([[hash, 7n]])
  })
})

test('a balance from a fork that was replaced during the reading is no payment', async () => {
  await chain.mine()
  const forked = (isReplaced) => {
    let balancesRead = 0
    return behind(async ({ method }, forward) => {
      if (method === 'eth_getBalance' && ++balancesRead === 2)
        return { result: `0x${(BigInt((await forward()).result) + 5n).toString(16)}` }
      if (method === 'eth_getBlockByNumber' && isReplaced && balancesRead > 0)
        return { result: { ...(await forward()).result, hash: `0x${'1'.repeat(64)}` } }
    })
  }
  expect((await (await forked(false)).history(me.address, ETH, cursor)).entries).toHaveLength(1)
  await expect((await forked(true)).history(me.address, ETH, cursor)).rejects.toThrow('chain changed')
})
