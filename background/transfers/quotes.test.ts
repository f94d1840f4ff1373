import { parseEther } from 'viem'
import { describe, expect, it } from 'vitest'
import { isTransfer, rewrite } from '../testing/faults.ts'
import { sandboxForWallets, signedInTo } from '../testing/full-world.ts'

const sandbox = sandboxForWallets()

describe('firm quotes', () => {
  it('name the network, and end when the provider says', async () => {
    const { wallet, review } = await signedInTo(sandbox)
    const shown = (await review()).review
    expect(shown).toMatchObject({
      isFirm: true,
      providerPicksNetwork: false,
      receive: { amount: '0.02866012' },
    })
    wallet.passMinutes(1)
    await expect(wallet.ask('confirmTransfer', { id: 'form', reviewId: shown.id })).rejects.toMatchObject({
      code: 'review_outdated',
    })
    expect(wallet.requests.filter(isTransfer)).toEqual([])
  })

  it('can be asked by what is to arrive', async () => {
    const customer = await signedInTo(sandbox)
    const changes = { side: 'destination', amount: '0,05' }
    const { pay, receive } = (await customer.review(changes)).review
    const id = await customer.move(changes)
    await customer.answer(id)
    expect((await customer.later(id)).status).toBe('arrived')
    expect(await customer.wei()).toBe(parseEther(receive.amount))
    expect(parseEther(receive.amount)).toBeGreaterThanOrEqual(parseEther('0.05'))
    expect(parseEther(await customer.cad()) + parseEther(pay.amount)).toBe(parseEther('2050'))
  })

  it.each([
    { destinationAddress: `0x${'11'.repeat(20)}` },
    { asset: 'eip155:1/slip44:60' },
    { totalDebit: '101' },
  ])('are refused when they say %j', async (change) => {
    const { wallet, review } = await signedInTo(sandbox)
    rewrite(
      wallet,
      ({ url }) => url.includes('/estimate'),
      (quote) => ({ ...quote, ...change }),
    )
    await expect(review()).rejects.toThrow('a quote for another')
  })

  it('call an arrival short by one wei', async () => {
    const customer = await signedInTo(sandbox)
    rewrite(
      customer.wallet,
      ({ url }) => url.includes('/estimate'),
      (quote) => ({ ...quote, netReceived: '0.028660120000000001' }),
    )
    const id = await customer.move()
    await customer.answer(id)
    expect((await customer.later(id)).status).toBe('short')
  })

  it.each([
    [{ minimum: '200' }, 'least that'],
    [{ maximum: '50' }, 'most that'],
    [{ allowedAddresses: [] }, 'allow-list'],
    [{ tag: 'required' }, 'does not send'],
    [{ destinationCurrencySymbol: 'USDC' }, 'does not send'],
  ])('are not asked for a route with %j', async (change, message) => {
    const { wallet, review } = await signedInTo(sandbox)
    rewrite(
      wallet,
      ({ url }) => url.endsWith('/routes'),
      ({ routes }) => ({ routes: routes.map((route) => ({ ...route, ...change })) }),
    )
    await wallet.ask('refresh')
    await expect(review()).rejects.toThrow(message)
  })
})
