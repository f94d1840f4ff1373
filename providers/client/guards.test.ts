// What a careless or hostile provider must not get the wallet to keep, show or open.
import { describe, expect, it } from 'vitest'
import { trialSession } from '../exchanges/connector.ts'
import { basicProfile, createConnector, discover } from './index.ts'
import { safeAddress } from './oauth/addresses.ts'
import { refreshTokens } from './oauth/index.ts'

const AT = 'https://exchange.invalid'
const FULL = { ...basicProfile(AT), retentionHours: 24, features: ['logout'] }
const TOKEN = `secret-${'0123456789'.repeat(40)}`
const session = () => trialSession({ token: TOKEN, userId: 'u', scheme: 'Bearer' })
const RECORD = {
  ...{ transferId: 't', status: 'held', createdAt: '2030-01-01T00:00:00Z', cancellable: false },
  ...{ accountId: 'a', sourceAmount: 1, destinationAddress: '0x1' },
  ...{ sourceCurrencySymbol: 'CAD', destinationCurrencySymbol: 'ETH' },
}
const CHALLENGE = { requestId: 'r', challengeMessage: 'Go on.', expiresAt: '2030-01-01T00:00:00Z' }

/** Answers in memory: no request leaves the test. */
const answering =
  (body, status = 200) =>
  async (request) => ({
    status,
    headers: new Headers(),
    text: JSON.stringify(typeof body === 'function' ? body(request) : body),
  })

const full = (body, status) => createConnector(FULL, { http: answering(body, status) })
const statusOf = (record) => full({ ...RECORD, ...record }).status(session(), { key: 'k' })

describe('a secret that the server quotes back', () => {
  it.each([
    [400, { detail: `Bad: ${TOKEN}` }],
    [500, { error: { message: `Bad: ${TOKEN}` } }],
    [200, { error: `Bad: ${TOKEN}` }],
  ])('is cut from an error with status %i', async (status, body) => {
    await expect(full(body, status).holdings(session())).rejects.toThrow('“Bad: …”')
  })

  it('is cut from a reason and a challenge, which are stored unencrypted', async () => {
    expect((await statusOf({ reason: `Bad: ${TOKEN}` })).value.reason).toBe('Bad: …')
    const challenge = { ...CHALLENGE, challengeMessage: `For ${TOKEN}` }
    expect((await statusOf({ status: 'waiting_for_user', challenge })).challenge.prompt.message).toBe('For …')
  })

  it('is cut when it is a password', async () => {
    const fields = { username: 'zoë', password: 'correct "horse"' }
    const signIn = full({ message: `Not ${fields.password}` }, 401).signIn({ option: 0, fields })
    await expect(signIn).rejects.toThrow('“Not …”')
  })

  it.each([
    [{ type: 'oauth2', issuer: AT }, 'refresh-secret'],
    [{ type: 'venture', authorizationUrl: AT }, 'refresh-secret client-secret'],
  ])('is cut from the errors of %j', async (method, quoted) => {
    const server = { issuer: AT, token_endpoint: AT, authorization_response_iss_parameter_supported: false }
    const client = { clientId: 'id', clientSecret: 'client-secret', tokenUrl: AT, server }
    const http = answering({ error_description: quoted }, 500)
    const refresh = refreshTokens(method, { refreshToken: 'refresh-secret', client }, { http, now: () => 0 })
    await expect(refresh).rejects.toThrow(/“…( …)?”/)
  })
})

describe('an address on this computer', () => {
  const page = (url) => ({ ...CHALLENGE, challengeType: 'hosted_page', url })

  it('is not offered as the page of a provider on the internet', async () => {
    const challenge = page('http://127.0.0.1:1/')
    await expect(full(challenge).holdings(session())).rejects.toMatchObject({ code: 'bad_reply' })
    await expect(statusOf({ status: 'waiting_for_user', challenge })).rejects.toMatchObject({
      code: 'bad_reply',
    })
    expect((await full(page(`${AT}/`)).holdings(session())).challenge.prompt.url).toBe(`${AT}/`)
  })

  it('is no endpoint for an issuer on the internet, under https either', () => {
    expect(() => safeAddress('https://localhost:1/token', AT)).toThrow('did not use it')
  })
})

it('takes no id that could not be put in a URL, and shows no hash as it came', async () => {
  await expect(statusOf({ transferId: '\ud800' })).rejects.toMatchObject({ code: 'bad_reply' })
  expect((await statusOf({ transactionHash: '0x1\u202E2' })).value.hash).toBe('0x12')
})

describe('a list', () => {
  const ROUTE = {
    ...{ sourceCurrencySymbol: 'CAD', destinationCurrencySymbol: 'ETH', asset: 'eip155:1/slip44:60' },
    ...{ minimum: 1, precision: 2, networkFee: 0, tag: 'none' },
  }
  const DOCUMENT = { name: 'Bank', apiUrl: AT, signInMethods: [{ type: 'password' }], features: [] }
  const routes = (list) => full({ routes: list }).routes(session())
  const found = (fields) => discover(AT, answering({ ...DOCUMENT, ...fields }))

  it.each([
    ['balances', 2000, {}, (assets) => full({ assets }).holdings(session())],
    ['routes', 5000, ROUTE, routes],
    ['allowed addresses', 1000, '0x1', (allowedAddresses) => routes([{ ...ROUTE, allowedAddresses }])],
    ['sign-in methods', 10, { type: 'password' }, (signInMethods) => found({ signInMethods })],
    ['features', 50, 'history', (features) => found({ features })],
  ])('of %s has at most %i', async (_name, most, item, read) => {
    await read(Array(most).fill(item))
    await expect(read(Array(most + 1).fill(item))).rejects.toMatchObject({ code: 'bad_reply' })
  })
})

it.each([
  [0, 1],
  [999, 60],
])('polls a challenge that asks for %i seconds every %i', async (asked, seconds) => {
  const challenge = { ...CHALLENGE, challengeType: 'approve_on_device', pollSeconds: asked }
  expect((await full(challenge).holdings(session())).challenge.prompt.pollSeconds).toBe(seconds)
})

it('shows 300 characters of a provider’s words, and takes a token of at most 8,192', async () => {
  await expect(full({ detail: 'x'.repeat(400) }, 400).holdings(session())).rejects.toThrow(/“x{299}…”/)
  const fields = { username: 'u', password: 'p' }
  const signIn = full({ token: 'x'.repeat(8193), userId: 'u' }).signIn({ option: 0, fields })
  await expect(signIn).rejects.toMatchObject({ code: 'bad_reply' })
})

it('leaves an issuer’s old tokens alone when new ones may share their grant', async () => {
  const urls = []
  const connector = full(({ url }) => urls.push(url))
  const granted = (token) => ({ token, method: { type: 'oauth2' }, tokens: { token } })
  await connector.signOut(trialSession(granted('old')), granted('new'))
  await connector.signOut(trialSession({ token: 'same' }), { token: 'same' })
  expect(urls).toEqual([])
  await connector.signOut(trialSession(granted('old')), { token: 'by password' })
  expect(urls).toEqual([`${AT}/api/v1/logout`])
})

it('waits an hour at most, whatever `Retry-After` says', async () => {
  const http = async () => ({ status: 429, headers: new Headers({ 'retry-after': '999999' }), text: '' })
  await expect(createConnector(FULL, { http }).holdings(session())).rejects.toMatchObject({
    code: 'rate_limited',
    retryAfterMs: 3_600_000,
  })
})
