import { describe, expect, it } from 'vitest'
import { PATHS } from '../../providers/protocol/basic.ts'
import { httpClient, otherCode, STARTING_BALANCES, signedInUser, transferBody } from '../testing/client.ts'
import { advanceMinutes, expectProblem, sandboxForSuite } from '../testing/suite.ts'

const sandbox = sandboxForSuite()

const login = (body) => sandbox.guest.post(PATHS.login, body)
const basic = (username, password) =>
  httpClient(sandbox.exchangeUrl, {
    authorization: `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`,
  })

async function challengedUser(start = login) {
  const user = await sandbox.exchange.createUser({ password: 'pass:wörd' })
  const { body } = await start(user)
  const [challengeResponse] = await sandbox.exchange.codes(user.username)
  return { user, answer: { requestId: body.requestId, challengeResponse } }
}

describe('signing in', () => {
  it('takes GET with HTTP Basic', async () => {
    const { user, answer } = await challengedUser(({ username, password }) =>
      basic(username, password).get(PATHS.login),
    )
    expect((await login(answer)).body.userId).toBe(user.userId)
  })

  it('refuses a wrong password or name, and sends no code', async () => {
    const { username, password } = await sandbox.exchange.createUser()
    expectProblem(await login({ username, password: 'wrong' }), 401, 'wrong_credentials')
    expectProblem(await login({ username: 'nobody', password }), 401, 'wrong_credentials')
    expectProblem(await login({ username: `${username}\0`, password }), 401, 'wrong_credentials')
    expectProblem(await basic(username, 'wrong').get(PATHS.login), 401, 'wrong_credentials')
    expectProblem(await sandbox.guest.get(PATHS.login, { username, password }), 401, 'wrong_credentials')
    expect(await sandbox.exchange.codes(username)).toEqual([])
  })

  it('takes the same body beside the answer, and no other', async () => {
    const { user, answer } = await challengedUser((first) => login({ ...first, challengeResponse: '' }))
    const { username, password } = sandbox
    expectProblem(await login({ ...answer, username, password }), 400, 'request_changed')
    expectProblem(await login({ ...user, ...answer, password: 'other' }), 400, 'request_changed')
    expect((await login({ ...user, ...answer })).body.userId).toBe(user.userId)
  })

  it('asks again after a wrong code, and gives one token for the right one', async () => {
    const { user, answer } = await challengedUser()
    const again = await login({ ...answer, challengeResponse: otherCode(answer.challengeResponse) })
    expect(again).toMatchObject({
      status: 200,
      body: { requestId: answer.requestId, challengeType: '6_digit_code' },
    })
    expect((await login(answer)).body.userId).toBe(user.userId)
    expectProblem(await login(answer), 409, 'challenge_used')
  })
})

it('reads and bounds a body that does not state its length', async () => {
  async function statusOf(fields) {
    const body = new Blob([JSON.stringify(fields)]).stream()
    return (await fetch(`${sandbox.exchangeUrl}${PATHS.login}`, { method: 'POST', body, duplex: 'half' }))
      .status
  }
  const { username, password } = sandbox
  expect(await statusOf({ username, password })).toBe(200)
  expect(await statusOf({ username, password, note: 'x'.repeat(17_000) })).toBe(413)
})

describe('tokens', () => {
  it('are needed for every other call', async () => {
    for (const client of [
      sandbox.guest,
      httpClient(sandbox.exchangeUrl, { authorization: 'Bearer made-up' }),
    ]) {
      expectProblem(await client.get(PATHS.assets), 401, 'invalid_token')
      expectProblem(await client.get(PATHS.estimate, transferBody()), 401, 'invalid_token')
      expectProblem(await client.post(PATHS.transfer, transferBody()), 401, 'invalid_token')
    }
  })

  it('last an hour', async () => {
    advanceMinutes(0)
    const user = await signedInUser(sandbox)
    advanceMinutes(59)
    expect((await user.get(PATHS.assets)).status).toBe(200)
    advanceMinutes(1)
    expectProblem(await user.get(PATHS.assets), 401, 'invalid_token')
  })

  it('are revoked for one user alone', async () => {
    const [user, other] = [await signedInUser(sandbox), await signedInUser(sandbox)]
    await sandbox.exchange.revokeTokens(user.username)
    expectProblem(await user.get(PATHS.assets), 401, 'invalid_token')
    expect((await other.get(PATHS.assets)).status).toBe(200)
  })

  it('read only their own user’s assets', async () => {
    const user = await signedInUser(sandbox, { ETH: '1.000000000000000001' })
    const { userId } = await sandbox.exchange.createUser()
    expectProblem(await user.get(PATHS.assets, { userId }), 403, 'wrong_user')
    expectProblem(await user.get(PATHS.assets, { userId: user.userId, user_id: userId }), 403, 'wrong_user')
    expect((await user.get(PATHS.assets, { user_id: user.userId })).text).toContain(
      '"amount":1.000000000000000001,',
    )
  })
})

describe('a transfer request', () => {
  it.each([
    ['insufficient_funds', { sourceAmount: '2050.01' }],
    ['insufficient_funds', { sourceAmount: '1e100' }],
    ['invalid_amount', { sourceAmount: 100.001 }],
    ['amount_too_small', { sourceAmount: 0 }],
    ['amount_too_small', { sourceAmount: 0.07 }],
    ['amount_too_small', { sourceCurrencySymbol: 'ETH', sourceAmount: 0.00002 }],
    ['invalid_request', { sourceAmount: -1 }],
    ['invalid_request', { sourceAmount: '1,000' }],
    ['invalid_address', { destinationAddress: '0x123abc' }],
    ['invalid_address', { destinationAddress: '0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAeD' }],
    ['invalid_address', { destinationAddress: '5aaeb6053f3e94c9b9a09f33669435e7ef1beaed' }],
    ['invalid_address', { destinationAddress: `0x${'0'.repeat(40)}` }],
    ['unknown_pair', { destinationCurrencySymbol: 'CAD' }],
    ['unknown_pair', { sourceCurrencySymbol: 'constructor' }],
    ['unknown_account', { accountId: 'crypto' }],
  ])('gets %s for %o, before any code is sent', async (code, changes) => {
    const user = await signedInUser(sandbox)
    expectProblem(await user.get(PATHS.estimate, transferBody(changes)), 400, code)
    expectProblem(await user.post(PATHS.transfer, transferBody(changes)), 400, code)
    expect(await sandbox.exchange.codes(user.username)).toHaveLength(1)
    expect(await user.balances()).toEqual(STARTING_BALANCES)
  })

  it('cannot pay the hot wallet itself', async () => {
    const user = await signedInUser(sandbox)
    const body = transferBody({ destinationAddress: sandbox.exchange.hotWalletAddress.toLowerCase() })
    expectProblem(await user.post(PATHS.transfer, body), 400, 'invalid_address')
  })

  it('must be a JSON object of bounded size', async () => {
    const user = await signedInUser(sandbox)
    for (const body of ['', '<html>', '[]', '{}', '{"requestId":"a"}', '['.repeat(16_000)]) {
      expectProblem(await user.post(PATHS.transfer, body), 400, 'invalid_request')
    }
    expectProblem(
      await user.post(PATHS.transfer, transferBody({ note: 'x'.repeat(17_000) })),
      413,
      'body_too_large',
    )
  })
})

describe('a transfer’s challenge', () => {
  const wrong = (answer) => ({ ...answer, challengeResponse: otherCode(answer.challengeResponse) })

  it('comes again after each of four wrong codes, and takes the fifth', async () => {
    const user = await signedInUser(sandbox)
    const answer = await user.request(transferBody())
    for (let attempt = 1; attempt <= 4; attempt++) {
      expect(await user.confirm(wrong(answer))).toMatchObject({
        status: 200,
        body: {
          requestId: answer.requestId,
          challengeType: '6_digit_code',
          challengeMessage: 'That code is not right. Enter the code sent to your inbox.',
        },
      })
    }
    expect(await user.balances()).toEqual(STARTING_BALANCES)
    await user.confirm(answer)
    expect(await user.transfers()).toMatchObject([{ state: 'paid' }])
  })

  it('ends at the fifth wrong code, also when they come at once', async () => {
    const user = await signedInUser(sandbox)
    const answer = await user.request(transferBody())
    const replies = await Promise.all(Array.from({ length: 7 }, () => user.confirm(wrong(answer))))
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 200, 200, 200, 403, 403, 403])
    expectProblem(await user.confirm(answer), 403, 'too_many_attempts')
    expect(await user.transfers()).toEqual([])
  })

  it('lasts ten minutes, and its result longer', async () => {
    advanceMinutes(0)
    const user = await signedInUser(sandbox)
    const [early, late] = [await user.request(transferBody()), await user.request(transferBody())]
    advanceMinutes(9)
    const result = await user.confirm(early)
    advanceMinutes(1)
    expectProblem(await user.confirm(late), 403, 'challenge_expired')
    expect((await user.confirm(early)).text).toBe(result.text)
    expect(await user.transfers()).toMatchObject([{ id: early.requestId, state: 'paid' }])
  })

  it('belongs to one user and one call', async () => {
    const [owner, other] = [await signedInUser(sandbox), await signedInUser(sandbox)]
    const answer = await owner.request(transferBody())
    expectProblem(await other.confirm(answer), 400, 'unknown_challenge')
    expectProblem(await login(answer), 400, 'unknown_challenge')
    expectProblem(await owner.confirm({ ...answer, requestId: '\0' }), 400, 'unknown_challenge')
    expect((await owner.confirm(answer)).body.transactionHash).toMatch(/^0x/)
    expectProblem(await other.confirm(answer), 400, 'unknown_challenge')
    expect(await other.balances()).toEqual(STARTING_BALANCES)
  })

  it('takes the same body in another spelling, and no other body', async () => {
    const user = await signedInUser(sandbox)
    const body = transferBody()
    const answer = await user.request(body)
    const { destinationAddress } = transferBody()
    for (const change of [
      { sourceAmount: 101 },
      { destinationAddress },
      { destinationCurrencySymbol: 'USDC' },
    ]) {
      expectProblem(await user.confirm({ ...body, ...change, ...answer }), 400, 'request_changed')
      expectProblem(await user.confirm({ ...change, ...answer }), 400, 'request_changed')
    }
    expect(await user.transfers()).toEqual([])
    await user.confirm({
      ...body,
      sourceAmount: '100.00',
      destinationAddress: body.destinationAddress.toLowerCase(),
      ...answer,
    })
    expect(await user.transfers()).toMatchObject([
      { state: 'paid', destinationAddress: body.destinationAddress },
    ])
  })
})
