import { describe, expect, it } from 'vitest'
import { loginReply, PATHS } from '../../protocol/basic.ts'
import { FULL_PATHS } from '../../protocol/full.ts'
import { digest } from '../digest.ts'
import {
  advanceSeconds,
  atOnce,
  exchangesForSuite,
  expectProblem,
  transferBody,
  wrong,
} from '../testing/exchange.ts'

const start = exchangesForSuite()

const basic = ({ username, password }) => `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`

describe('signing in', () => {
  it('takes POST, or GET with HTTP Basic, and never a password in the address', async () => {
    const { guest, client, newLogin } = await start()
    const login = await newLogin()
    for (const { body } of [
      await guest.post(PATHS.login, login),
      await client(basic(login)).get(PATHS.login),
    ]) {
      const me = await client(`Bearer ${loginReply.parse(body).token}`).get(FULL_PATHS.me)
      expect(me.body).toEqual({ userId: body.userId, username: login.username })
    }
    expectProblem(await guest.get(PATHS.login, login), 'wrong_credentials')
  })

  it('sends no code for a wrong password', async () => {
    const { guest, sent, newLogin } = await start({ asks: { login: ['code'] } })
    const reply = await guest.post(PATHS.login, { ...(await newLogin()), password: 'wrong' })
    expectProblem(reply, 'wrong_credentials')
    expect(reply.headers.get('www-authenticate')).toBe('Bearer')
    expect(sent).toEqual([])
  })

  it('goes through several challenges, and gives one token', async () => {
    const { guest, provider, answerTo, newLogin } = await start({ asks: { login: ['code', 'device'] } })
    const login = await newLogin()
    const send = (body) => guest.post(PATHS.login, body)
    const code = answerTo(await send({ ...login, requestId: '', challengeResponse: '' }))
    expect((await send(wrong(code))).body).toMatchObject({ requestId: code.requestId, attemptsLeft: '4' })
    expectProblem(await send({ ...code, username: 'other' }), 'invalid_request')
    const device = await send({ ...login, ...code })
    expect(device.body.challengeType).toBe('approve_on_device')
    expect((await send(code)).body).toEqual(device.body)
    await provider.approve(digest(device.body.requestId))
    const replies = await atOnce(3, () => send(answerTo(device)))
    expect(replies.map(({ body }) => body.userId ?? body.code).sort()).toEqual([
      'challenge_ended',
      'challenge_ended',
      `id-of-${login.username}`,
    ])
    expectProblem(await send(code), 'challenge_ended')
  })

  it('stores no password, code or token', async () => {
    const { guest, database, answerTo, newLogin } = await start({ asks: { login: ['code'] } })
    const login = await newLogin()
    const answer = answerTo(await guest.post(PATHS.login, login))
    const { token } = (await guest.post(PATHS.login, answer)).body
    const stored = JSON.stringify(await database.exec('table gangway_tokens; table gangway_challenges'))
    expect(stored).toContain(login.username)
    for (const secret of [login.password, token, `"${answer.challengeResponse}"`]) {
      expect(stored).not.toContain(secret)
    }
  })
})

describe('a token', () => {
  it('is needed for every other call', async () => {
    const { guest, client } = await start({ depositAddress: () => ({ address: 'a' }) })
    const { logout, cancel, ...reads } = FULL_PATHS
    for (const caller of [guest, client('Bearer made-up')]) {
      for (const path of [PATHS.assets, PATHS.estimate, ...Object.values(reads)]) {
        expectProblem(await caller.get(path), 'invalid_token')
      }
      for (const path of [PATHS.assets, PATHS.estimate, PATHS.transfer, logout, cancel]) {
        expectProblem(await caller.post(path, transferBody()), 'invalid_token')
      }
    }
  })

  it('expires', async () => {
    advanceSeconds(0)
    const user = await (await start({ tokenSeconds: 100 })).newUser()
    advanceSeconds(99)
    expect((await user.get(PATHS.assets)).status).toBe(200)
    advanceSeconds(1)
    expectProblem(await user.get(PATHS.assets), 'invalid_token')
  })

  it('ends alone at logout, and with its user’s others when they are revoked', async () => {
    const { guest, provider, session, newLogin, newUser } = await start()
    const login = await newLogin()
    const [first, second] = await atOnce(2, async () => session((await guest.post(PATHS.login, login)).body))
    const stranger = await newUser()
    const statuses = () =>
      Promise.all([first, second, stranger].map(async (user) => (await user.get(PATHS.assets)).status))
    expect((await first.post(FULL_PATHS.logout)).status).toBe(204)
    expect(await statuses()).toEqual([401, 200, 200])
    await provider.revokeTokens(second.userId)
    expect(await statuses()).toEqual([401, 401, 200])
  })

  it('issued elsewhere moves money only with the right to, and can be logged out', async () => {
    const asked = []
    const exchange = await start({
      asks: { transfer: ['code'] },
      verifyToken(token) {
        asked.push(token)
        return { userId: own.userId, canWithdraw: token === 'writer' }
      },
    })
    const own = await exchange.newUser()
    const [reader, writer] = ['reader', 'writer'].map((token) => exchange.session({ ...own, token }))
    expect((await reader.get(FULL_PATHS.me)).body).toEqual({ userId: own.userId })
    const body = transferBody()
    expectProblem(await reader.send(body, 'key'), 'insufficient_scope')
    const challenge = await writer.send(body, 'key')
    expectProblem(await reader.send(exchange.answerTo(challenge)), 'insufficient_scope')
    expectProblem(await reader.cancel(challenge.body.transferId), 'insufficient_scope')
    await writer.send(exchange.answerTo(challenge))
    expect((await reader.byKey('key')).status).toBe('sent')

    await writer.post(FULL_PATHS.logout)
    await exchange.provider.revokeTokens(own.userId)
    for (const user of [writer, own]) expectProblem(await user.get(PATHS.assets), 'invalid_token')
    expect(asked).not.toContain(own.token)
  })
})

describe('rate limits', () => {
  function expectLimited(reply, seconds, moneyMoved) {
    expectProblem(reply, 'rate_limited', moneyMoved)
    expect(reply.headers.get('retry-after')).toBe(seconds)
  }

  it('count the logins of a name on all replicas, in any case', async () => {
    advanceSeconds(0)
    const [one, other] = await atOnce(2, () => start({ limits: { loginsPerMinute: 2 } }))
    const login = await one.newLogin()
    await one.guest.post(PATHS.login, { ...login, password: 'wrong' })
    await other.guest.post(PATHS.login, { username: login.username.toUpperCase(), password: 'wrong' })
    advanceSeconds(15)
    expectLimited(await one.guest.post(PATHS.login, login), '45')
    expect((await one.guest.post(PATHS.login, await one.newLogin())).status).toBe(200)
    advanceSeconds(45)
    expect((await other.guest.post(PATHS.login, login)).status).toBe(200)
  })

  it('count codes on all replicas, and leave the key and the quote unused', async () => {
    advanceSeconds(0)
    const options = { limits: { challengesPerMinute: 1 }, asks: { transfer: ['code'] }, quoteSeconds: 100 }
    const [one, other] = await atOnce(2, () => start(options))
    const user = await one.newUser()
    const elsewhere = other.session(user)
    const body = transferBody({ asset: (await user.get(FULL_PATHS.routes)).body.routes[0].asset })
    const quoted = { ...body, quoteId: (await user.quote(body)).quoteId }
    await user.send(body)
    expectLimited(await elsewhere.send(quoted, 'key'), '60')
    expect(other.sent).toEqual([])
    advanceSeconds(60)
    expect((await elsewhere.send(quoted, 'key')).body.challengeType).toBe('6_digit_code')
  })

  it('count a user’s requests, and promise nothing about a key that they did not look up', async () => {
    advanceSeconds(0)
    const { newUser } = await start({ limits: { requestsPerMinute: 1 } })
    const [user, other] = await atOnce(2, () => newUser())
    const body = transferBody()
    await user.send(body, 'key')
    expectLimited(await user.get(PATHS.assets), '60')
    expectLimited(await user.send(body, 'key'), '60', 'unknown')
    expect((await other.get(PATHS.assets)).status).toBe(200)
    advanceSeconds(60)
    expect((await user.send(body, 'key')).body.status).toBe('sent')
  })
})
