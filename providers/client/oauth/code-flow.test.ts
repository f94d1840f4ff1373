import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { failureOf } from './testing/failure.ts'
import { startOidc } from './testing/oidc.ts'
import { clearFaults, createWallet, patched, REDIRECT_URI } from './testing/wallet.ts'

const METADATA = '/.well-known/openid-configuration'

let oidc
beforeAll(async () => {
  oidc = await startOidc({ redirectUri: REDIRECT_URI, accessTokenSeconds: 300 })
})
afterEach(() => clearFaults(oidc))
afterAll(() => oidc.stop())

const newWallet = (canWithdraw = true) => createWallet(oidc.methods.oauth2, { canWithdraw })
const queryOf = (step) => Object.fromEntries(new URL(step.challenge.prompt.url).searchParams)

describe('signing in', () => {
  it('gives working tokens, as plain JSON', async () => {
    const wallet = newWallet()
    const tokens = await wallet.signIn('account-7')
    expect(tokens).toMatchObject({
      canWithdraw: true,
      userId: 'account-7',
      username: 'account-7',
      refreshToken: expect.any(String),
      expiresAt: wallet.now() + 300_000,
    })
    expect(JSON.parse(JSON.stringify(tokens))).toStrictEqual(tokens)
    expect(await oidc.verifyToken(tokens.token)).toEqual({ subject: 'account-7', canWithdraw: true })
    expect(wallet.sent.map(({ timeoutMs }) => timeoutMs)).toEqual([20_000, 20_000])
  })

  it('makes a new state and verifier each time, and keeps the verifier out of the prompt', async () => {
    const [first, second] = [await newWallet().start(), await newWallet().start()]
    expect(queryOf(first)).toMatchObject({ code_challenge_method: 'S256', prompt: 'consent' })
    expect(queryOf(first).state).not.toBe(queryOf(second).state)
    expect(queryOf(first).code_challenge).not.toBe(queryOf(second).code_challenge)
    expect(JSON.stringify(first.challenge.prompt)).not.toContain(first.challenge.resume.verifier)
  })

  it('asks only to read unless the user allows more', async () => {
    const wallet = newWallet(false)
    expect(queryOf(await wallet.start()).scope).toBe('openid profile assets:read offline_access')
    const tokens = await wallet.signIn()
    expect(tokens.canWithdraw).toBe(false)
    expect(await oidc.verifyToken(tokens.token)).toMatchObject({ canWithdraw: false })
  })

  it('reports a scope that was asked for and withheld', async () => {
    oidc.faults.withholdWithdraw = true
    expect((await newWallet().signIn()).canWithdraw).toBe(false)
  })

  it.each([true, false])(
    'takes a reply with no scope as granting what was asked (%s)',
    async (canWithdraw) => {
      const wallet = newWallet(canWithdraw)
      wallet.overrides.set('/token', patched({ scope: undefined }))
      expect((await wallet.signIn()).canWithdraw).toBe(canWithdraw)
    },
  )

  it('works without openid, through a refresh', async () => {
    const scopes = { read: 'assets:read', withdraw: 'assets:withdraw' }
    const wallet = createWallet({ ...oidc.methods.oauth2, scopes })
    const tokens = await wallet.refresh(await wallet.signIn())
    expect(tokens).not.toHaveProperty('userId')
    expect(await oidc.verifyToken(tokens.token)).toEqual({ subject: 'account-1', canWithdraw: true })
  })

  it('leaves out offline_access where the issuer does not list it', async () => {
    const wallet = newWallet()
    wallet.overrides.set(METADATA, patched({ scopes_supported: undefined }))
    expect(queryOf(await wallet.start())).not.toHaveProperty('prompt')
    const tokens = await wallet.signIn()
    expect(tokens).not.toHaveProperty('refreshToken')
    expect(tokens.expiresAt).toBe(wallet.now() + 300_000)
  })

  it('asks again without offline_access when the client may not have it', async ({ onTestFinished }) => {
    const strict = await startOidc({ redirectUri: REDIRECT_URI, allowsOfflineAccess: false })
    onTestFinished(strict.stop)
    const wallet = createWallet(strict.methods.oauth2)
    const first = await wallet.start()
    const second = await wallet.answer(first, await wallet.act(first, 'account-1'))
    const { value } = await wallet.answer(second, await wallet.act(second, 'account-1'))
    expect(await strict.verifyToken(value.token)).toEqual({ subject: 'account-1', canWithdraw: true })
  })

  it('can be finished after the server was down', async () => {
    const wallet = newWallet()
    const step = await wallet.start()
    const finalUrl = await wallet.act(step, 'account-1')
    oidc.faults.down = true
    expect(await failureOf(wallet.answer(step, finalUrl))).toMatch(/^bad_reply: .*HTTP 503/)
    oidc.faults.down = false
    expect((await wallet.answer(step, finalUrl)).done).toBe(true)
  })
})

describe('refusals', () => {
  it('ends on a denial', async () => {
    expect(await failureOf(newWallet().deny())).toMatch(/^refused: The sign-in was denied/)
  })

  it.each([
    ['unauthorized_client', /does not let Gangway/],
    ['unsupported_response_type', /does not let Gangway/],
    ['invalid_request', /\(invalid_request\)/],
    ['server_error', /Try again later/],
    ['temporarily_unavailable', /Try again later/],
  ])('ends on %s', async (error, sentence) => {
    oidc.faults.authorizationError = error
    const failure = await failureOf(newWallet().signIn())
    expect(failure).toMatch(/^refused: /)
    expect(failure).toMatch(sentence)
  })

  it('falls back from invalid_scope once only', async () => {
    oidc.faults.authorizationError = 'invalid_scope'
    const wallet = newWallet()
    const first = await wallet.start()
    const second = await wallet.answer(first, await wallet.act(first, 'account-1'))
    const last = wallet.answer(second, await wallet.act(second, 'account-1'))
    expect(await failureOf(last)).toMatch(/^refused: .*permissions/)
  })

  it.each([
    ['wrongState', /^refused: .*“state”/],
    ['wrongIssuer', /^refused: .*issuer/],
  ])('refuses %s before any request', async (fault, expected) => {
    oidc.faults[fault] = true
    const wallet = newWallet()
    expect(await failureOf(wallet.signIn())).toMatch(expected)
    expect(wallet.sent.map(({ url }) => new URL(url).pathname)).toEqual([METADATA])
  })

  it.each([
    ['no state', (url) => url.replace('state=', 'other='), /“state”/],
    ['two states', (url) => `${url}&state=other`, /“state”/],
    ['no issuer', (url) => url.replace('iss=', 'other='), /issuer/],
    ['no code', (url) => url.replace('code=', 'other='), /usable code/],
    ['two codes', (url) => `${url}&code=other`, /usable code/],
    ['another path', (url) => url.replace('/callback', '/callback2'), /unexpected address/],
    ['no address', () => 'poll', /unexpected address/],
  ])('refuses an ending with %s', async (_name, spoil, sentence) => {
    const wallet = newWallet()
    const step = await wallet.start()
    const failure = await failureOf(wallet.answer(step, spoil(await wallet.act(step, 'account-1'))))
    expect(failure).toMatch(/^refused: /)
    expect(failure).toMatch(sentence)
    expect(wallet.sent).toHaveLength(1)
  })

  it('cannot use a code with another verifier, or twice', async () => {
    const wallet = newWallet()
    const step = await wallet.start()
    const finalUrl = await wallet.act(step, 'account-1')
    const other = { challenge: { resume: { ...step.challenge.resume, verifier: 'v'.repeat(43) } } }
    expect(await failureOf(wallet.answer(other, finalUrl))).toMatch(/^refused: .*code/)
    expect((await wallet.answer(step, finalUrl)).done).toBe(true)
    expect(await failureOf(wallet.answer(step, finalUrl))).toMatch(/^refused: .*code/)
  })

  it('cleans and bounds the server’s words', async () => {
    const wallet = newWallet()
    const body = { error: 'odd\u202e', error_description: `one\ntwo\u202e${'x'.repeat(5000)}` }
    wallet.overrides.set('/token', () => ({ status: 400, body }))
    expect(await failureOf(wallet.signIn())).toMatch(/\(odd\).*“one twox{192}…”$/)
  })

  it('ends when what was kept of the attempt is damaged', async () => {
    const failure = await failureOf(newWallet().answer({ challenge: { resume: {} } }, REDIRECT_URI))
    expect(failure).toMatch(/^refused: .*cannot be continued/)
  })
})

describe('the token reply', () => {
  it.each([
    { access_token: 'two words' },
    { access_token: undefined },
    { refresh_token: 'line\nbreak' },
    { token_type: 'DPoP' },
    { id_token: 'not.a.token' },
  ])('is unusable with %o', async (fields) => {
    const wallet = newWallet()
    wallet.overrides.set('/token', patched(fields))
    expect(await failureOf(wallet.signIn())).toMatch(/^bad_reply: /)
  })

  it('may write "no value" as null, an empty string or 0', async () => {
    const wallet = newWallet()
    wallet.overrides.set('/token', patched({ refresh_token: null, id_token: '', expires_in: 0 }))
    expect(Object.keys(await wallet.signIn()).sort()).toEqual(['canWithdraw', 'client', 'token'])
  })
})

describe('the issuer’s metadata', () => {
  it('is found at the address of RFC 8414 too', async () => {
    const metadata = await (await fetch(`${oidc.url}${METADATA}`)).json()
    const issuer = `${oidc.url}/tenant`
    const wallet = createWallet({ ...oidc.methods.oauth2, issuer })
    wallet.overrides.set('/.well-known/oauth-authorization-server/tenant', () => ({
      body: { ...metadata, issuer },
    }))
    expect((await wallet.start()).challenge.prompt.url).toContain(`${oidc.url}/auth?`)
  })

  it.each([
    [{ issuer: 'https://other.invalid' }, /^bad_reply: .*another issuer/],
    [{ issuer: 'no address' }, /^bad_reply: .*no sign-in settings/],
    [{ code_challenge_methods_supported: ['plain'] }, /^refused: .*PKCE/],
    [{ authorization_endpoint: undefined }, /^refused: .*does not offer/],
    [{ authorization_endpoint: 'javascript:void(0)' }, /^bad_reply: .*https/],
    [{ token_endpoint: 'http://plain.invalid/token' }, /^bad_reply: .*https/],
    [{ revocation_endpoint: 'https://name:word@other.invalid/' }, /^bad_reply: .*https/],
  ])('is rejected with %o', async (fields, expected) => {
    const wallet = newWallet()
    wallet.overrides.set(METADATA, patched(fields))
    expect(await failureOf(wallet.start())).toMatch(expected)
  })

  it('may not lead from a remote issuer to this computer', async () => {
    const metadata = await (await fetch(`${oidc.url}${METADATA}`)).json()
    const issuer = 'https://issuer.invalid'
    const wallet = createWallet({ ...oidc.methods.oauth2, issuer })
    wallet.overrides.set(METADATA, () => ({ body: { ...metadata, issuer } }))
    expect(await failureOf(wallet.start())).toMatch(/^bad_reply: .*https/)
  })
})
