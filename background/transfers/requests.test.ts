import { parseEther } from 'viem'
import { describe, expect, it } from 'vitest'
import { challenge, HANG_UP, reply } from '../../providers/testing/minimal-provider.ts'
import { GangwayError } from '../../src/core/errors.ts'
import { chainForSuite, customerOn, signIn } from '../testing/test-world.ts'

const chain = chainForSuite()

const asksForCode =
  (provider, onWrong = () => challenge('c-1')) =>
  async ({ body }) => {
    if (!body.requestId) return challenge('c-1')
    return body.challengeResponse === '123456'
      ? { transactionHash: await provider.payOut(body) }
      : onWrong(body)
  }

describe('asking the provider', () => {
  it('pays once for a form that two windows confirm at once', async () => {
    const { wallet, provider, review, address } = await customerOn(chain)
    const confirmation = { id: 'form', reviewId: (await review()).review.id }
    await Promise.all([
      wallet.ask('confirmTransfer', confirmation),
      wallet.ask('confirmTransfer', confirmation),
    ])
    await expect(wallet.ask('confirmTransfer', { ...confirmation, id: 'other form' })).rejects.toMatchObject({
      code: 'review_outdated',
    })
    expect(wallet.item('form')).toMatchObject({ status: 'arrived', received: '0.025' })
    expect(provider.calls('transfer')).toHaveLength(1)
    expect(await chain.balance(address)).toBe(parseEther('0.025'))
  })

  it('answers several challenges in a row, and takes a code as it is pasted', async () => {
    const { wallet, provider, move, onTransfer } = await customerOn(chain)
    onTransfer(async ({ body }) => {
      if (!body.requestId) return challenge('first')
      if (body.requestId === 'first') return reply(401, challenge('second', 'Which city?', 'riddle'))
      return { transactionHash: await provider.payOut(body) }
    })
    const id = await move()
    await expect(wallet.ask('answerTransfer', { id, response: '12345' })).rejects.toThrow('6 digits')
    await wallet.ask('answerTransfer', { id, response: '123 456\n' })
    expect(wallet.item(id).prompt).toEqual({ type: 'text', message: 'Which city?' })
    await wallet.ask('answerTransfer', { id, response: ' Oslo ' })
    expect(wallet.item(id).status).toBe('arrived')
    expect(provider.calls('transfer').map(({ body }) => body.challengeResponse)).toEqual([
      undefined,
      '123456',
      'Oslo',
    ])
  })

  it.each([
    ['the same challenge', () => challenge('c-1')],
    ['400', () => reply(400, { error: 'Invalid code' })],
    ['a bare 401', () => reply(401, '')],
    ['an error inside 200', () => ({ error: 'Wrong code' })],
  ])('lets the user try again after a wrong code answered with %s', async (_name, onWrong) => {
    const { wallet, provider, move, onTransfer } = await customerOn(chain)
    onTransfer(asksForCode(provider, onWrong))
    const id = await move()
    await wallet.ask('answerTransfer', { id, response: '000000' })
    expect(wallet.item(id)).toMatchObject({ status: 'challenge', prompt: { rejection: expect.any(String) } })
    await wallet.ask('answerTransfer', { id, response: '123456' })
    expect(wallet.item(id).status).toBe('arrived')
    expect(provider.cad).toBe(400)
  })

  it('sends one of two answers that come together', async () => {
    const { wallet, provider, move, onTransfer } = await customerOn(chain)
    onTransfer(asksForCode(provider))
    const id = await move()
    await Promise.all([1, 2].map(() => wallet.ask('answerTransfer', { id, response: '123456' })))
    expect(provider.calls('transfer')).toHaveLength(2)
    expect(provider.cad).toBe(400)
  })

  it('cancels at a challenge, and then takes no answer', async () => {
    const { wallet, provider, move, onTransfer } = await customerOn(chain)
    onTransfer(asksForCode(provider))
    const id = await move()
    await wallet.ask('cancelTransfer', { id })
    await wallet.ask('answerTransfer', { id, response: '123456' })
    expect(wallet.item(id).status).toBe('cancelled')
    expect(provider.cad).toBe(500)
  })

  it('ends a waiting transfer when its provider is disconnected', async () => {
    const { wallet, provider, move, onTransfer, connectionId } = await customerOn(chain)
    onTransfer(asksForCode(provider))
    const id = await move()
    await wallet.ask('disconnect', { id: connectionId })
    expect(wallet.item(id)).toMatchObject({
      status: 'refused',
      detail: expect.stringContaining('no longer connected'),
    })
  })
})

it.each([
  [1, false],
  [2, true],
])(
  'tells the user whether a request that was carried out %i times charged twice',
  async (times, isChargedTwice) => {
    const { wallet, move } = await customerOn(chain)
    wallet.fault = (request, forward) =>
      times === 2 && request.url.endsWith('/transfer') ? forward().then(forward) : undefined
    expect(wallet.item(await move())).toMatchObject({ status: 'arrived', isChargedTwice })
  },
)

describe('refused, with nothing moved', () => {
  it.each([
    [reply(400, { error: 'Insufficient funds' }), 'Insufficient funds'],
    [reply(422, { title: 'Limit', detail: 'Over your daily limit' }), 'Over your daily limit'],
    [{ error: { message: 'Account frozen' } }, 'Account frozen'],
    [reply(429, ''), 'too many requests'],
  ])('passes on the provider’s reason: %j', async (answer, reason) => {
    const { wallet, move, onTransfer } = await customerOn(chain)
    onTransfer(() => answer)
    expect(wallet.item(await move())).toMatchObject({
      status: 'refused',
      detail: expect.stringContaining(reason),
    })
  })

  it('does not ask when the money has gone since the review', async () => {
    const { wallet, provider, review } = await customerOn(chain)
    const { id: reviewId } = (await review()).review
    provider.cad = 40
    await wallet.ask('confirmTransfer', { id: 'form', reviewId })
    expect(wallet.item('form')).toMatchObject({ status: 'refused', detail: 'You have only 40 CAD at Bank.' })
    expect(provider.calls('transfer')).toEqual([])
  })

  it.each(['provider', 'node'])('does not ask when the %s is already down', async (which) => {
    const { wallet, provider, review } = await customerOn(chain)
    const { id: reviewId } = (await review()).review
    wallet.fault = ({ url }) => {
      if (url.startsWith(which === 'node' ? chain.rpcUrl : provider.url))
        throw new GangwayError('unreachable', 'Down.')
    }
    await wallet.ask('confirmTransfer', { id: 'form', reviewId })
    expect(wallet.item('form').status).toBe('refused')
    expect(provider.calls('transfer')).toEqual([])
  })
})

describe('unknown, and never sent again', () => {
  const doubtful = [
    ['no reply', HANG_UP, 'gave no answer'],
    ['a web page', '<html>Maintenance</html>', 'a web page'],
    ['a gateway’s page', reply(502, '<html>Bad gateway</html>'), 'a web page'],
    ['a server error', reply(500, { error: 'Oops' }), 'HTTP 500'],
    ['a conflict', reply(409, { error: 'In progress' }), 'HTTP 409'],
    ['text', 'OK', 'cannot read'],
    ['other JSON', { hello: 'world' }, 'says nothing about the transfer'],
    ['a hash that is no text', { transactionHash: {} }, 'transactionHash'],
    ['a redirect', reply(307, ''), 'redirect'],
    ['a flood', `"${'x'.repeat(1_100_000)}"`, 'too large'],
  ]

  it.each(doubtful)('after %s; the payment is then found on the chain', async (_name, answer, reason) => {
    const { wallet, provider, move, onTransfer } = await customerOn(chain)
    onTransfer(() => answer)
    const id = await move()
    expect(wallet.item(id)).toMatchObject({ status: 'unknown', detail: expect.stringContaining(reason) })
    wallet.stopWorker()
    await wallet.wake()
    await provider.payOut(provider.calls('transfer')[0].body)
    await wallet.wake()
    expect(wallet.item(id)).toMatchObject({ status: 'arrived', received: '0.025' })
    expect(provider.calls('transfer')).toHaveLength(1)
  })

  it('after a refusal that the balance contradicts, and the next review warns', async () => {
    const { wallet, provider, move, review, onTransfer } = await customerOn(chain)
    onTransfer(() => {
      provider.cad -= 100
      return reply(400, { error: 'Insufficient funds' })
    })
    const id = await move()
    expect(wallet.item(id)).toMatchObject({ status: 'unknown', sourceBalance: 'dropped' })
    expect((await review()).review.warnings.join()).toContain('earlier transfer of 100 CAD is not settled')
    await expect(wallet.ask('cancelTransfer', { id })).rejects.toThrow('cannot be cancelled')
    await wallet.ask('stopWatching', { id })
    expect(wallet.item(id).status).toBe('unwatched')
    expect(wallet.alarms.has('work')).toBe(false)
  })

  it.each([
    ['is down', () => reply(503, '')],
    ['wants an answer', () => challenge('a-1')],
  ])('after a refusal or a repeated challenge, when the balance %s', async (_name, assets) => {
    for (const answer of [reply(400, { error: 'Insufficient funds' }), challenge('c-1')]) {
      const { wallet, provider, move, onTransfer } = await customerOn(chain)
      onTransfer(({ body }) => {
        if (!body.requestId) return challenge('c-1')
        provider.routes['GET /api/v1/assets'] = assets
        return answer
      })
      const id = await move()
      await wallet.ask('answerTransfer', { id, response: '123456' })
      expect(wallet.item(id).sourceBalance).toBe('unchecked')
      if (answer.challengeMessage) await wallet.ask('cancelTransfer', { id })
      expect(wallet.item(id).status).toBe('unknown')
    }
  })

  it('warns when a challenge comes again after the balance went down, and does not call that cancelled', async () => {
    const { wallet, provider, move, onTransfer } = await customerOn(chain)
    onTransfer(({ body }) => {
      if (body.requestId) provider.cad -= 100
      return challenge('c-1')
    })
    const id = await move()
    await wallet.ask('answerTransfer', { id, response: '123456' })
    expect(wallet.item(id)).toMatchObject({ status: 'challenge', sourceBalance: 'dropped' })
    await wallet.ask('cancelTransfer', { id })
    expect(wallet.item(id).status).toBe('unknown')
  })
})

describe('an expired token', () => {
  async function expiredAt(moment) {
    const customer = await customerOn(chain)
    const { wallet, provider, review, onTransfer } = customer
    onTransfer(asksForCode(provider))
    const { id: reviewId } = (await review()).review
    if (moment === 'before') provider.token = 'token-2'
    await wallet.ask('confirmTransfer', { id: 'form', reviewId })
    if (moment === 'at the challenge') {
      provider.token = 'token-2'
      await wallet.ask('answerTransfer', { id: 'form', response: '123456' })
    }
    expect(wallet.item('form').status).toBe('sign_in')
    return customer
  }

  it.each(['before', 'at the challenge'])('%s asks for sign-in, then carries on', async (moment) => {
    const { wallet, provider, connectionId } = await expiredAt(moment)
    await signIn(wallet, provider, { id: connectionId })
    await wallet.ask('answerTransfer', { id: 'form', response: '123456' })
    expect(wallet.item('form').status).toBe('arrived')
    expect(provider.cad).toBe(400)
  })

  it('does not carry on with someone else’s money', async () => {
    const { wallet, provider, connectionId } = await expiredAt('before')
    await signIn(wallet, provider, { id: connectionId, username: 'another' })
    expect(wallet.item('form').status).toBe('refused')
    expect(provider.calls('transfer')).toEqual([])
  })

  it('does not act on an approval that has grown old', async () => {
    const { wallet, provider, connectionId } = await expiredAt('before')
    wallet.passMinutes(11)
    await signIn(wallet, provider, { id: connectionId })
    expect(wallet.item('form')).toMatchObject({
      status: 'refused',
      detail: expect.stringContaining('ten minutes'),
    })
    expect(provider.calls('transfer')).toEqual([])
  })

  it('does not ask again if the balance went down meanwhile', async () => {
    const { wallet, provider, connectionId } = await expiredAt('at the challenge')
    provider.cad -= 100
    await signIn(wallet, provider, { id: connectionId })
    expect(wallet.item('form').status).toBe('unknown')
    expect(provider.calls('transfer')).toHaveLength(2)
  })
})
