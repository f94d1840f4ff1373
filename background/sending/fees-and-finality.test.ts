import { parseEther, parseGwei, toHex } from 'viem'
import { describe, expect, it, onTestFinished } from 'vitest'
import { chainClient } from '../../sandbox/testing/client.ts'
import { ETH, newAccount } from '../chains/evm/testing/chain.ts'
import { nodeThat } from '../history/testing/market.ts'
import { sandboxForWallets, signedInTo } from '../testing/full-world.ts'
import { json, startWallet } from '../testing/wallet.ts'

const sandbox = sandboxForWallets()

const rpc = (method, ...params) => chainClient(sandbox).request({ method, params })

async function stopMining() {
  await rpc('evm_setAutomine', false)
  onTestFinished(() => rpc('evm_setAutomine', true))
}

async function sender() {
  const wallet = startWallet()
  const { address } = await wallet.setUp({ sandboxUrl: sandbox.exchangeUrl })
  await rpc('anvil_setBalance', address, toHex(parseEther('1')))
  const recipient = newAccount().address
  const review = (more) =>
    wallet.ask('reviewSend', {
      assetId: ETH,
      recipient,
      amount: '0.1',
      max: false,
      decimalComma: false,
      ...more,
    })
  return {
    wallet,
    review,
    async send(more) {
      const id = crypto.randomUUID()
      await wallet.ask('confirmSend', { id, reviewId: (await review(more)).id })
      return id
    },
    speedUp: async (id) =>
      wallet.ask('confirmSpeedUp', { id, reviewId: (await wallet.ask('reviewSpeedUp', { id })).id }),
    look: async (id) => wallet.wake().then(() => wallet.item(id)),
    onChain: (id) => chainClient(sandbox).getTransaction({ hash: wallet.item(id).transaction.hash }),
    received: () => chainClient(sandbox).getBalance({ address: recipient }),
  }
}

const custom = (cap, tip) => ({ fee: { level: 'custom', cap, tip, decimalComma: true } })

describe('a fee', () => {
  it('has rising levels, and a custom one is signed as typed', async () => {
    const { review, send, onChain } = await sender()
    const { levels } = (await review()).feeOptions
    const [slow, normal, fast] = [levels.slow, levels.normal, levels.fast].map(({ amount }) =>
      parseEther(amount),
    )
    expect([slow < normal, normal < fast]).toEqual([true, true])
    expect((await review({ fee: { level: 'fast' } })).fee.likely).toEqual(levels.fast)
    expect(await onChain(await send(custom('12,5 gwei', '0,75')))).toMatchObject({
      maxFeePerGas: parseGwei('12.5'),
      maxPriorityFeePerGas: parseGwei('0.75'),
    })
  })

  it('leaves Max room for the level, and refuses or flags a price that makes no sense', async () => {
    const { review } = await sender()
    const { amount, fee } = await review({ max: true, fee: { level: 'fast' } })
    expect(parseEther(amount.amount) + parseEther(fee.max.amount)).toBe(parseEther('1'))
    await expect(review(custom('1', '2'))).rejects.toThrow('cannot be above it')
    await expect(review(custom('2000000', '1'))).rejects.toThrow('at most')
    expect((await review(custom('0,000000002', '0,000000001'))).fee.isLow).toBe(true)
  })
})

describe('speeding up', () => {
  it('pays once under the same nonce, while a later send is queued', async () => {
    const { send, speedUp, look, onChain, received } = await sender()
    await stopMining()
    const [first, second] = [await send(), await send()]
    expect([(await look(first)).status, (await look(second)).status]).toEqual(['pending', 'queued'])
    const slow = await onChain(first)
    await speedUp(first)
    await rpc('evm_mine')
    expect((await look(first)).status).toBe('succeeded')
    const fast = await onChain(first)
    expect([fast.nonce, fast.maxFeePerGas > slow.maxFeePerGas, await received()]).toEqual([
      slow.nonce,
      true,
      parseEther('0.2'),
    ])
  })

  it('says so when no node took the higher fee', async () => {
    const { wallet, send, speedUp, look } = await sender()
    await stopMining()
    const id = await send()
    const { transaction } = wallet.item(id)
    wallet.intercept = ({ body }) => (body?.includes('eth_sendRawTransaction') ? json({}, 503) : undefined)
    await speedUp(id)
    await look(id)
    expect(await look(id)).toMatchObject({
      status: 'pending',
      transaction,
      detail: expect.stringContaining('did not take hold'),
    })
  })

  it('names the first transaction if that is the one that was mined', async () => {
    const { wallet, send, speedUp, look, received } = await sender()
    await stopMining()
    const id = await send()
    const { hash } = wallet.item(id).transaction
    wallet.intercept = async ({ body }) =>
      void (body?.includes('eth_sendRawTransaction') && (await rpc('evm_mine')))
    await speedUp(id)
    expect(await look(id)).toMatchObject({ status: 'succeeded', transaction: { hash } })
    expect(await received()).toBe(parseEther('0.1'))
  })
})

describe('a reorganisation', () => {
  it('is not what a node shows that has merely lost the receipt', async () => {
    const { wallet, send, look } = await sender()
    const id = await send()
    expect((await look(id)).status).toBe('succeeded')
    wallet.intercept = nodeThat(({ method }) => /Receipt|ByHash/.test(method) && { result: null })
    await wallet.ask('refresh')
    expect(wallet.item(id)).toMatchObject({ status: 'succeeded', isFinal: false })
    await rpc('anvil_mine', '0x50')
    await wallet.ask('refresh')
    expect(wallet.item(id).isFinal).toBe(true)
  })

  it('takes a send back until it is in a block again, and it is final only when the node says so', async () => {
    const { wallet, send, look, received } = await sender()
    const before = await rpc('evm_snapshot')
    const id = await send()
    await wallet.ask('refresh')
    expect(wallet.item(id)).toMatchObject({ status: 'succeeded', isFinal: false })
    await rpc('evm_revert', before)
    await rpc('anvil_mine', '0x2')
    await wallet.ask('refresh')
    expect(await look(id)).toMatchObject({ status: 'dropped', open: true })
    await wallet.ask('resend', { id })
    await rpc('anvil_mine', '0x50')
    await wallet.ask('refresh')
    expect([wallet.item(id).status, wallet.item(id).isFinal, await received()]).toEqual([
      'succeeded',
      true,
      parseEther('0.1'),
    ])
  })

  it('takes a send back though its block could not be asked for again before it was replaced', async () => {
    const { wallet, send, look } = await sender()
    const before = await rpc('evm_snapshot')
    wallet.intercept = async ({ body = '' }) => {
      if (!body.includes('finalized')) return undefined
      const [stored] = await (await wallet.database()).getAll('sends')
      return stored.state.name === 'succeeded' ? json({}, 503) : undefined
    }
    const id = await send()
    expect((await look(id)).status).toBe('succeeded')
    await rpc('evm_revert', before)
    await rpc('anvil_mine', '0x2')
    wallet.intercept = () => undefined
    await wallet.ask('refresh')
    expect((await look(id)).status).toBe('dropped')
  })

  it.each(['after it ended', 'while its block is asked for'])(
    'shows a send that fails when moved %s',
    async (when) => {
      const { wallet, send, look } = await sender()
      const before = await rpc('evm_snapshot')
      async function move() {
        wallet.intercept = () => undefined
        const [{ payment, to }] = await (await wallet.database()).getAll('sends')
        await rpc('evm_revert', before)
        await rpc('anvil_setCode', to, '0x60006000fd')
        await rpc('eth_sendRawTransaction', payment.bytes)
        await rpc('anvil_mine', '0x2')
      }
      const isLater = when === 'after it ended'
      if (!isLater) wallet.intercept = ({ body = '' }) => (body.includes('finalized') ? move() : undefined)
      const id = await send()
      expect((await look(id)).status).toBe(isLater ? 'succeeded' : 'failed')
      if (isLater) await move()
      await wallet.ask('refresh')
      expect((await look(id)).status).toBe('failed')
    },
  )

  it('takes an arrival back, and the user is told only while no window is open', async () => {
    const { wallet, move, answer, later } = await signedInTo(sandbox)
    const id = await move()
    expect([wallet.item(id).status, wallet.notifications]).toEqual(['challenge', []])
    const before = await rpc('evm_snapshot')
    wallet.intercept = ({ url }) =>
      url === sandbox.rpcUrl && wallet.item(id).status !== 'challenge'
        ? Promise.reject(new Error('Down'))
        : undefined
    await answer(id)
    wallet.intercept = () => undefined
    const { status, transaction } = await later(id)
    expect([status, wallet.notifications]).toEqual([
      'arrived',
      [
        {
          id: `item ${id}`,
          title: '0.02866012 ETH arrived',
          message: expect.stringContaining('Sandbox Exchange'),
        },
      ],
    ])
    const bytes = await rpc('eth_getRawTransactionByHash', transaction.hash)
    await rpc('evm_revert', before)
    await rpc('anvil_mine', '0x2')
    await wallet.ask('refresh')
    expect(wallet.item(id)).toMatchObject({ status: 'sent', open: true })
    await rpc('eth_sendRawTransaction', bytes)
    expect((await later(id)).status).toBe('arrived')
  })
})
