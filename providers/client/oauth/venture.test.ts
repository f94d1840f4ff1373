import { afterEach, beforeEach, expect, it } from 'vitest'
import { failureOf } from './testing/failure.ts'
import { startVenture } from './testing/venture.ts'
import { createWallet, patched, REDIRECT_URI } from './testing/wallet.ts'

const TOKEN_PATH = '/v2/core/oauth/token'

let venture
beforeEach(async () => {
  venture = await startVenture()
})
afterEach(() => venture.stop())

function newWallet(choices = {}) {
  const { method, clientId, clientSecret } = venture
  return createWallet(method, { canWithdraw: true, clientId, clientSecret, ...choices })
}

it('sends exactly what the document shows, and keeps the secret out of the challenge', async () => {
  const wallet = newWallet()
  const step = await wallet.start()
  const { state, ...query } = Object.fromEntries(new URL(step.challenge.prompt.url).searchParams)
  expect(query).toEqual({ client_id: 'client1234', redirect_uri: REDIRECT_URI, scope: 'full' })
  expect(JSON.stringify(step)).not.toContain(venture.clientSecret)
  const finalUrl = await wallet.act(step, 'account-1')
  await wallet.answer(step, finalUrl)
  expect(wallet.sent).toMatchObject([
    { method: 'POST', url: `${venture.url}${TOKEN_PATH}?grant_type=authorization_code`, timeoutMs: 20_000 },
  ])
  const code = new URL(finalUrl).searchParams.get('code')
  expect(JSON.parse(wallet.sent[0].body)).toEqual({
    client_id: 'client1234',
    client_secret: 'client1234secret',
    code,
    state,
  })
})

it.each([true, false])('signs in and refreshes with canWithdraw %s', async (canWithdraw) => {
  const wallet = newWallet({ canWithdraw })
  const tokens = await wallet.signIn()
  venture.expireAccessTokens()
  const renewed = await wallet.refresh(tokens)
  expect(renewed.refreshToken).not.toBe(tokens.refreshToken)
  expect([tokens.canWithdraw, renewed.canWithdraw]).toEqual([canWithdraw, canWithdraw])
  expect(await venture.verifyToken(renewed.token)).toEqual({ subject: 'account-1', canWithdraw })
})

it('believes a narrower scope in the reply', async () => {
  const wallet = newWallet()
  wallet.overrides.set(TOKEN_PATH, patched({ scope: 'basic' }))
  expect((await wallet.signIn()).canWithdraw).toBe(false)
})

it('takes a secret as it is pasted', async () => {
  const tokens = await newWallet({ clientSecret: ` ${venture.clientSecret}\n` }).signIn()
  expect(await venture.verifyToken(tokens.token)).toBeDefined()
})

it.each([
  [{ clientId: undefined }, /^invalid_input: Enter the client id/],
  [{ clientSecret: ' ' }, /^invalid_input: Enter the client secret/],
  [{ clientSecret: 'x'.repeat(1025) }, /^invalid_input: .*at most/],
])('does not start with a missing or oversized id or secret (%#)', async (choices, expected) => {
  expect(await failureOf(newWallet(choices).start())).toMatch(expected)
})

it('names a wrong secret', async () => {
  expect(await failureOf(newWallet({ clientSecret: 'wrong' }).signIn())).toMatch(/^refused: .*id or secret/)
})

it('ends on a denial, and on a code that is not accepted', async () => {
  expect(await failureOf(newWallet().deny())).toMatch(/^refused: The sign-in was denied/)
  venture.faults.tokenError = 'invalid_grant'
  expect(await failureOf(newWallet().signIn())).toMatch(/^refused: .*sign-in code/)
})

it('refuses a wrong state before any request', async () => {
  venture.faults.wrongState = true
  const wallet = newWallet()
  expect(await failureOf(wallet.signIn())).toMatch(/^refused: .*“state”/)
  expect(wallet.sent).toEqual([])
})

it('refuses a code that another issuer made', async () => {
  const wallet = newWallet()
  const step = await wallet.start()
  const finalUrl = await wallet.act(step, 'account-1')
  const foreign = wallet.answer(step, `${finalUrl}&iss=https://other.invalid`)
  expect(await failureOf(foreign)).toMatch(/^refused: .*issuer/)
  expect(wallet.sent).toEqual([])
  expect((await wallet.answer(step, `${finalUrl}&iss=${venture.url}`)).done).toBe(true)
})

it('does not send a remote provider’s secret to this computer', async () => {
  const method = { ...venture.method, authorizationUrl: 'https://accounts.invalid/authorize' }
  const wallet = createWallet(method, { canWithdraw: true, clientId: 'id', clientSecret: 'secret' })
  expect(await failureOf(wallet.start())).toMatch(/^bad_reply: .*https/)
})

it('is signed out by a refused refresh, but not by a server that is down or by a proxy', async () => {
  const wallet = newWallet()
  const tokens = await wallet.signIn()
  venture.faults.noRefresh = true
  expect(await failureOf(wallet.refresh(tokens))).toMatch(/^signed_out: /)
  venture.faults.down = true
  expect(await failureOf(wallet.refresh(tokens))).toMatch(/^bad_reply: /)
  wallet.overrides.set(TOKEN_PATH, () => ({ status: 403, body: '<h1>Blocked</h1>' }))
  expect(await failureOf(wallet.refresh(tokens))).toMatch(/^bad_reply: /)
})

it('has no call to revoke with', async () => {
  const wallet = newWallet()
  await wallet.revoke(await wallet.signIn())
  expect(wallet.sent).toHaveLength(1)
})
