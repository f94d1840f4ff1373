import { afterEach, beforeEach, describe, expect, it } from 'vitest'
import { startBroker } from './testing/broker.ts'
import { failureOf } from './testing/failure.ts'
import { createWallet, patched } from './testing/wallet.ts'

let broker
let wallet
beforeEach(async () => {
  broker = await startBroker()
})
afterEach(() => broker.stop())

describe.each(['redirect', 'polling'])('by %s', (flow) => {
  beforeEach(() => {
    wallet = createWallet(broker.methods[flow])
  })

  it('gives a session, which cannot be refreshed', async () => {
    const tokens = await wallet.signIn('account-3')
    expect(tokens).toMatchObject({ userId: 'account-3', canWithdraw: true })
    expect(await broker.verifyToken(tokens.token)).toEqual({ subject: 'account-3', canWithdraw: true })
    expect(await failureOf(wallet.refresh(tokens))).toMatch(/^signed_out: /)
  })

  it('ends on a denial', async () => {
    expect(await failureOf(wallet.deny())).toMatch(/^refused: .*denied/)
  })

  it('names a provider that is not enabled', async () => {
    const other = createWallet({ ...broker.methods[flow], provider: 'a/b?c' })
    expect(await failureOf(other.start())).toMatch(/^refused: .*not enabled sign-in with “a\/b\?c”/)
    broker.faults.authorizeError = 'ProviderNotFoundError'
    expect(await failureOf(wallet.start())).toMatch(/^refused: .*not enabled/)
  })

  it('opens no address that is not https', async () => {
    wallet.overrides.set('/auth/authorize/coinbase', patched({ redirectUrl: 'http://plain.invalid/' }))
    expect(await failureOf(wallet.start())).toMatch(/^bad_reply: .*https/)
  })

  it('can be finished after the broker was down', async () => {
    const step = await wallet.start()
    const response = await wallet.act(step, 'account-1')
    broker.faults.down = true
    expect(await failureOf(wallet.answer(step, response))).toMatch(/^bad_reply: .*HTTP 503/)
    broker.faults.down = false
    expect((await wallet.answer(step, response)).done).toBe(true)
  })
})

describe('the callback', () => {
  beforeEach(() => {
    wallet = createWallet({ ...broker.methods.redirect, url: `${broker.url}/` })
  })

  it('is the address to capture', async () => {
    const { prompt } = (await wallet.start()).challenge
    expect(prompt).toMatchObject({ type: 'redirect', captureUrl: `${broker.url}/auth/callback/coinbase` })
  })

  it('gives the user’s name and the session’s end', async () => {
    wallet.overrides.set('/auth/callback/coinbase', patched({ expiresAt: '2026-06-14T10:00:00.000Z' }))
    expect(await wallet.signIn()).toMatchObject({
      username: 'account-1@example.com',
      expiresAt: Date.UTC(2026, 5, 14, 10),
    })
  })

  it('is not called with a wrong state', async () => {
    broker.faults.wrongState = true
    expect(await failureOf(wallet.signIn())).toMatch(/^refused: .*“state”/)
    expect(wallet.sent).toHaveLength(1)
  })

  it.each([
    ['OAuthStateInvalidError', /^refused: .*does not recognise this sign-in/],
    ['ProviderAuthError', /^refused: .*rejected the code/],
    ['ProviderNotFoundError', /^refused: .*not enabled/],
  ])('ends the attempt with %s', async (error, expected) => {
    broker.faults.callbackError = error
    expect(await failureOf(wallet.signIn())).toMatch(expected)
  })

  it('must give a token that fits a header', async () => {
    wallet.overrides.set('/auth/callback/coinbase', patched({ token: 'two words' }))
    expect(await failureOf(wallet.signIn())).toMatch(/^bad_reply: /)
  })
})

describe('polling', () => {
  beforeEach(() => {
    wallet = createWallet(broker.methods.polling)
  })

  it('leaves at least two seconds between requests', async () => {
    let step = await wallet.start()
    expect(step.challenge.prompt).toMatchObject({ type: 'approval', pollSeconds: 3 })
    const counts = []
    for (const wait of [0, 1999, 1, 0, 3000]) {
      wallet.advance(wait)
      step = await wallet.poll(step)
      counts.push(wallet.sent.length - 1)
    }
    expect(counts).toEqual([0, 0, 1, 1, 2])
  })

  it('does not take the end of the sign-in window for the end of the token', async () => {
    expect(await wallet.signIn()).not.toHaveProperty('expiresAt')
  })

  it.each([
    [{ pollStatus: 'failed' }, /^refused: .*“Authorization was rejected.”/],
    [{ pollStatus: 'expired' }, /^refused: .*expired before/],
    [{ pollError: 'ProviderAuthError' }, /^refused: .*returned an error/],
  ])('ends on %o', async (faults, expected) => {
    Object.assign(broker.faults, faults)
    expect(await failureOf(wallet.signIn())).toMatch(expected)
  })

  it.each([
    [{ id: 'other' }, /^refused: .*another sign-in/],
    [{ provider: 'other' }, /^refused: .*another sign-in/],
    [{ sessionToken: null }, /^bad_reply: /],
    [{ status: 'unheard-of' }, /^bad_reply: /],
  ])('takes no token from a reply with %o', async (fields, expected) => {
    const step = await wallet.start()
    await wallet.act(step, 'account-1')
    wallet.overrides.set(`/auth/oauth/${step.challenge.resume.state}`, patched(fields))
    expect(await failureOf(wallet.poll(step))).toMatch(expected)
  })

  it('gives up on a sign-in that is pending after an hour', async () => {
    const step = await wallet.start()
    wallet.advance(3_600_000)
    expect(await failureOf(wallet.poll(step))).toMatch(/^refused: .*expired before/)
  })
})
