import { expect, it } from 'vitest'
import { basicProfile, createConnector, discover } from './index.ts'

const URL = 'https://exchange.example'
const DOCUMENT = {
  name: 'Example\nExchange',
  apiUrl: 'https://api.exchange.example/',
  signInMethods: [{ type: 'passkey' }, { type: 'password' }],
  features: ['routes', 'quotes', 'idempotency', 'status', 'deposit-address', 'something-new'],
  idempotencyRetentionHours: 24,
}

/** Answers in memory: no request leaves the test. */
const answering =
  (body, status = 200) =>
  async () => ({
    status,
    headers: new Headers(),
    text: typeof body === 'string' ? body : JSON.stringify(body),
  })

it('finds a full provider, and passes over what it does not know', async () => {
  const profile = await discover(URL, answering(DOCUMENT))
  expect(profile.name).toBe('Example Exchange')
  expect(createConnector(profile, {})).toMatchObject({
    capabilities: { deduplicatesForMs: 86_400_000, namesNetwork: true },
    signInOptions: [{ kind: 'password', host: 'api.exchange.example' }],
    cancel: undefined,
  })
})

it.each([{ features: ['routes', 'quotes', 'status'] }, { idempotencyRetentionHours: null }])(
  'never resends to a provider with %j',
  async (change) => {
    const { capabilities } = createConnector(await discover(URL, answering({ ...DOCUMENT, ...change })), {})
    expect(capabilities).toEqual({ namesNetwork: false })
  },
)

it.each([
  ['', 404],
  ['<html>', 200],
  [{ error: 'Unauthorized' }, 401],
  ['', 500],
])('takes %j with status %i for a basic provider', async (body, status) => {
  expect(await discover(URL, answering(body, status))).toEqual(basicProfile(URL))
})

it('does not downgrade a full provider for a bad moment', async () => {
  const known = await discover(URL, answering(DOCUMENT))
  await expect(discover(URL, answering('<html>', 503), known)).rejects.toMatchObject({ code: 'bad_reply' })
})

it.each([
  [{ apiUrl: 'http://api.exchange.example' }, 'apiUrl'],
  [{ apiUrl: 'http://127.0.0.1:8545' }, 'an address on this computer'],
  [{ signInMethods: [{ type: 'passkey' }] }, 'no way to sign in'],
])('refuses a document with %j', async (change, message) => {
  await expect(discover(URL, answering({ ...DOCUMENT, ...change }))).rejects.toThrow(message)
})

it('gives a deposit address with its tag, but not one for another network', async () => {
  const profile = await discover(URL, answering(DOCUMENT))
  const deposit = { asset: 'xrpl:0/slip44:144', address: 'rExample', tag: 7 }
  const ask = (asset) =>
    createConnector(profile, { http: answering(deposit) }).depositAddress(
      { credentials: { token: 't' } },
      asset,
    )
  expect((await ask(deposit.asset)).value).toEqual({ address: 'rExample', tag: '7' })
  await expect(ask('xrpl:1/slip44:144')).rejects.toThrow('another asset or network')
})
