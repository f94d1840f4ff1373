import { parseGwei, parseTransaction, toHex } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { family } from './index.ts'
import { connectTo, local, newAccount, signPayment, startChain } from './testing/chain.ts'
import { answering, faults, prunedBefore, startProxy } from './testing/proxy.ts'

let chain
let node
let sender
let payment
const to = newAccount().address

beforeAll(async () => {
  chain = await startChain()
  node = connectTo([chain.rpcUrl])
})
afterAll(() => chain.stop())
beforeEach(async () => {
  sender = await chain.fundedAccount()
  payment = await signPayment(node, sender, to, 1000n)
})

const stateOn = async (urls, overrides) => (await connectTo(urls, overrides).status(payment.signed)).state
const state = (overrides) => stateOn([chain.rpcUrl], overrides)
const nextNonce = async (pending) => (await signPayment(node, sender, to, 1n, { pending })).plan.nonce
const blind = faults(
  answering('eth_getTransactionReceipt', { result: null }),
  answering('eth_getTransactionByHash', { result: null }),
)

async function mineOurs() {
  await node.broadcast(payment.signed)
  await chain.mine()
}

async function mineFromAnotherWallet() {
  const price = { maxFeePerGas: parseGwei('50'), maxPriorityFeePerGas: parseGwei('50') }
  const rival = { chainId: 31337, nonce: 0, gas: 21_000n, to, value: 5n, ...price }
  await chain.rpc(
    'eth_sendRawTransaction',
    await privateKeyToAccount(toHex(sender.key)).signTransaction(rival),
  )
  await chain.mine()
}

describe('status', () => {
  test('is pending until it has its confirmations', async () => {
    await node.broadcast(payment.signed)
    expect(await state({ confirmations: 3 })).toBe('pending')
    await chain.mine(2)
    expect(await state({ confirmations: 3 })).toBe('pending')
    await chain.mine()
    expect(await state({ confirmations: 3 })).toBe('succeeded')
  })

  test('a revert is failed, and still costs its fee', async () => {
    const recipient = newAccount().address
    const { signed } = await signPayment(node, sender, recipient, 1n, { change: { gasLimit: '50000' } })
    await chain.place('RevertingRecipient', recipient)
    const before = await chain.balance(sender.address)
    await node.broadcast(signed)
    await chain.mine()
    expect(await node.status(signed)).toEqual({
      state: 'failed',
      feePaid: before - (await chain.balance(sender.address)),
    })
  })

  test('another wallet mines our nonce: ours is replaced, and the next send takes the next nonce', async () => {
    await node.broadcast(payment.signed)
    await mineFromAnotherWallet()
    expect(await state({ confirmations: 2 })).toBe('pending')
    expect(await state()).toBe('replaced')
    await chain.mine(37)
    expect(await state({ confirmations: 2 })).toBe('replaced')
    expect(await nextNonce([payment.signed])).toBe(1)
  })

  test('the node forgets it: it is dropped, and can be sent again', async () => {
    await node.broadcast(payment.signed)
    await chain.rpc('anvil_dropTransaction', payment.hash)
    expect(await state()).toBe('dropped')
    await mineOurs()
    expect(await state()).toBe('succeeded')
  })

  test('it is not dropped while another node holds it', async () => {
    await node.broadcast(payment.signed)
    const proxy = await startProxy(chain.rpcUrl, { call: blind })
    expect(await stateOn([proxy.url])).toBe('dropped')
    expect(await stateOn([proxy.url, chain.rpcUrl])).toBe('pending')
  })

  test('a node that shows the nonce but not the receipt does not make it replaced', async () => {
    await mineOurs()
    const proxy = await startProxy(chain.rpcUrl, { call: blind })
    expect(await stateOn([proxy.url])).toBe('pending')
    await chain.mine(40)
    expect(await stateOn([proxy.url])).toBe('pending')
    expect(await stateOn([proxy.url, chain.rpcUrl])).toBe('succeeded')
  })

  test('nor does a block that comes between two calls', async () => {
    await node.broadcast(payment.signed)
    let mined = false
    const proxy = await startProxy(chain.rpcUrl, {
      call: async ({ method }) => {
        if (method !== 'eth_getTransactionCount' || mined) return
        mined = true
        await chain.mine()
      },
    })
    expect([await stateOn([proxy.url]), await stateOn([proxy.url])]).toEqual(['pending', 'succeeded'])
  })

  test('nor does a node that lacks both the receipt and recent state', async () => {
    await mineOurs()
    await chain.mine(5)
    const proxy = await startProxy(chain.rpcUrl, {
      call: faults(blind, prunedBefore((await chain.head()) - 2)),
    })
    expect(await stateOn([proxy.url])).toBe('pending')
  })

  test('a replacement older than the nodes’ state takes two nodes to agree', async () => {
    await mineFromAnotherWallet()
    await chain.mine(40)
    const call = prunedBefore((await chain.head()) - 30)
    const [first, second] = [
      await startProxy(chain.rpcUrl, { call }),
      await startProxy(chain.rpcUrl, { call }),
    ]
    const down = await startProxy(chain.rpcUrl, { request: () => ({ status: 503, body: '' }) })
    expect(await stateOn([first.url, down.url])).toBe('pending')
    expect(await stateOn([first.url, down.url, second.url])).toBe('replaced')
    expect(await stateOn([first.url])).toBe('replaced')
  })

  test('another transaction’s receipt is a bad reply', async () => {
    const receipt = await chain.receipt(await chain.pay(to, 1n))
    const proxy = await startProxy(chain.rpcUrl, {
      call: answering('eth_getTransactionReceipt', { result: receipt }),
    })
    await expect(stateOn([proxy.url])).rejects.toMatchObject({ code: 'bad_reply' })
  })
})

describe('nonces', () => {
  test('follow the node’s pool, and step over our bytes that the node does not have', async () => {
    expect(await nextNonce([])).toBe(0)
    expect(await nextNonce([payment.signed])).toBe(1)
    await node.broadcast(payment.signed)
    expect(await nextNonce([])).toBe(1)
    expect(await nextNonce([payment.signed])).toBe(1)
  })

  test('fill a gap before going past it, and ignore other accounts’ bytes', async () => {
    const third = await signPayment(node, sender, to, 1n, { change: { nonce: 2 } })
    const strangers = await signPayment(node, newAccount(), to, 0n, { change: { nonce: 1 } })
    expect(await nextNonce([third.signed, payment.signed, strangers.signed])).toBe(1)
  })
})

describe('cancel', () => {
  async function cancel(signed) {
    const { intent, fee, plan } = await node.prepareCancel(signed, sender.identity)
    const unsigned = family.build(intent, plan, local)
    expect(family.parse(unsigned, sender.identity, local)).toEqual({
      operations: intent.operations,
      maxFee: fee.max,
    })
    await node.dryRun(unsigned, sender.identity)
    const cancellation = family.sign(unsigned, sender.key, local)
    await node.broadcast(cancellation)
    await chain.mine()
    expect([(await node.status(signed)).state, (await node.status(cancellation)).state]).toEqual([
      'replaced',
      'succeeded',
    ])
    return parseTransaction(cancellation)
  }

  test.each([
    ['EIP-1559', { maxFeePerGas: `${parseGwei('90')}`, maxPriorityFeePerGas: `${parseGwei('30')}` }, '33'],
    ['legacy', { gasPrice: `${parseGwei('90')}` }, '99'],
  ])('outbids a waiting %s transaction by a tenth on cap and tip', async (_, change, tip) => {
    const { signed } = await signPayment(node, sender, to, 1n, { change })
    await node.broadcast(signed)
    const cancellation = await cancel(signed)
    expect(cancellation.to).toBe(sender.address.toLowerCase())
    expect(cancellation.maxFeePerGas).toBeGreaterThan(parseGwei('99'))
    expect(cancellation.maxPriorityFeePerGas).toBeGreaterThan(parseGwei(tip))
  })

  test('pays today’s price for a dropped one that offered too little', async () => {
    const change = { maxFeePerGas: '1', maxPriorityFeePerGas: '1' }
    const { signed } = await signPayment(node, sender, to, 1n, { change })
    const suggested = BigInt(await chain.rpc('eth_maxPriorityFeePerGas'))
    expect((await cancel(signed)).maxPriorityFeePerGas).toBe(suggested)
  })

  test('is refused to another account, and once the transaction is mined', async () => {
    await expect(node.prepareCancel(payment.signed, newAccount().identity)).rejects.toMatchObject({
      code: 'invalid_input',
    })
    await mineOurs()
    await expect(node.prepareCancel(payment.signed, sender.identity)).rejects.toMatchObject({
      code: 'review_outdated',
    })
  })
})
