import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { connectTo, ETH, newAccount, signPayment, startChain } from './testing/chain.ts'
import { answering, editing, faults, prunedBefore, startProxy, withoutTraces } from './testing/proxy.ts'

const MILLI = 10n ** 15n

let chain
let node
let payer
let me
let cursor
const stranger = newAccount().address

beforeAll(async () => {
  chain = await startChain()
  node = connectTo([chain.rpcUrl])
  payer = await chain.deploy('BatchPayer')
})
afterAll(() => chain.stop())
beforeEach(async () => {
  me = await chain.fundedAccount()
  cursor = await node.cursorNow(me.address)
})

const paid = (amount) => ({ state: 'delivered', amount })
const UNDETERMINED = { state: 'undetermined' }
const check = (hash, on = node, asset = ETH) => on.delivered(hash, me.address, asset, cursor)
const behind = async (call) => connectTo([(await startProxy(chain.rpcUrl, { call })).url])
const submitBatch = (recipients, amounts) =>
  payer.submit(
    'pay',
    [recipients, amounts],
    amounts.reduce((a, b) => a + b),
  )

test('goes from unseen through pending to delivered', async () => {
  const careful = connectTo([chain.rpcUrl], { confirmations: 2 })
  expect(await check(`0x${'12'.repeat(32)}`, careful)).toEqual({ state: 'unseen' })
  const hash = await chain.submitPayment(me.address, 5n)
  expect(await check(hash, careful)).toEqual({ state: 'pending' })
  await chain.mine()
  expect(await check(hash, careful)).toEqual({ state: 'pending' })
  await chain.mine()
  expect(await check(hash.toUpperCase(), careful)).toEqual(paid(5n))
})

test('a payment in the cursor’s own block is earlier, confirmed or not', async () => {
  const careful = connectTo([chain.rpcUrl], { confirmations: 5 })
  const hash = await chain.pay(me.address, 5n)
  cursor = await careful.cursorNow(me.address)
  expect(await check(hash, careful)).toEqual({ state: 'earlier' })
})

test('tells a revert and a payment to someone else', async () => {
  expect(await check(await payer.call('pay', [[me.address], [10n ** 30n]]))).toEqual({ state: 'reverted' })
  expect(await check(await chain.pay(stranger, 5n))).toEqual(paid(0n))
})

test('refuses what is no hash, and a damaged cursor', async () => {
  await expect(check('pending')).rejects.toMatchObject({ code: 'invalid_input' })
  cursor = { block: 'soon' }
  await expect(check(await chain.pay(me.address, 5n))).rejects.toMatchObject({ code: 'damaged_data' })
})

describe('tokens', () => {
  test('sums a batch’s payments to us, in that token alone', async () => {
    const token = await chain.token('StandardToken', payer.address, 100n, 'Coin', 'USDC', 6)
    const lookalike = await chain.deploy('StandardToken', 'Coin', 'USDC', 6)
    const hash = await payer.call('payTokens', [
      token.address,
      [me.address, stranger, me.address],
      [3n, 50n, 4n],
    ])
    expect(await check(hash, node, token.asset)).toEqual(paid(7n))
    expect(await check(hash, node, lookalike.asset)).toEqual(paid(0n))
    expect(await check(hash)).toEqual(paid(0n))
  })

  test('counts what is left after a token’s own fee', async () => {
    const token = await chain.token('FeeOnTransferToken', payer.address, 1000n)
    const hash = await payer.call('payTokens', [token.address, [me.address], [1000n]])
    expect(await check(hash, node, token.asset)).toEqual(paid(990n))
  })

  test('does not count a payment to oneself, an ERC-721 log or a removed log', async () => {
    const token = await chain.deploy('NoReturnToken')
    const minted = await token.call('mint', [me.address, 9n])
    const { signed, hash } = await signPayment(node, me, me.address, 9n, { asset: token.asset })
    await node.broadcast(signed)
    const collectible = await chain.deploy('Collectible')
    const removing = await behind(
      editing('eth_getTransactionReceipt', (receipt) => ({
        ...receipt,
        logs: receipt.logs.map((log) => ({ ...log, removed: true })),
      })),
    )
    expect(await check(hash, node, token.asset)).toEqual(paid(0n))
    expect(await check(await collectible.call('mint', [me.address, 9n]), node, collectible.asset)).toEqual(
      paid(0n),
    )
    expect(await check(minted, removing, token.asset)).toEqual(paid(0n))
  })
})

describe.each([
  ['a call trace', () => undefined, true],
  ['a flat trace', answering('debug_traceTransaction', { result: { structLogs: [] } }), true],
  ['no trace', withoutTraces, false],
])('coin from a contract, with %s', (_, fault, traces) => {
  test('is told apart from the block’s other payments from and to us', async () => {
    const hash = await submitBatch([stranger, me.address], [MILLI, 3n * MILLI])
    await chain.submitPayment(me.address, 70n)
    await submitBatch([stranger], [MILLI])
    await node.broadcast((await signPayment(node, me, stranger, 500n)).signed)
    await chain.mine()
    expect(await check(hash, await behind(fault))).toEqual(paid(3n * MILLI))
  })

  test('is found when the input does not name us and the block has no other call', async () => {
    const forwarder = await chain.deploy('Forwarder', me.address)
    const hash = await chain.submit({ to: forwarder.address, value: 9n })
    await chain.mine()
    expect(await check(hash, await behind(fault))).toEqual(paid(9n))
  })

  test('is nothing when the payment was undone', async () => {
    const hash = await payer.call('payAndUndo', [me.address, MILLI], MILLI)
    expect(await check(hash, await behind(fault))).toEqual(paid(0n))
  })

  test('is never credited to another transaction in the block', async () => {
    const forwarder = await chain.deploy('Forwarder', me.address)
    await chain.submit({ to: forwarder.address, value: MILLI })
    const other = await submitBatch([stranger], [MILLI])
    const namingUs = await submitBatch([me.address], [0n])
    await chain.mine()
    const on = await behind(fault)
    expect([await check(other, on), await check(namingUs, on)]).toEqual(
      Array(2).fill(traces ? paid(0n) : UNDETERMINED),
    )
  })

  test('is never the sum of two payouts in one block', async () => {
    const hashes = [await submitBatch([me.address], [MILLI]), await submitBatch([me.address], [2n * MILLI])]
    await chain.mine()
    const on = await behind(fault)
    expect(await Promise.all(hashes.map((hash) => check(hash, on)))).toEqual(
      traces ? [paid(MILLI), paid(2n * MILLI)] : [UNDETERMINED, UNDETERMINED],
    )
  })
})

test('with neither trace nor state it is undetermined, unless another node has one', async () => {
  const hash = await payer.call('pay', [[me.address], [MILLI]], MILLI)
  const direct = await chain.pay(me.address, 5n)
  const proxy = await startProxy(chain.rpcUrl, {
    call: faults(withoutTraces, prunedBefore(await chain.head())),
  })
  expect(await check(hash, connectTo([proxy.url]))).toEqual(UNDETERMINED)
  expect(await check(direct, connectTo([proxy.url]))).toEqual(paid(5n))
  expect(await check(hash, connectTo([proxy.url, chain.rpcUrl]))).toEqual(paid(MILLI))
})

test('a delegated call moves no coin, and a validator withdrawal is no payout', async () => {
  const hash = await payer.call('pay', [[me.address], [MILLI]], MILLI)
  const delegating = editing('debug_traceTransaction', (trace) => ({
    ...trace,
    calls: [...trace.calls, { ...trace.calls[0], type: 'DELEGATECALL' }],
  }))
  expect(await check(hash, await behind(delegating))).toEqual(paid(MILLI))
  const withdrawals = [{ address: me.address, amount: '0x1' }]
  const withdrawing = editing('eth_getBlockByNumber', (block) => ({ ...block, withdrawals }))
  expect(await check(hash, await behind(faults(withoutTraces, withdrawing)))).toEqual(paid(MILLI - 10n ** 9n))
})
