import { decodeFunctionData, erc20Abi, parseEther, parseGwei } from 'viem'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { GangwayError } from '../../src/core/errors.ts'
import { paymentOperations } from '../../src/core/operations.ts'
import { family } from '../chains/evm/index.ts'
import { ETH, newAccount } from '../chains/evm/testing/chain.ts'
import { chainForSuite, walletOn } from '../testing/test-world.ts'
import { json } from '../testing/wallet.ts'

const chain = chainForSuite()
const legacyChain = chainForSuite(['--hardfork', 'berlin'])

async function sender({ on = chain, tokens = [], ether = '1' } = {}) {
  const { wallet, account, address } = await walletOn(on, { tokens })
  await on.pay(address, parseEther(ether))
  const recipient = newAccount().address
  const review = (changes) =>
    wallet.ask('reviewSend', {
      assetId: ETH,
      recipient,
      amount: '0.1',
      max: false,
      decimalComma: false,
      ...changes,
    })
  return {
    wallet,
    account,
    address,
    recipient,
    review,
    async send(changes) {
      const id = crypto.randomUUID()
      await wallet.ask('confirmSend', { id, reviewId: (await review(changes)).id })
      return id
    },
    async afterBlock(id) {
      await on.mine()
      await wallet.wake()
      return wallet.item(id)
    },
  }
}

const onBroadcast = (fault) => (request, forward) =>
  request.body?.includes('eth_sendRawTransaction') ? fault(request, forward) : undefined
const transactionOf = (item, on = chain) => on.rpc('eth_getTransactionByHash', item.transaction.hash)

describe('amounts and fees', () => {
  it.each([
    ['EIP-1559', chain, '0x2'],
    ['legacy', legacyChain, '0x0'],
  ])('Max with %s fees sends all but the reviewed fee', async (_name, on, type) => {
    const { wallet, review, afterBlock, recipient } = await sender({ on })
    const { id: reviewId, amount, fee } = await review({ max: true })
    expect(parseEther(amount.amount) + parseEther(fee.max.amount)).toBe(parseEther('1'))
    await wallet.ask('confirmSend', { id: 'form', reviewId })
    const item = await afterBlock('form')
    expect(item.status).toBe('succeeded')
    expect(parseEther(item.feePaid.amount)).toBeLessThanOrEqual(parseEther(fee.max.amount))
    expect((await transactionOf(item, on)).type).toBe(type)
    expect(await on.balance(recipient)).toBe(parseEther(amount.amount))
  })

  it.each([
    [{ amount: '2' }, 'more than the 1 ETH'],
    [{ amount: '1' }, 'too little for the network fee'],
    [{ amount: '0' }, 'above zero'],
    [{ amount: '0.0000000000000000001' }, 'at most 18 decimal places'],
    [{ recipient: '0x1234' }, /address/],
  ])('refuses %j', async (changes, message) => {
    await expect((await sender()).review(changes)).rejects.toThrow(message)
  })

  it('sends 1 of a token with no decimals as 1, and refuses 0.5', async () => {
    const token = await chain.deploy('StandardToken', 'Ticket', 'TIX', 0)
    const { address, recipient, review, send, afterBlock } = await sender({ tokens: [token] })
    await token.call('mint', [address, 10n])
    await expect(review({ assetId: token.asset, amount: '0.5' })).rejects.toThrow('TIX cannot be divided')
    expect((await review({ assetId: token.asset, amount: '1' })).amount).toMatchObject({
      amount: '1',
      symbol: 'TIX',
    })
    const item = await afterBlock(await send({ assetId: token.asset, amount: '1' }))
    expect(item).toMatchObject({ status: 'succeeded', amount: { amount: '1' } })
    expect(decodeFunctionData({ abi: erc20Abi, data: (await transactionOf(item)).input }).args).toEqual([
      recipient,
      1n,
    ])
  })

  it('says when a token cannot move for lack of gas', async () => {
    const token = await chain.deploy('StandardToken', 'Ticket', 'TIX', 0)
    const { address, review } = await sender({ tokens: [token], ether: '0' })
    await token.call('mint', [address, 10n])
    await expect(review({ assetId: token.asset, amount: '1' })).rejects.toThrow(
      /network fee is up to .* you have 0 ETH/,
    )
  })

  it('counts what sends under way will take, and gives each its own nonce', async () => {
    const { review, send, afterBlock, recipient } = await sender()
    await send({ amount: '0.6' })
    await expect(review({ amount: '0.6' })).rejects.toThrow('sends still under way')
    expect((await afterBlock(await send({ amount: '0.3' }))).status).toBe('succeeded')
    expect(await chain.balance(recipient)).toBe(parseEther('0.9'))
  })
})

describe('before signing', () => {
  const stranger = newAccount().address
  it.each([
    [
      'recipient',
      (intent, plan) => [
        {
          ...intent,
          operations: paymentOperations({
            from: intent.sender.address,
            to: stranger,
            asset: ETH,
            amount: parseEther('0.1'),
          }),
        },
        plan,
      ],
    ],
    [
      'amount',
      (intent, plan) => [
        { ...intent, operations: intent.operations.map((one) => ({ ...one, amount: one.amount * 2n })) },
        plan,
      ],
    ],
    ['fee', (intent, plan) => [intent, { ...plan, gasLimit: '900000' }]],
  ])('bytes with another %s are refused', async (_name, tamper) => {
    const { wallet, send } = await sender()
    const { build } = family
    const spy = vi
      .spyOn(family, 'build')
      .mockImplementation((intent, plan, network) => build(...tamper(intent, plan), network))
    onTestFinished(() => spy.mockRestore())
    await expect(send()).rejects.toMatchObject({ code: 'mismatch' })
    expect(wallet.view().activity).toEqual([])
  })

  it('an old review is refused', async () => {
    const { wallet, review } = await sender()
    const { id: reviewId } = await review()
    wallet.passMinutes(4)
    await expect(wallet.ask('confirmSend', { id: 'form', reviewId })).rejects.toMatchObject({
      code: 'review_outdated',
    })
  })
})

describe('after signing', () => {
  it('offers the same bytes until a node takes them', async () => {
    const { wallet, send, review, afterBlock, recipient } = await sender()
    const offered = new Set()
    wallet.fault = onBroadcast(({ body }) => {
      offered.add(/0x02[0-9a-f]+/.exec(body)[0])
      throw new GangwayError('unreachable', 'Down.')
    })
    const id = await send()
    expect(wallet.item(id).status).toBe('signed')
    await expect(review()).rejects.toThrow('earlier send')
    wallet.fault = () => undefined
    wallet.stopWorker()
    await wallet.wake()
    expect((await afterBlock(id)).status).toBe('succeeded')
    expect(offered.size).toBe(1)
    expect(await chain.balance(recipient)).toBe(parseEther('0.1'))
  })

  it('ends when the node turns it down at once', async () => {
    const { wallet, send } = await sender()
    wallet.fault = onBroadcast(({ body }) => {
      const sent = JSON.parse(body)
      const answers = [sent].flat().map(({ id }) => ({
        jsonrpc: '2.0',
        id,
        error: { code: -32000, message: 'transaction underpriced' },
      }))
      return json(Array.isArray(sent) ? answers : answers[0])
    })
    expect(wallet.item(await send())).toMatchObject({ status: 'rejected', open: false })
  })

  async function dropped() {
    const parts = await sender()
    const id = await parts.send()
    await chain.rpc('anvil_dropTransaction', parts.wallet.item(id).transaction.hash)
    await parts.wallet.wake()
    expect(parts.wallet.item(id).status).toBe('dropped')
    return { ...parts, id }
  }

  it('is dropped when the node forgets it, and can be resent', async () => {
    const { wallet, id, afterBlock, recipient } = await dropped()
    await wallet.ask('resend', { id })
    expect((await afterBlock(id)).status).toBe('succeeded')
    expect(await chain.balance(recipient)).toBe(parseEther('0.1'))
  })

  it('is dropped when the node forgets it, and can be cancelled', async () => {
    const { wallet, id, afterBlock, recipient, address } = await dropped()
    await wallet.ask('confirmCancel', { id, reviewId: (await wallet.ask('reviewCancel', { id })).id })
    expect(wallet.item(id).status).toBe('cancelling')
    const { status, feePaid } = await afterBlock(id)
    expect(status).toBe('cancelled')
    expect(await chain.balance(recipient)).toBe(0n)
    expect(await chain.balance(address)).toBe(parseEther('1') - parseEther(feePaid.amount))
  })

  it('keeps offering a cancellation that did not reach the node', async () => {
    const { wallet, send, afterBlock } = await sender()
    const id = await send()
    const { id: reviewId } = await wallet.ask('reviewCancel', { id })
    wallet.fault = onBroadcast(() => json({}, 429))
    await wallet.ask('confirmCancel', { id, reviewId })
    expect(wallet.item(id)).toMatchObject({ status: 'signed', cancelRequested: true })
    wallet.fault = () => undefined
    await wallet.wake()
    expect((await afterBlock(id)).status).toBe('cancelled')
  })

  it('is replaced when another wallet mines its nonce, and the next send takes the next', async () => {
    const { account, send, afterBlock, recipient } = await sender()
    const id = await send()
    const fees = { maxFeePerGas: parseGwei('100'), maxPriorityFeePerGas: parseGwei('50') }
    await chain.rpc(
      'eth_sendRawTransaction',
      await account.signTransaction({ chainId: 31337, nonce: 0, gas: 21_000n, to: account.address, ...fees }),
    )
    expect((await afterBlock(id)).status).toBe('replaced')
    const next = await afterBlock(await send())
    expect([next.status, (await transactionOf(next)).nonce]).toEqual(['succeeded', '0x1'])
    expect(await chain.balance(recipient)).toBe(parseEther('0.1'))
  })

  it('has failed when the token returns false in the block', async () => {
    const token = await chain.deploy('FalseReturnToken')
    const { wallet, address, review, afterBlock } = await sender({ tokens: [token] })
    await token.call('mint', [address, 10n ** 20n])
    const { id: reviewId } = await review({ assetId: token.asset, max: true })
    await token.submit('freeze')
    await wallet.ask('confirmSend', { id: 'form', reviewId })
    expect((await afterBlock('form')).status).toBe('failed')
  })
})
