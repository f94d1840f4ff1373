import { describe, expect, it, vi } from 'vitest'
import { expectPaidOnce, failNext, isLookUp, isTransfer, lost, rewrite } from '../testing/faults.ts'
import { sandboxForWallets, signedInTo } from '../testing/full-world.ts'
import { atEveryEffect } from '../testing/stops.ts'
import { json } from '../testing/wallet.ts'

const sandbox = sandboxForWallets()

describe('after a lost request or reply, the transfer carries on by itself', () => {
  const faults = [
    ['lost on its way', () => lost()],
    ['answered, but the reply is lost', (forward) => forward().then(lost)],
    [
      'carried out, and its repeat refused by a gateway',
      (forward) => forward().then(() => json({ message: 'No route' }, 404)),
    ],
    ['carried out twice', (forward) => forward().then(forward)],
    ['answered with a web page', (forward) => forward().then(() => ({ ...json(''), text: '<html>' }))],
    [
      'answered with a refusal that is untrue',
      (forward) => forward().then(() => json({ detail: 'No.', moneyMoved: 'unknown' }, 422)),
    ],
  ]

  it.each(faults)('the first request is %s', async (_name, fault) => {
    const customer = await signedInTo(sandbox)
    failNext(customer.wallet, isTransfer, fault)
    const id = await customer.move()
    expect(customer.wallet.item(id).status).toBe('challenge')
    await customer.answer(id)
    await expectPaidOnce(customer, id)
    expect(
      new Set(customer.wallet.requests.filter(isTransfer).map(({ headers }) => headers['Idempotency-Key'])),
    ).toEqual(new Set([id]))
  })

  it.each(faults)('the answer is %s', async (name, fault) => {
    const customer = await signedInTo(sandbox)
    const id = await customer.move()
    failNext(customer.wallet, isTransfer, fault)
    await customer.answer(id)
    if (name === 'lost on its way') await customer.answer(id)
    await expectPaidOnce(customer, id)
  })

  /** Keeps the next transfer request back, and gives the function that lets it through late. */
  function delayNext(wallet, then) {
    let deliver
    wallet.intercept = (request, forward) => {
      if (deliver || !isTransfer(request)) return deliver && then(request)
      deliver = forward
      return lost()
    }
    return () => deliver()
  }

  it('does not call it cancelled while an answer may still land', async () => {
    const customer = await signedInTo(sandbox)
    const id = await customer.move()
    const deliver = delayNext(customer.wallet, () => undefined)
    await customer.answer(id)
    expect(customer.wallet.item(id).status).toBe('challenge')
    await deliver()
    failNext(customer.wallet, isLookUp, lost)
    await expect(customer.wallet.ask('cancelTransfer', { id })).rejects.toThrow('gave no answer')
    await expectPaidOnce(customer, id)
  })

  it('does not call it refused while the first request may still land', async () => {
    const customer = await signedInTo(sandbox, { challenges: [] })
    const deliver = delayNext(customer.wallet, (request) =>
      isTransfer(request) ? json({ message: 'Blocked' }, 403) : undefined,
    )
    const id = await customer.move()
    expect((await customer.later(id)).status).toBe('finding')
    await deliver()
    await expectPaidOnce(customer, id)
  })

  it('does not call it refused when the clock jumps past the quote’s end while a request is out', async () => {
    const customer = await signedInTo(sandbox, { challenges: [] })
    const deliver = delayNext(customer.wallet, (request) => (isTransfer(request) ? lost() : undefined))
    const id = await customer.move()
    customer.wallet.passMinutes(10)
    expect((await customer.later(id)).status).toBe('finding')
    await deliver()
    customer.wallet.passMinutes(1)
    await expectPaidOnce(customer, id)
  })

  it('answers a question that the provider still shows, though by the clock the key is too old', async () => {
    const customer = await signedInTo(sandbox)
    const id = await customer.move()
    customer.wallet.passMinutes(60 * 24 * 365)
    await customer.wallet.unlock()
    await customer.answer(id)
    await expectPaidOnce(customer, id)
  })

  it('calls it refused after the quote’s end when a gateway turned down the only request', async () => {
    const customer = await signedInTo(sandbox)
    failNext(customer.wallet, isTransfer, () => json({ message: 'Blocked' }, 403))
    const id = await customer.move()
    customer.wallet.passMinutes(5)
    expect((await customer.later(id)).status).toBe('refused')
    expect(customer.wallet.requests.filter(isTransfer)).toHaveLength(1)
  })

  it('does not take the payment of a second transfer for one that never arrived', async () => {
    const customer = await signedInTo(sandbox, { challenges: [] })
    customer.wallet.intercept = (request) => (isTransfer(request) || isLookUp(request) ? lost() : undefined)
    const first = await customer.move()
    customer.wallet.intercept = (request, forward) =>
      isTransfer(request) ? forward().then(lost) : isLookUp(request) ? lost() : undefined
    const second = await customer.move()
    expect((await customer.later(first)).status).toBe('finding')
    failNext(customer.wallet, isTransfer, lost, Infinity)
    customer.wallet.passMinutes(5)
    await expectPaidOnce(customer, second)
    expect(customer.wallet.item(first).status).toBe('finding')
  })

  it('shows the provider’s stored refusal at once', async () => {
    const { wallet, review } = await signedInTo(sandbox)
    rewrite(
      wallet,
      ({ url }) => url.includes('/estimate'),
      (quote) => ({ ...quote, quoteId: 'gone' }),
    )
    await wallet.ask('confirmTransfer', { id: 'form', reviewId: (await review()).review.id })
    expect(wallet.item('form')).toMatchObject({ status: 'refused', detail: expect.stringContaining('quote') })
  })

  it('waits as long as a 429 asks', async () => {
    const customer = await signedInTo(sandbox)
    failNext(customer.wallet, isTransfer, () => ({
      ...json({}, 429),
      headers: new Headers({ 'retry-after': '30' }),
    }))
    const id = await customer.move()
    expect([(await customer.later(id)).status, (await customer.later(id)).status]).toEqual([
      'finding',
      'challenge',
    ])
  })

  it('says that it is checking while the provider is down, and asks less and less often', async () => {
    const customer = await signedInTo(sandbox)
    const { wallet } = customer
    failNext(wallet, (request) => isTransfer(request) || isLookUp(request), lost, Infinity)
    const id = await customer.move()
    for (let turn = 0; turn < 20; turn += 1) await customer.later(id)
    expect(wallet.item(id)).toMatchObject({ status: 'finding', canCancel: false })
    expect(wallet.requests.filter(isLookUp).length).toBeLessThan(10)
    wallet.intercept = () => undefined
    wallet.passMinutes(5)
    expect((await customer.later(id)).status).toBe('challenge')
    expect(await customer.cad()).toBe('2050')
  })

  it('does not take a proxy’s 404 for the provider’s word', async () => {
    const customer = await signedInTo(sandbox)
    customer.wallet.intercept = (request, forward) => {
      if (isLookUp(request)) return json({ message: 'No route' }, 404)
      return isTransfer(request) ? forward().then(lost) : undefined
    }
    const id = await customer.move()
    customer.wallet.passMinutes(10)
    expect((await customer.later(id)).status).toBe('finding')
  })

  it('pays exactly once after a stop before and after every request and write', async () => {
    vi.spyOn(console, 'error').mockImplementation(() => undefined)
    let customer
    const stops = await atEveryEffect(
      async () => {
        customer = await signedInTo(sandbox)
        await customer.review()
        return customer.wallet
      },
      async (planStop, restart) => {
        const { wallet, review, answer } = customer
        async function carryOn() {
          await wallet.ask('tick')
          const step = wallet.item('form') ? undefined : await review()
          if (step) await wallet.ask('confirmTransfer', { id: 'form', reviewId: step.review.id })
          if (wallet.item('form')?.status === 'challenge') await answer('form')
        }
        planStop()
        await carryOn()
        restart()
        await carryOn()
        await expectPaidOnce(customer, 'form')
      },
    )
    expect(stops).toBeGreaterThan(30)
  }, 400_000)
})
