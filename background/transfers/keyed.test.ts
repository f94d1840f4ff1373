import { parseEther, verifyMessage } from 'viem'
import { parseSiweMessage } from 'viem/siwe'
import { describe, expect, it, vi } from 'vitest'
import { otherCode } from '../../sandbox/testing/client.ts'
import { GangwayError } from '../../src/core/errors.ts'
import { sandboxForWallets, signedInTo } from '../testing/full-world.ts'
import { atEveryEffect } from '../testing/stops.ts'
import { signIn } from '../testing/test-world.ts'
import { json } from '../testing/wallet.ts'

const sandbox = sandboxForWallets()
const BOUGHT = parseEther('0.02866012')

const isTransfer = ({ url, method }) => method === 'POST' && url.endsWith('/api/v1/transfer')
const isLookUp = ({ url }) => url.includes('/transfers/') && !url.endsWith('/cancel')
const lost = () => Promise.reject(new GangwayError('unreachable', 'The exchange gave no answer.'))

/** Applies `fault` to the next `times` requests that `matches` picks. */
function failNext(wallet, matches, fault, times = 1) {
  let left = times
  wallet.intercept = (request, forward) => (matches(request) && left-- > 0 ? fault(forward) : undefined)
}

/** Changes the JSON of the replies to the requests that `matches` picks. */
function rewrite(wallet, matches, change) {
  wallet.intercept = async (request, forward) =>
    matches(request) ? json(change(JSON.parse((await forward()).text))) : undefined
}

async function expectPaidOnce(customer, id) {
  expect(await customer.later(id)).toMatchObject({ status: 'arrived', received: '0.02866012' })
  expect([await customer.cad(), await customer.wei()]).toEqual(['1950', BOUGHT])
}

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

  it('does not take the payment of a second transfer for one that never arrived', async () => {
    const customer = await signedInTo(sandbox, { challenges: [] })
    customer.wallet.intercept = (request) => (isTransfer(request) || isLookUp(request) ? lost() : undefined)
    const first = await customer.move()
    customer.wallet.intercept = (request, forward) =>
      isTransfer(request) ? forward().then(lost) : isLookUp(request) ? lost() : undefined
    const second = await customer.move()
    expect((await customer.later(first)).status).toBe('finding')
    customer.wallet.intercept = () => undefined
    customer.wallet.passMinutes(5)
    await expectPaidOnce(customer, second)
    expect(customer.wallet.item(first).status).toBe('refused')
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
    expect((await customer.later(id)).status).toBe('refused')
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

describe('challenges', () => {
  it('count the attempts, and end in a refusal', async () => {
    const { wallet, move, code, cad } = await signedInTo(sandbox)
    const id = await move()
    const { attemptsLeft } = wallet.item(id).prompt
    const guess = async () => wallet.ask('answerTransfer', { id, response: otherCode(await code()) })
    await guess()
    expect(wallet.item(id).prompt).toMatchObject({
      attemptsLeft: attemptsLeft - 1,
      rejection: expect.any(String),
    })
    for (let left = attemptsLeft - 1; left > 0; left -= 1) await guess()
    expect([wallet.item(id).status, await cad()]).toEqual(['refused', '2050'])
  })

  it('of every type are passed in a row', async () => {
    const customer = await signedInTo(sandbox, { challenges: ['device', 'page', 'signature', 'code'] })
    const { wallet, address, user } = customer
    const id = await customer.move()
    expect((await customer.later(id)).prompt).toMatchObject({ type: 'approval' })
    expect(wallet.alarms.has('work')).toBe(true)
    await sandbox.exchange.approve(user.username)
    expect((await customer.later(id)).prompt).toMatchObject({
      type: 'approval',
      url: expect.stringContaining(sandbox.exchangeUrl),
    })
    await sandbox.exchange.approve(user.username)
    const { nonce } = (await customer.later(id)).prompt
    // Back to the exchange's clock, against which the proof's times are checked.
    wallet.passMinutes(-0.9)
    await wallet.ask('answerTransfer', { id, response: 'ignored' })
    const proof = JSON.parse(JSON.parse(wallet.requests.findLast(isTransfer).body).challengeResponse)
    expect(parseSiweMessage(proof.message)).toMatchObject({
      domain: new URL(sandbox.exchangeUrl).host,
      address,
      chainId: 31337,
      nonce,
    })
    expect(await verifyMessage({ address, ...proof })).toBe(true)
    await customer.answer(id)
    await expectPaidOnce(customer, id)
  })

  it('outlive a sign-in, code and all', async () => {
    const customer = await signedInTo(sandbox)
    const id = await customer.move()
    const response = await customer.code()
    await sandbox.exchange.revokeTokens(customer.user.username)
    await customer.wallet.ask('answerTransfer', { id, response })
    expect(customer.wallet.item(id).status).toBe('sign_in')
    await customer.signIn()
    await customer.wallet.ask('answerTransfer', { id, response })
    await expectPaidOnce(customer, id)
  })
})

describe('status and cancel', () => {
  it.each(['code', 'device'])('cancels at a %s challenge, at the provider too', async (type) => {
    const customer = await signedInTo(sandbox, { challenges: [type] })
    const id = await customer.move()
    await customer.wallet.ask('cancelTransfer', { id })
    expect([customer.wallet.item(id).status, await customer.cad()]).toEqual(['cancelled', '2050'])
    expect(customer.wallet.requests.filter(({ url }) => url.endsWith('/cancel'))).toHaveLength(1)
  })

  it('does not call an approval cancelled while the provider cannot be told', async () => {
    const { wallet, move } = await signedInTo(sandbox, { challenges: ['device'] })
    const id = await move()
    failNext(wallet, isLookUp, lost)
    await expect(wallet.ask('cancelTransfer', { id })).rejects.toThrow('gave no answer')
    expect(wallet.item(id).status).toBe('challenge')
  })

  async function held() {
    const customer = await signedInTo(sandbox, { holdsTransfers: true })
    const id = await customer.move()
    await customer.answer(id)
    expect(await customer.later(id)).toMatchObject({ status: 'held', canCancel: true })
    return { customer, id }
  }

  it('follows a held transfer to its arrival', async () => {
    const { customer, id } = await held()
    await sandbox.exchange.release(customer.user.username)
    await expectPaidOnce(customer, id)
  })

  it('cancels a held transfer, and the money is back', async () => {
    const { customer, id } = await held()
    await customer.wallet.ask('cancelTransfer', { id })
    expect(customer.wallet.item(id)).toMatchObject({
      open: false,
      status: expect.stringMatching(/cancelled|refunded/),
    })
    expect([await customer.cad(), await customer.wei()]).toEqual(['2050', 0n])
  })

  it('says so when a cancellation comes too late', async () => {
    const { customer, id } = await held()
    await sandbox.exchange.release(customer.user.username)
    await sandbox.exchange.settled()
    await expect(customer.wallet.ask('cancelTransfer', { id })).rejects.toThrow('cannot be cancelled')
    await expectPaidOnce(customer, id)
  })

  it('follows a held transfer past its key’s retention, and across a disconnect', async () => {
    const { customer, id } = await held()
    const { wallet, connection, user } = customer
    wallet.intercept = ({ url }) => (url.includes('/by-key/') ? json({ code: 'not_found' }, 404) : undefined)
    await wallet.ask('disconnect', { id: connection().id })
    expect(wallet.item(id).status).toBe('unknown')
    await signIn(wallet, { url: sandbox.exchangeUrl }, { username: user.username, password: user.password })
    await wallet.ask('answerSignIn', { response: await customer.code() })
    expect((await customer.later(id)).status).toBe('held')
    await sandbox.exchange.release(user.username)
    await expectPaidOnce(customer, id)
  })

  it('shows a refund', async () => {
    const { customer, id } = await held()
    rewrite(customer.wallet, isLookUp, (record) => ({
      ...record,
      status: 'refunded',
      reason: 'The network is paused.',
    }))
    expect(await customer.later(id)).toMatchObject({ status: 'refunded', detail: 'The network is paused.' })
  })
})

it('revokes the token when the provider is disconnected', async () => {
  const { wallet, connection } = await signedInTo(sandbox)
  const { url, headers } = wallet.requests.findLast((request) => request.url.includes('/assets'))
  expect((await fetch(url, { headers })).status).toBe(200)
  await wallet.ask('disconnect', { id: connection().id })
  expect((await fetch(url, { headers })).status).toBe(401)
})
