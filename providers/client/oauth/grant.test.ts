import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { GangwayError } from '../../../src/core/errors.ts'
import { failureOf } from './testing/failure.ts'
import { startOidc } from './testing/oidc.ts'
import { clearFaults, createWallet, patched, REDIRECT_URI } from './testing/wallet.ts'

let oidc
beforeAll(async () => {
  oidc = await startOidc({ redirectUri: REDIRECT_URI })
})
afterEach(() => clearFaults(oidc))
afterAll(() => oidc.stop())

async function signedIn() {
  const wallet = createWallet(oidc.methods.oauth2)
  return { wallet, tokens: await wallet.signIn() }
}

describe('refreshing', () => {
  it('replaces an expired token in one request, and keeps the rotated refresh token', async () => {
    const { wallet, tokens } = await signedIn()
    oidc.expireAccessTokens()
    expect(await oidc.verifyToken(tokens.token)).toBeUndefined()
    wallet.advance(60_000)
    const logged = oidc.requests.length
    const renewed = await wallet.refresh(tokens)
    expect(oidc.requests.slice(logged)).toEqual([
      { method: 'POST', path: '/token', grantType: 'refresh_token', status: 200 },
    ])
    expect(renewed.refreshToken).not.toBe(tokens.refreshToken)
    expect(renewed).toMatchObject({
      userId: 'account-1',
      canWithdraw: true,
      expiresAt: wallet.now() + 3_600_000,
    })
    expect(await oidc.verifyToken((await wallet.refresh(renewed)).token)).toBeDefined()
  })

  it('is signed out by the reuse of a rotated token, which ends the whole grant', async () => {
    const { wallet, tokens } = await signedIn()
    const renewed = await wallet.refresh(tokens)
    expect(await failureOf(wallet.refresh(tokens))).toMatch(/^signed_out: /)
    expect(await failureOf(wallet.refresh(renewed))).toMatch(/^signed_out: /)
    expect(await oidc.verifyToken(renewed.token)).toBeUndefined()
  })

  it('is signed out when the provider has ended the grant', async () => {
    const { wallet, tokens } = await signedIn()
    oidc.endGrants()
    expect(await failureOf(wallet.refresh(tokens))).toMatch(/^signed_out: /)
  })

  it('is signed out, with no request, when there is no refresh token', async () => {
    const { wallet, tokens } = await signedIn()
    wallet.sent.length = 0
    expect(await failureOf(wallet.refresh({ ...tokens, refreshToken: undefined }))).toMatch(/^signed_out: /)
    expect(wallet.sent).toEqual([])
  })

  it('keeps the refresh token and the scope, but not the expiry, when the reply has none', async () => {
    const { wallet, tokens } = await signedIn()
    wallet.overrides.set('/token', () => ({ body: { access_token: 'new', token_type: 'bearer' } }))
    expect(await wallet.refresh(tokens)).toEqual({ ...tokens, token: 'new', expiresAt: undefined })
  })

  it('notices a narrower scope, and does not lose the rotated token to a faulty ID token', async () => {
    const { wallet, tokens } = await signedIn()
    wallet.overrides.set('/token', patched({ scope: 'assets:read', id_token: 'faulty' }))
    const renewed = await wallet.refresh(tokens)
    expect(renewed.canWithdraw).toBe(false)
    expect(renewed.refreshToken).not.toBe(tokens.refreshToken)
  })

  it.each([
    ['bad_reply', { status: 503, body: '<h1>Down</h1>' }],
    ['bad_reply', { status: 500, body: { error: 'invalid_grant' } }],
    ['bad_reply', { status: 401, body: '<h1>Proxy</h1>' }],
    ['bad_reply', { status: 200, body: '<h1>Hotel Wi-Fi</h1>' }],
    ['bad_reply', { status: 400, body: { error: 'temporarily_unavailable' } }],
    ['rate_limited', { status: 429, body: '' }],
    ['refused', { status: 400, body: { error: 'invalid_request' } }],
    ['signed_out', { status: 401, body: { error: 'invalid_client' } }],
    ['signed_out', { status: 200, body: { error: 'invalid_grant' } }],
  ])('fails with %s on %j', async (code, reply) => {
    const { wallet, tokens } = await signedIn()
    wallet.overrides.set('/token', () => reply)
    await expect(wallet.refresh(tokens)).rejects.toMatchObject({ code })
  })

  it('stays signed in while no reply comes', async () => {
    const { wallet, tokens } = await signedIn()
    wallet.overrides.set('/token', () => Promise.reject(new GangwayError('unreachable', 'No answer.')))
    expect(await failureOf(wallet.refresh(tokens))).toMatch(/^unreachable: /)
    wallet.overrides.clear()
    expect(await oidc.verifyToken((await wallet.refresh(tokens)).token)).toBeDefined()
  })

  it('passes on how long the server wants us to wait', async () => {
    const { wallet, tokens } = await signedIn()
    wallet.overrides.set('/token', () => ({ status: 429, headers: { 'retry-after': '7' }, body: '' }))
    await expect(wallet.refresh(tokens)).rejects.toMatchObject({ retryAfterMs: 7000 })
  })

  it('goes to the issuer of the tokens, even if the provider now names another', async () => {
    const { tokens } = await signedIn()
    const moved = createWallet({ ...oidc.methods.oauth2, issuer: `${oidc.url}/moved`, clientId: 'other' })
    expect(await oidc.verifyToken((await moved.refresh(tokens)).token)).toBeDefined()
  })
})

describe('revoking', () => {
  it('ends both tokens, and can be repeated', async () => {
    const { wallet, tokens } = await signedIn()
    await wallet.revoke(tokens)
    await wallet.revoke(tokens)
    expect(await oidc.verifyToken(tokens.token)).toBeUndefined()
    expect(await failureOf(wallet.refresh(tokens))).toMatch(/^signed_out: /)
  })

  it('ends an access token that has no refresh token', async () => {
    const { wallet, tokens } = await signedIn()
    await wallet.revoke({ ...tokens, refreshToken: undefined })
    expect(await oidc.verifyToken(tokens.token)).toBeUndefined()
  })

  it('makes no request to an issuer that cannot revoke', async () => {
    const wallet = createWallet(oidc.methods.oauth2)
    wallet.overrides.set('/.well-known/openid-configuration', patched({ revocation_endpoint: undefined }))
    await wallet.revoke(await wallet.signIn())
    expect(wallet.sent).toHaveLength(2)
  })

  it('fails when the server is down, but not for a kind of token that it does not revoke', async () => {
    const { wallet, tokens } = await signedIn()
    oidc.faults.down = true
    expect(await failureOf(wallet.revoke(tokens))).toMatch(/^bad_reply: /)
    wallet.overrides.set('/token/revocation', () => ({
      status: 400,
      body: { error: 'unsupported_token_type' },
    }))
    await expect(wallet.revoke(tokens)).resolves.toBeUndefined()
  })
})
