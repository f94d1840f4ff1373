import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { createSiweMessage } from 'viem/siwe'
import { describe, expect, it } from 'vitest'
import { PATHS } from '../../protocol/basic.ts'
import { fullChallengeReply } from '../../protocol/full.ts'
import { digest } from '../digest.ts'
import { Refusal } from '../problem.ts'
import {
  advanceSeconds,
  atOnce,
  exchangesForSuite,
  expectProblem,
  freshAddress,
  ON_BASE,
  route,
  transferBody,
  URL_OF_API,
  wrong,
} from '../testing/exchange.ts'

const start = exchangesForSuite()

async function challenged(types, body = transferBody(), options = {}) {
  const exchange = await start({ asks: { transfer: types }, ...options })
  const user = await exchange.newUser()
  const challenge = await user.send(body, 'key')
  fullChallengeReply.parse(challenge.body)
  return { ...exchange, user, body, challenge, answer: exchange.answerTo(challenge) }
}

it('stores a refusal of a later challenge, so that the same answer cannot pay afterwards', async () => {
  let code
  let isRefusing = true
  const { user, challenge } = await challenged(['code', 'device'], transferBody(), {
    sendChallenge(sending) {
      code ??= sending.code
      if (sending.type === 'device' && isRefusing) throw new Refusal('declined', 'You have no device.')
    },
  })
  const answer = { requestId: challenge.body.requestId, challengeResponse: code }
  expectProblem(await user.send(answer), 'declined')
  isRefusing = false
  expectProblem(await user.send(answer), 'declined')
  expect(await user.byKey('key')).toMatchObject({ status: 'failed', reason: 'You have no device.' })
})

it('does not pay an address that left the allow-list while the challenge waited', async () => {
  const body = transferBody()
  const allowedAddresses = [body.destinationAddress]
  const { user, answer } = await challenged(['code'], body, { routes: () => [route({ allowedAddresses })] })
  allowedAddresses.pop()
  expectProblem(await user.send(answer), 'address_not_allowed')
  expect(await user.debits()).toBe(0)
})

it('limits wrong codes over all of a user’s challenges', async () => {
  const { user, answer, answerTo } = await challenged(['code'], transferBody(), {
    limits: { wrongAnswersPerDay: 2 },
  })
  await atOnce(2, () => user.send(wrong(answer)))
  expectProblem(await user.send(answerTo(await user.send(transferBody()))), 'rate_limited')
  expect(await user.debits()).toBe(0)
})

it('gives an approved login’s token neither for the exchange’s id, nor after a revocation', async () => {
  const { provider, guest, newLogin, sent, answerTo } = await start({ asks: { login: ['page'] } })
  const challenge = await guest.post(PATHS.login, await newLogin())
  const [{ id, call }] = sent
  expect(await provider.approve(id)).toBe(true)
  expectProblem(
    await guest.post(PATHS.login, { requestId: id, challengeResponse: 'poll' }),
    'challenge_ended',
  )
  await provider.revokeTokens(call.userId)
  expectProblem(await guest.post(PATHS.login, answerTo(challenge)), 'challenge_ended')
})

describe('a code', () => {
  it('is asked for again after a wrong one, in words that a basic client shows', async () => {
    const { user, challenge, answer } = await challenged(['code'])
    expect(await user.send(wrong(answer))).toMatchObject({
      status: 200,
      body: {
        ...challenge.body,
        attemptsLeft: '4',
        rejection: 'That code is not right.',
        challengeMessage: `That code is not right. ${challenge.body.challengeMessage}`,
      },
    })
    expect((await user.byKey('key')).challenge).toEqual({ ...challenge.body, attemptsLeft: '4' })
    for (let attempt = 2; attempt <= 4; attempt++) await user.send(wrong(answer))
    expect((await user.send(answer)).body.status).toBe('sent')
    expect((await user.send(answer)).body.status).toBe('sent')
  })

  it('ends at the fifth wrong one, also when they come at once', async () => {
    const { user, body, answer } = await challenged(['code'])
    const replies = await atOnce(7, () => user.send(wrong(answer)))
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 200, 200, 200, 400, 400, 400])
    expectProblem(await user.send(answer), 'challenge_ended')
    expectProblem(await user.send(body, 'key'), 'challenge_ended')
    expect(await user.byKey('key')).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining('Too many'),
    })
    expect(await user.debits()).toBe(0)
  })

  it('fails its transfer for good once it is seen to have expired', async () => {
    advanceSeconds(0)
    const { user, answer } = await challenged(['code'])
    advanceSeconds(599)
    expect((await user.byKey('key')).status).toBe('waiting_for_user')
    advanceSeconds(1)
    expect(await user.byKey('key')).toMatchObject({ status: 'failed', cancellable: false })
    // As on a replica whose clock is behind.
    advanceSeconds(-5)
    expectProblem(await user.send(answer), 'challenge_ended')
    expect(await user.debits()).toBe(0)
  })

  it('gives the first result however often it is sent, even after its expiry', async () => {
    const { user, body, answer } = await challenged(['code'])
    const replies = await atOnce(10, () => user.send(answer))
    advanceSeconds(601)
    replies.push(await user.send({ ...body, ...answer }, 'key'))
    expect(new Set(replies.map(({ text }) => text)).size).toBe(1)
    expect(replies[0].body).toMatchObject({ status: 'sent', requestId: answer.requestId })
    expectProblem(await user.send(wrong(answer)), 'challenge_ended', 'yes')
    expect(await user.debits()).toBe(1)
  })

  it('takes the same body in another spelling, and no other body or key', async () => {
    const { user, body, answer } = await challenged(['code'])
    for (const change of [
      { sourceAmount: 101 },
      { destinationAddress: freshAddress() },
      { asset: ON_BASE },
    ]) {
      expectProblem(await user.send({ ...answer, ...change }), 'invalid_request', 'unknown')
      expectProblem(
        await user.send({ ...body, ...answer, ...change }, 'key'),
        'idempotency_mismatch',
        'unknown',
      )
    }
    expectProblem(await user.send(answer, 'other'), 'idempotency_mismatch', 'unknown')
    expectProblem(await user.send({ ...answer, requestId: 'other' }, 'key'), 'challenge_ended', 'unknown')
    const respelt = { sourceAmount: '100.00', destinationAddress: body.destinationAddress.toLowerCase() }
    expect((await user.send({ ...body, ...respelt, ...answer }, 'key')).body.status).toBe('sent')
  })

  it('does not pass the next one, and is not replaced by an approval', async () => {
    const { user, provider, answer, answerTo } = await challenged(['code', 'code'])
    expect(await provider.approve(digest(answer.requestId))).toBe(false)
    const second = await user.send(answer)
    expect((await user.send(answer)).body).toEqual(second.body)
    expectProblem(await user.send(wrong(answer)), 'challenge_ended', 'unknown')
    expect(await user.debits()).toBe(0)
    expect((await user.send(answerTo(second))).body.status).toBe('sent')
  })
})

describe.each([
  ['device', { challengeType: 'approve_on_device' }],
  ['page', { challengeType: 'hosted_page', url: `${URL_OF_API}/check` }],
])('a %s challenge', (type, fields) => {
  it('is polled, at no cost in attempts, until it is approved', async () => {
    const { user, provider, challenge, answer, sent } = await challenged([type])
    expect(challenge.body).toMatchObject({ ...fields, pollSeconds: '2' })
    expect(challenge.body).not.toHaveProperty('attemptsLeft')
    for (const { body } of await atOnce(8, () => user.send(answer))) expect(body).toEqual(challenge.body)
    expect(sent).toHaveLength(1)
    expect(await provider.approve(sent[0].id)).toBe(true)
    expect((await user.send(answer)).body.status).toBe('sent')
    expect(await provider.decline(sent[0].id)).toBe(false)
  })

  it('fails its transfer when it is declined', async () => {
    const { user, provider, answer } = await challenged([type])
    expect(await provider.decline(digest(answer.requestId))).toBe(true)
    expect(await provider.approve(digest(answer.requestId))).toBe(false)
    expect((await user.byKey('key')).status).toBe('failed')
    expectProblem(await user.send(answer), 'challenge_ended')
  })
})

describe('a proof of the address', () => {
  const [owner, stranger] = [1, 2].map(() => privateKeyToAccount(generatePrivateKey()))
  const body = transferBody({ asset: ON_BASE, destinationAddress: owner.address.toLowerCase() })
  const inMinutes = (minutes) => new Date(Date.now() + minutes * 60_000)

  async function proofFor(
    { body: { requestId, nonce } },
    { signer = owner, edit = (text) => text, ...changes },
  ) {
    const fields = {
      domain: 'exchange.test',
      uri: URL_OF_API,
      address: owner.address,
      chainId: 8453,
      version: '1',
    }
    const message = edit(createSiweMessage({ ...fields, nonce, ...changes }))
    const signature = await signer.signMessage({ message })
    return { requestId, challengeResponse: JSON.stringify({ message, signature }) }
  }

  it.each([
    {},
    { scheme: 'https', statement: 'Mine.', expirationTime: inMinutes(60), notBefore: inMinutes(-1) },
    { requestId: 'abc', resources: ['https://exchange.test/terms'] },
  ])('passes with %j', async (changes) => {
    const { user, challenge } = await challenged(['signature'], body)
    const proof = await proofFor(challenge, changes)
    expect((await user.send(proof)).body.status).toBe('sent')
    expect((await user.send(proof)).body.status).toBe('sent')
    expect(await user.debits()).toBe(1)
  })

  it.each([
    ['another site', { domain: 'exchange.test.example.com' }],
    ['another site', { domain: 'exchange.test:8443' }],
    ['another site', { scheme: 'http' }],
    ['another address', { address: stranger.address, signer: stranger }],
    ['another network', { chainId: 1 }],
    ['another request', { nonce: 'abcdefgh' }],
    ['has expired', { expirationTime: inMinutes(-1) }],
    ['not valid yet', { notBefore: inMinutes(60) }],
    ['not from that address', { signer: stranger }],
    ['not a signed', { edit: (text) => `${text}\nChain ID: 1` }],
    ['not a signed', { edit: (text) => `${text}\nExpiration Time: never` }],
    ['not a signed', { edit: (text) => text.replace('Version: 1', 'Version: 2') }],
  ])('is rejected as “%s” (%#)', async (words, changes) => {
    const { user, challenge } = await challenged(['signature'], body)
    const reply = await user.send(await proofFor(challenge, changes))
    expect(reply.body).toMatchObject({ rejection: expect.stringContaining(words), attemptsLeft: '4' })
    expect(await user.debits()).toBe(0)
  })

  it('names a host of the discovery document, where that is not the API’s', async () => {
    const { user, challenge } = await challenged(['signature'], body, { domains: ['www.exchange.test'] })
    expect((await user.send(await proofFor(challenge, {}))).body.rejection).toContain('another site')
    expect((await user.send(await proofFor(challenge, { domain: 'www.exchange.test' }))).body.status).toBe(
      'sent',
    )
  })
})
