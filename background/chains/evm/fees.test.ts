import { parseEther, parseTransaction, size, toHex } from 'viem'
import { optimism } from 'viem/chains'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { decimal, toUnits } from '../../../src/core/decimal.ts'
import { family } from './index.ts'
import { evmNetworks } from './networks.ts'
import { connectTo, intentOf, local, newAccount, signPayment, startChain } from './testing/chain.ts'
import { answering, editing, faults, rpcError, startProxy } from './testing/proxy.ts'

let chain
let node
const to = newAccount().address

beforeAll(async () => {
  chain = await startChain()
  node = connectTo([chain.rpcUrl])
})
afterAll(() => chain.stop())

const wouldFail = (message) => ({ code: 'would_fail', message: expect.stringMatching(message) })

async function settle(on, through, sender, { unsigned, signed }) {
  await through.dryRun(unsigned, sender.identity)
  await through.broadcast(signed)
  await on.mine()
  return through.status(signed)
}

async function signMax(through, sender) {
  const { max } = await through.estimateFee(intentOf(sender, to, parseEther('1')))
  const amount = parseEther('1') - max
  const payment = await signPayment(through, sender, to, amount)
  expect(payment.fee.max).toBe(max)
  return { ...payment, amount }
}

describe('prices', () => {
  test('EIP-1559: Max fits, and the fee paid is what left the balance', async () => {
    const sender = await chain.fundedAccount()
    const payment = await signMax(node, sender)
    const { baseFeePerGas } = await chain.rpc('eth_getBlockByNumber', 'latest', false)
    expect(parseTransaction(payment.signed)).toMatchObject({
      type: 'eip1559',
      gas: 21_000n,
      maxFeePerGas: BigInt(baseFeePerGas) * 2n + BigInt(await chain.rpc('eth_maxPriorityFeePerGas')),
    })
    expect(family.parse(payment.unsigned, sender.identity, local).maxFee).toBe(payment.fee.max)
    const { state, feePaid } = await settle(chain, node, sender, payment)
    expect(state).toBe('succeeded')
    expect(await chain.balance(sender.address)).toBe(payment.fee.max - feePaid)
    expect(feePaid).toBeLessThanOrEqual(payment.fee.likely)
  })

  test('before London: Max empties the account, and a cancel replaces', async () => {
    const old = await startChain(['--hardfork', 'berlin'])
    onTestFinished(() => old.stop())
    const oldNode = connectTo([old.rpcUrl])
    const sender = await old.fundedAccount()
    const payment = await signMax(oldNode, sender)
    expect(parseTransaction(payment.signed)).toMatchObject({ type: 'legacy', chainId: 31337 })
    expect(await settle(old, oldNode, sender, payment)).toEqual({
      state: 'succeeded',
      feePaid: payment.fee.max,
    })
    expect(await old.balance(sender.address)).toBe(0n)

    const other = await old.fundedAccount()
    const { signed } = await signPayment(oldNode, other, to, 1n)
    await oldNode.broadcast(signed)
    const { intent, plan } = await oldNode.prepareCancel(signed, other.identity)
    await oldNode.broadcast(family.sign(family.build(intent, plan, local), other.key, local))
    await old.mine()
    expect(await oldNode.status(signed)).toEqual({ state: 'replaced' })
  })

  async function termsWith(baseFee, rule, options = {}) {
    const block = editing('eth_getBlockByNumber', (found) => ({ ...found, baseFeePerGas: toHex(baseFee) }))
    const proxy = await startProxy(chain.rpcUrl, { call: faults(block, rule) })
    return (await connectTo([proxy.url], { options }).estimateFee(intentOf(newAccount(), to, 0n))).terms
  }

  test('a base fee of zero means the node’s gas price', async () => {
    expect(await termsWith(0, answering('eth_gasPrice', { result: toHex(50_000_000) }))).toEqual({
      gasLimit: '21000',
      gasPrice: '50000000',
    })
  })

  test('Polygon’s tip is at least 25 gwei', async () => {
    const { options } = evmNetworks.find(({ name }) => name === 'Polygon')
    expect(await termsWith(30, () => undefined, options)).toMatchObject({
      maxPriorityFeePerGas: '25000000000',
      maxFeePerGas: '25000000060',
    })
  })

  test('with no suggested tip, it is the gas price less the base fee', async () => {
    const rule = faults(
      answering('eth_maxPriorityFeePerGas', rpcError('no such method', -32601)),
      answering('eth_gasPrice', { result: toHex(107) }),
    )
    expect(await termsWith(100, rule)).toMatchObject({ maxPriorityFeePerGas: '7', maxFeePerGas: '207' })
  })

  test('an absurd price is a bad reply', async () => {
    await expect(termsWith(2n ** 200n, () => undefined)).rejects.toMatchObject({ code: 'bad_reply' })
  })
})

describe('OP stack', () => {
  const ORACLE = optimism.contracts.gasPriceOracle.address
  const opNode = (url = chain.rpcUrl) => connectTo([url], { options: { opStack: true } })
  const l1Fee = (unsigned) => BigInt(size(unsigned) + 68) * 10n ** 12n

  test.each([
    ['GasPriceOracle', 21_000n * 700n + 5000n],
    ['EarlyGasPriceOracle', 0n],
  ])('with %s, Max leaves room for gas, L1 data and the operator', async (oracle, operatorFee) => {
    await chain.place(oracle, ORACLE)
    const sender = await chain.fundedAccount()
    const { amount, unsigned, fee } = await signMax(opNode(), sender)
    const { maxFee } = family.parse(unsigned, sender.identity, local)
    expect(amount + maxFee + l1Fee(unsigned) * 2n + operatorFee).toBeLessThanOrEqual(parseEther('1'))
    expect(((fee.max - maxFee) / 2n) % 10n ** 12n).toBe(operatorFee)
    await opNode().dryRun(unsigned, sender.identity)

    const gasOnly = await signMax(node, sender)
    await expect(opNode().dryRun(gasOnly.unsigned, sender.identity)).rejects.toMatchObject(
      wouldFail(/With its fee/),
    )
  })

  test('an oracle that gives nothing is not read as no fee', async () => {
    await chain.rpc('anvil_setCode', ORACLE, '0x')
    await expect(opNode().estimateFee(intentOf(newAccount(), to, 0n))).rejects.toMatchObject({
      code: 'bad_reply',
    })
  })

  test.each([
    [{ l1Fee: toHex(900) }, 900n],
    [{ l1Fee: toHex(900), operatorFeeScalar: toHex(2_000_000), operatorFeeConstant: '0x5' }, 42_905n],
    [
      { l1Fee: '0x0', operatorFeeScalar: '0x2', daFootprintGasScalar: '0x190', blobGasUsed: '0x9c40' },
      4_200_000n,
    ],
  ])('the fee paid includes %j', async (fields, extra) => {
    const sender = await chain.fundedAccount()
    const payment = await signPayment(node, sender, to, 1n)
    const { feePaid } = await settle(chain, node, sender, payment)
    const proxy = await startProxy(chain.rpcUrl, {
      call: editing('eth_getTransactionReceipt', (receipt) => ({
        ...receipt,
        blobGasPrice: undefined,
        ...fields,
      })),
    })
    expect(await opNode(proxy.url).status(payment.signed)).toEqual({
      state: 'succeeded',
      feePaid: feePaid + extra,
    })
  })
})

describe('tokens and recipients', () => {
  test('0 decimals: holding 10, 1 is sent as 1, and 0.5 is refused', async () => {
    const sender = await chain.fundedAccount()
    const { asset } = await chain.token('StandardToken', sender.address, 10n, 'Whole', 'ONE', 0)
    const { decimals, symbol } = await node.describeAsset(asset)
    expect(() => toUnits(decimal('0.5'), decimals, symbol)).toThrow(/cannot be divided/)
    const cursor = await node.cursorNow(sender.address)
    const payment = await signPayment(node, sender, to, toUnits(decimal('1'), decimals, symbol), { asset })
    expect(parseTransaction(payment.signed).data.slice(-64)).toBe(toHex(1, { size: 32 }).slice(2))
    expect(family.parse(payment.unsigned, sender.identity, local).operations[1].amount).toBe(1n)
    expect(await settle(chain, node, sender, payment)).toMatchObject({ state: 'succeeded' })
    expect((await node.history(sender.address, asset, cursor)).entries).toMatchObject([
      { operations: [{ amount: -1n }] },
    ])
    expect((await node.balances(sender.address, [asset])).get(asset).total).toBe(9n)
  })

  test.each(['NoReturnToken', 'FalseReturnToken', 'FeeOnTransferToken'])(
    'the whole balance of a %s can be sent, with gas to spare',
    async (name) => {
      const sender = await chain.fundedAccount()
      const { asset } = await chain.token(name, sender.address, 1000n)
      const payment = await signPayment(node, sender, to, 1000n, { asset })
      expect(await settle(chain, node, sender, payment)).toMatchObject({ state: 'succeeded' })
      expect(Number(payment.plan.gasLimit)).toBeGreaterThan(
        Number((await chain.receipt(payment.hash)).gasUsed) * 1.4,
      )
    },
  )

  test('a token that returns false fails the dry run, and is failed if it is mined anyway', async () => {
    const sender = await chain.fundedAccount()
    const token = await chain.token('FalseReturnToken', sender.address, 10n)
    const { unsigned, signed, hash } = await signPayment(node, sender, to, 1n, { asset: token.asset })
    await token.call('freeze')
    await expect(node.dryRun(unsigned, sender.identity)).rejects.toMatchObject(wouldFail(/declined/))
    await node.broadcast(signed)
    await chain.mine()
    expect((await chain.receipt(hash)).status).toBe('0x1')
    expect(await node.status(signed)).toEqual({
      state: 'failed',
      feePaid: parseEther('1') - (await chain.balance(sender.address)),
    })
  })

  test('the estimate and the dry run both name why a payment would fail', async () => {
    const sender = await chain.fundedAccount()
    const standard = await chain.token('StandardToken', sender.address, 10n, 'Token', 'TKN', 6)
    const cases = [
      [to, 11n, standard.asset, /too little of this token/],
      [to, 1n, (await chain.deploy('NoReturnToken')).asset, /token rejects this payment: “balance too low”/],
      [to, 1n, (await chain.deploy('FalseReturnToken')).asset, /declined/],
      [to, 1n, `${local.id}/erc20:${newAccount().address.toLowerCase()}`, /no token at this address/],
      [standard.address, 1n, standard.asset, /own contract/],
      [
        (await chain.deploy('RevertingRecipient')).address,
        1n,
        undefined,
        /contract that rejects.*“no deposits”/,
      ],
      [to, parseEther('2'), undefined, /ETH/],
    ]
    for (const [recipient, amount, asset, message] of cases) {
      const intent = intentOf(sender, recipient, amount, asset)
      const unsigned = family.build(intent, { nonce: 0, gasLimit: '100000', gasPrice: '2000000000' }, local)
      await expect(node.estimateFee(intent)).rejects.toMatchObject(wouldFail(message))
      await expect(node.dryRun(unsigned, sender.identity)).rejects.toMatchObject(wouldFail(message))
    }
  })

  test('a token with no coin for gas gets an estimate, and fails the dry run', async () => {
    const sender = newAccount()
    const { asset } = await chain.token('NoReturnToken', sender.address, 10n)
    const { unsigned } = await signPayment(node, sender, to, 10n, { asset })
    await expect(node.dryRun(unsigned, sender.identity)).rejects.toMatchObject(
      wouldFail(/ETH, and the account has 0\./),
    )
  })

  test('Max to a contract that takes coin gets the gas it needs', async () => {
    const sender = await chain.fundedAccount()
    const { address } = await chain.deploy('Forwarder', to)
    const { max } = await node.estimateFee(intentOf(sender, address, parseEther('1')))
    const payment = await signPayment(node, sender, address, parseEther('1') - max)
    expect(await settle(chain, node, sender, payment)).toMatchObject({ state: 'succeeded' })
  })

  test('a node’s own error is not a verdict on the payment', async () => {
    const proxy = await startProxy(chain.rpcUrl, {
      call: answering('eth_estimateGas', rpcError('internal error')),
    })
    const estimate = connectTo([proxy.url]).estimateFee(intentOf(newAccount(), to, 0n))
    await expect(estimate).rejects.toMatchObject({ code: 'bad_reply' })
  })
})
