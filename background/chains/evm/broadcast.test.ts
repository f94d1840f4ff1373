import { parseEther } from 'viem'
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest'
import { connectTo, newAccount, signPayment, startChain } from './testing/chain.ts'
import { answering, faults, rpcError, startProxy } from './testing/proxy.ts'

const SEND = 'eth_sendRawTransaction'

let chain
let node
let sender
let to
let payment

beforeAll(async () => {
  chain = await startChain()
  node = connectTo([chain.rpcUrl])
})
afterAll(() => chain.stop())
beforeEach(async () => {
  sender = await chain.fundedAccount()
  to = newAccount().address
  payment = await signPayment(node, sender, to, 1000n)
})

const refused = (message) => ({ code: 'refused', message: expect.stringMatching(message) })
const saying = (message) => startProxy(chain.rpcUrl, { call: answering(SEND, rpcError(message)) })

test('can be repeated before and after the block, and pays once', async () => {
  await node.broadcast(payment.signed)
  await node.broadcast(payment.signed)
  await chain.mine()
  await node.broadcast(payment.signed)
  await chain.mine()
  expect(await chain.balance(to)).toBe(1000n)
})

test('a mined transaction is a success whatever the node objects', async () => {
  await node.broadcast(payment.signed)
  await chain.mine()
  const proxy = await saying('insufficient funds for gas * price + value')
  await expect(connectTo([proxy.url]).broadcast(payment.signed)).resolves.toBeUndefined()
})

test.each(['already known', 'AlreadyKnown', 'Known transaction', 'existing tx with same hash'])(
  '“%s” is a success',
  async (message) => {
    await expect(connectTo([(await saying(message)).url]).broadcast(payment.signed)).resolves.toBeUndefined()
  },
)

test('anvil’s refusals come in plain words', async () => {
  const send = async (amount, change) =>
    node.broadcast((await signPayment(node, sender, to, amount, { change })).signed)
  await expect(send(parseEther('1'))).rejects.toMatchObject(refused(/too little ETH/))
  await expect(send(1n, { maxFeePerGas: '1', maxPriorityFeePerGas: '1' })).rejects.toMatchObject(
    refused(/fee is too low/),
  )
  await expect(send(1n, { gasLimit: '20000' })).rejects.toMatchObject(refused(/gas limit/))
  await node.broadcast(payment.signed)
  await expect(send(1n, { nonce: 0 })).rejects.toMatchObject(refused(/too low to replace/))
  await chain.mine()
  await expect(send(1n, { nonce: 0 })).rejects.toMatchObject(refused(/already used/))
})

test.each([
  ['transaction underpriced', /fee is too low/],
  ['transaction gas price below minimum: gas tip cap 1, minimum needed 25000000000', /fee is too low/],
  ['insufficient funds for gas * price + value: balance 0, tx cost 1', /too little ETH/],
  ['txpool is full', /too many transactions/],
])('so does “%s”, and the next node is not tried', async (message, words) => {
  const urls = [(await saying(message)).url, chain.rpcUrl]
  await expect(connectTo(urls).broadcast(payment.signed)).rejects.toMatchObject(refused(words))
  expect(await node.status(payment.signed)).toEqual({ state: 'dropped' })
})

test.each([
  ['an error that is no refusal', rpcError('upstream request timed out')],
  ['another hash', { result: `0x${'12'.repeat(32)}` }],
  ['a used nonce that the chain does not show', rpcError('nonce too low')],
])('%s leaves the outcome open', async (_, reply) => {
  const proxy = await startProxy(chain.rpcUrl, { call: answering(SEND, reply) })
  await expect(connectTo([proxy.url]).broadcast(payment.signed)).rejects.toMatchObject({
    code: 'unreachable',
  })
})

test('“nonce too low” from a node that lacks our receipt is no refusal', async () => {
  await node.broadcast(payment.signed)
  await chain.mine()
  const nothing = { result: null }
  const proxy = await startProxy(chain.rpcUrl, {
    call: faults(
      answering('eth_getTransactionReceipt', nothing),
      answering('eth_getTransactionByHash', nothing),
    ),
  })
  await expect(connectTo([proxy.url]).broadcast(payment.signed)).rejects.toMatchObject({
    code: 'unreachable',
  })
})

test('a node takes the bytes and hangs up: the next one knows them', async () => {
  const lossy = await startProxy(chain.rpcUrl, {
    request: async (body, answer, response) => {
      const reply = { body: await answer() }
      if (body.method === SEND) response.destroy()
      return reply
    },
  })
  await connectTo([lossy.url, chain.rpcUrl]).broadcast(payment.signed)
  await chain.mine()
  expect(await chain.balance(to)).toBe(1000n)
})

test('no refusal counts until the node that may have the bytes refuses them too', async () => {
  let lossy = true
  const first = await startProxy(chain.rpcUrl, {
    request: (body) => (lossy && body.method === SEND ? { status: 504, body: '' } : undefined),
    call: answering(SEND, rpcError('transaction underpriced')),
  })
  const both = connectTo([first.url, (await saying('transaction underpriced')).url])
  await expect(both.broadcast(payment.signed)).rejects.toMatchObject({ code: 'unreachable' })
  await expect(both.broadcast(payment.signed)).rejects.toMatchObject({ code: 'unreachable' })
  lossy = false
  await expect(both.broadcast(payment.signed)).rejects.toMatchObject(refused(/fee is too low/))
})

test('a node that was down before the bytes were sent casts no doubt', async () => {
  const down = await startProxy(chain.rpcUrl, { request: () => ({ status: 503, body: '' }) })
  const urls = [down.url, (await saying('transaction underpriced')).url]
  await expect(connectTo(urls).broadcast(payment.signed)).rejects.toMatchObject(refused(/fee is too low/))
})
