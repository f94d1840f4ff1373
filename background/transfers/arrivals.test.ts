import { parseEther } from 'viem'
import { describe, expect, it } from 'vitest'
import { challenge, HANG_UP } from '../../providers/testing/minimal-provider.ts'
import { GangwayError } from '../../src/core/errors.ts'
import { newAccount } from '../chains/evm/testing/chain.ts'
import { chainForSuite, customerOn } from '../testing/test-world.ts'

const chain = chainForSuite()
const EXPECTED = parseEther('0.025')
const NO_HASH = { transactionHash: '', chainId: '', requestId: '' }

async function withEstimate(options) {
  const customer = await customerOn(chain, options)
  customer.onEstimate(() => ({ sourceAmount: 100, destinationAmount: 0.025 }))
  return customer
}

describe('with a hash', () => {
  it.each([
    ['the estimate', 1, 'arrived', '0.025'],
    ['more', 1.2, 'arrived', '0.03'],
    ['one percent less', 0.99, 'short', '0.02475'],
  ])('%s', async (_name, share, status, received) => {
    const { wallet, provider, move, onTransfer } = await withEstimate()
    onTransfer(async ({ body }) => ({
      transactionHash: await provider.payOut(body, share),
      chainId: '0x7a69',
    }))
    expect(wallet.item(await move())).toMatchObject({
      status,
      received,
      estimate: '0.025',
      networkName: 'Local chain',
    })
    expect(wallet.view().assets).toMatchObject([{ symbol: 'ETH', amount: received }])
  })

  it('waits while it is not mined, and goes on watching while locked', async () => {
    const { wallet, address, move, onTransfer } = await withEstimate()
    onTransfer(async () => ({ transactionHash: await chain.submitPayment(address, EXPECTED) }))
    const id = await move()
    expect(wallet.item(id).status).toBe('sent')
    await wallet.ask('lock')
    wallet.restartBrowser()
    await chain.mine()
    expect(wallet.alarms.get('work')).toEqual({ periodInMinutes: 0.5 })
    await wallet.wake()
    expect(wallet.alarms.has('work')).toBe(false)
    await wallet.unlock()
    expect(wallet.item(id).status).toBe('arrived')
  })

  it('tells a payment to someone else', async () => {
    const { wallet, move, onTransfer } = await withEstimate()
    onTransfer(async () => ({ transactionHash: await chain.pay(newAccount().address, EXPECTED) }))
    expect(wallet.item(await move()).status).toBe('misdirected')
  })

  it('tells a revert', async () => {
    const { wallet, address, move, onTransfer } = await withEstimate()
    const payer = await chain.deploy('BatchPayer')
    onTransfer(async () => ({ transactionHash: await payer.call('pay', [[address], [EXPECTED]]) }))
    expect(wallet.item(await move()).status).toBe('reverted')
  })

  it('takes the listed token, and not a copy with the same symbol', async () => {
    const [listed, copy] = [
      await chain.deploy('StandardToken', 'USD Coin', 'USDC', 6),
      await chain.deploy('StandardToken', 'USD Coin', 'USDC', 6),
    ]
    const { wallet, address, move, onTransfer } = await customerOn(chain, { tokens: [listed] })
    for (const [token, status] of [
      [copy, 'misdirected'],
      [listed, 'arrived'],
    ]) {
      onTransfer(async () => ({ transactionHash: await token.call('mint', [address, 62_500_000n]) }))
      expect(wallet.item(await move({ destinationSymbol: 'USDC' })).status).toBe(status)
    }
  })

  it('does not count a payment from before the request', async () => {
    const { wallet, address, move, onTransfer } = await withEstimate()
    const transactionHash = await chain.pay(address, EXPECTED)
    onTransfer(() => ({ transactionHash }))
    expect(wallet.item(await move())).toMatchObject({
      status: 'sent',
      detail: expect.stringContaining('before you asked'),
    })
  })

  it('never takes the provider’s word, and calls it unknown after an hour', async () => {
    const { wallet, move, onTransfer } = await withEstimate()
    onTransfer(() => ({ transactionHash: `0x${'ab'.repeat(32)}`, chainId: 10 }))
    const id = await move()
    expect(wallet.item(id)).toMatchObject({ status: 'sent', detail: expect.stringContaining('eip155:10') })
    wallet.passMinutes(61)
    await wallet.unlock()
    expect(wallet.item(id).status).toBe('unknown')
  })

  it('says when the node is down, and finds the payment when it is back', async () => {
    const { wallet, provider, move, onTransfer } = await withEstimate()
    onTransfer(async ({ body }) => {
      wallet.fault = ({ url }) => {
        if (url.startsWith(chain.rpcUrl)) throw new GangwayError('unreachable', 'Down.')
      }
      return { transactionHash: await provider.payOut(body) }
    })
    const id = await move()
    expect(wallet.item(id)).toMatchObject({ status: 'sent', detail: expect.stringContaining('Local chain') })
    wallet.fault = () => undefined
    await wallet.wake()
    expect(wallet.item(id).status).toBe('arrived')
  })

  it.each([
    [2n, ['arrived', 'arrived']],
    [1n, ['arrived', 'sent']],
  ])('shares a batch that pays %i times between the two transfers that name it', async (times, statuses) => {
    const { wallet, address, move, onTransfer } = await withEstimate()
    const payer = await chain.deploy('BatchPayer')
    const transactionHash = await payer.submit('pay', [[address], [EXPECTED * times]], EXPECTED * times)
    onTransfer(() => ({ transactionHash }))
    const ids = [await move(), await move()]
    await chain.mine()
    await wallet.wake()
    expect(ids.map((id) => wallet.item(id).status).sort()).toEqual(statuses)
    expect(ids.flatMap((id) => wallet.item(id).received ?? [])).toEqual(Array(Number(times)).fill('0.025'))
  })
})

describe('with no hash', () => {
  it('counts one payment for one of two equal transfers', async () => {
    const { wallet, address, move, onTransfer } = await withEstimate()
    onTransfer(() => NO_HASH)
    const ids = [await move(), await move()]
    for (const statuses of [
      ['arrived', 'sent'],
      ['arrived', 'arrived'],
    ]) {
      await chain.pay(address, EXPECTED)
      await wallet.wake()
      expect(ids.map((id) => wallet.item(id).status).sort()).toEqual(statuses)
    }
  })

  it.each([NO_HASH, { transactionHash: `0x${'cd'.repeat(32)}` }])(
    'gives a payment to the transfer that the provider took with %j, not to an older one in doubt',
    async (receipt) => {
      const { wallet, address, move, onTransfer } = await withEstimate()
      onTransfer(() => HANG_UP)
      const doubtful = await move()
      onTransfer(() => receipt)
      const taken = await move()
      await chain.pay(address, EXPECTED)
      await wallet.wake()
      expect([wallet.item(doubtful).status, wallet.item(taken).status]).toEqual(['unknown', 'arrived'])
    },
  )

  it('does not count a payment that came while the challenge waited', async () => {
    const { wallet, address, move, onTransfer } = await withEstimate()
    onTransfer(({ body }) => (body.requestId ? NO_HASH : challenge('c-1')))
    const id = await move()
    await chain.pay(address, EXPECTED)
    wallet.passMinutes(11)
    await wallet.ask('tick')
    expect(wallet.item(id).isPriceOld).toBe(true)
    await wallet.ask('answerTransfer', { id, response: '123456' })
    expect(wallet.item(id)).toMatchObject({ status: 'sent', candidates: [] })
  })

  it('asks before it counts a payment of another size', async () => {
    const { wallet, address, move, onTransfer } = await withEstimate()
    onTransfer(() => NO_HASH)
    const id = await move()
    await chain.pay(address, 1n)
    await chain.pay(address, EXPECTED / 2n)
    await wallet.wake()
    const { status, candidates } = wallet.item(id)
    expect([status, ...candidates.map(({ amount }) => amount)]).toEqual([
      'sent',
      '0.0125',
      '0.000000000000000001',
    ])
    await wallet.ask('acceptCandidate', { id, candidateId: candidates[0].id })
    expect(wallet.item(id)).toMatchObject({ status: 'short', received: '0.0125' })
  })

  it('finds coin that a contract sent', async () => {
    const { wallet, address, move, onTransfer } = await withEstimate()
    const payer = await chain.deploy('BatchPayer')
    onTransfer(() => payer.call('pay', [[address], [EXPECTED]], EXPECTED).then(() => NO_HASH))
    expect(wallet.item(await move())).toMatchObject({ status: 'arrived', received: '0.025' })
  })
})
