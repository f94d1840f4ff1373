import { describe, expect, it, onTestFinished } from 'vitest'
import { decimal, decimalText } from '../../src/core/decimal.ts'
import { http } from '../../src/net/http.ts'
import { challenge, reply, startMinimalProvider } from '../testing/minimal-provider.ts'
import { basicProfile, createConnector } from './index.ts'

const FIELDS = { username: 'zoë', password: 'correct horse' }
const LOGIN = { option: 0, fields: FIELDS }
const REQUEST = {
  accountId: 'abc123',
  sourceSymbol: 'ETH',
  sourceAmount: decimal('0.123456789012345678'),
  destinationSymbol: 'ETH',
  destinationAddress: '0xabc',
}

const QUOTE = { ...REQUEST, side: 'source', amount: REQUEST.sourceAmount }

async function start() {
  const provider = await startMinimalProvider()
  onTestFinished(provider.stop)
  const session = {
    credentials: { token: provider.token, userId: 'u 1' },
    async save(credentials) {
      session.credentials = credentials
    },
  }
  return {
    provider,
    session,
    connector: createConnector(basicProfile(provider.url), { http, now: Date.now }),
  }
}

const answerTo = ({ challenge }, response) => ({ resume: challenge.resume, response })

describe('login', () => {
  it('posts, and keeps a numeric user id to the digit', async () => {
    const { provider, connector } = await start()
    provider.routes['POST /api/v1/login'] = () => '{"token":"t","userId":12345678901234567890}'
    expect((await connector.signIn(LOGIN)).value.userId).toBe('12345678901234567890')
    expect(provider.requests).toMatchObject([{ method: 'POST', body: FIELDS }])
  })

  it.each([404, 405])('falls back to GET with HTTP Basic on %i, and answers by POST', async (status) => {
    const { provider, connector } = await start()
    provider.routes['POST /api/v1/login'] = ({ body }) =>
      body.requestId ? { token: 't', userId: 'u' } : reply(status, '')
    provider.routes['GET /api/v1/login'] = () => challenge('l-1')
    expect((await connector.signIn(LOGIN, answerTo(await connector.signIn(LOGIN), '123456'))).done).toBe(true)
    const [, get, answer] = provider.requests
    expect(get).toMatchObject({
      url: '/api/v1/login',
      headers: { authorization: `Basic ${Buffer.from('zoë:correct horse').toString('base64')}` },
    })
    expect(answer.body).toEqual({ ...FIELDS, requestId: 'l-1', challengeResponse: '123456' })
  })

  it('names a wrong password, and an address with no provider', async () => {
    const { provider, connector } = await start()
    await expect(connector.signIn({ ...LOGIN, fields: { ...FIELDS, password: 'no' } })).rejects.toThrow(
      'did not accept that username and password',
    )
    provider.routes = {}
    await expect(connector.signIn(LOGIN)).rejects.toThrow('has no provider sign-in')
  })

  it('refuses a token that cannot go in a header', async () => {
    const { provider, connector } = await start()
    provider.token = 'a\r\nCookie: b'
    await expect(connector.signIn(LOGIN)).rejects.toMatchObject({ code: 'bad_reply' })
  })
})

describe('challenges', () => {
  it.each([200, 202, 401, 403, 500])('are marked by their message under status %i', async (status) => {
    const { provider, connector, session } = await start()
    provider.routes['POST /api/v1/transfer'] = () =>
      reply(status, { challengeMessage: 'Your\n\u202Epet?', requestId: 7 })
    expect((await connector.transfer(session, REQUEST, 'key')).challenge.prompt).toEqual({
      type: 'text',
      message: 'Your pet?',
    })
  })

  it('on a read are answered by POST to the same path, beside the original fields', async () => {
    const { provider, connector, session } = await start()
    provider.routes['POST /api/v1/assets'] = provider.routes['GET /api/v1/assets']
    provider.routes['GET /api/v1/assets'] = () => challenge('a-1')
    const step = await connector.holdings(session, answerTo(await connector.holdings(session), '123456'))
    expect(step.value).toHaveLength(1)
    expect(provider.requests[1].body).toEqual({
      userId: 'u 1',
      user_id: 'u 1',
      requestId: 'a-1',
      challengeResponse: '123456',
    })
  })

  it.each(['The code has expired', 'Too many attempts', 'Insufficient funds'])(
    'end on “%s”',
    async (error) => {
      const { provider, connector, session } = await start()
      provider.routes['POST /api/v1/transfer'] = ({ body }) =>
        body.requestId ? reply(400, { error }) : challenge('c-1')
      const answer = answerTo(await connector.transfer(session, REQUEST, 'key'), '123456')
      await expect(connector.transfer(session, REQUEST, 'key', answer)).rejects.toMatchObject({
        code: 'refused',
      })
    },
  )
})

describe('the token', () => {
  const schemesOf = (provider) => provider.requests.map(({ headers }) => headers.authorization.split(' ')[0])

  it('is tried as JWT once, and that is remembered', async () => {
    const { provider, connector, session } = await start()
    provider.scheme = 'JWT'
    await connector.holdings(session)
    await connector.transfer(session, REQUEST, 'key')
    provider.token = 'another'
    await expect(connector.holdings(session)).rejects.toMatchObject({ code: 'signed_out' })
    expect(schemesOf(provider)).toEqual(['Bearer', 'JWT', 'JWT', 'JWT'])
    expect(provider.requests[0].query).toEqual({ userId: 'u 1', user_id: 'u 1' })
  })

  it('is never tried another way on a transfer', async () => {
    const { provider, connector, session } = await start()
    provider.scheme = 'JWT'
    await expect(connector.transfer(session, REQUEST, 'key')).rejects.toMatchObject({ code: 'signed_out' })
    expect(schemesOf(provider)).toEqual(['Bearer'])
  })

  it('survives an estimate that comes before the first read', async () => {
    const { provider, connector, session } = await start()
    provider.scheme = 'JWT'
    provider.routes['GET /api/v1/transfer/estimate'] = () => ({ sourceAmount: 1, destinationAmount: 2 })
    expect((await connector.quote(session, QUOTE)).value.destinationAmount).toEqual(decimal('2'))
  })

  it('survives a server that says 401 for a route it lacks, but not its own expiry', async () => {
    const { provider, connector, session } = await start()
    provider.routes['GET /api/v1/transfer/estimate'] = () => reply(401, '')
    expect(await connector.quote(session, QUOTE)).toEqual({ done: true, value: undefined })
    provider.token = 'another'
    await expect(connector.quote(session, QUOTE)).rejects.toMatchObject({ code: 'signed_out' })
  })
})

describe('figures', () => {
  it('lose no digit on the way in, and one odd row hides no other', async () => {
    const { provider, connector, session } = await start()
    const amounts = ['0.123456789012345678901', '5e-10', '"9007199254740993.01"', '"lots"', 'null']
    const rows = amounts.map(
      (amount) => `{"accountId":1,"currencySymbol":"USDC (Polygon)","amount":${amount}}`,
    )
    provider.routes['GET /api/v1/assets'] = () => `\uFEFF{"assets":[${rows},{"amount":5}]}`
    const { value } = await connector.holdings(session)
    expect(value.map(({ amount }) => amount && decimalText(amount))).toEqual([
      '0.123456789012345678901',
      '0.0000000005',
      '9007199254740993.01',
      undefined,
      undefined,
      undefined,
    ])
  })

  it('go out as a number literal with the exact digits', async () => {
    const { provider, connector, session } = await start()
    await connector.transfer(session, REQUEST, 'key')
    await connector.quote(session, QUOTE)
    expect(provider.requests[0].raw).toBe(
      '{"accountId":"abc123","sourceCurrencySymbol":"ETH","destinationCurrencySymbol":"ETH","destinationAddress":"0xabc","sourceAmount":0.123456789012345678}',
    )
    expect(provider.requests[1].query.sourceAmount).toBe('0.123456789012345678')
  })

  it.each([
    [8453, 'eip155:8453'],
    ['8453', 'eip155:8453'],
    ['0x2105', 'eip155:8453'],
    ['eip155:8453', 'eip155:8453'],
    ['', undefined],
    [null, undefined],
    ['Base', undefined],
  ])('read the chain id %j', async (chainId, network) => {
    const { provider, connector, session } = await start()
    provider.routes['POST /api/v1/transfer'] = () => ({ transactionHash: '', chainId, requestId: 'r-1' })
    expect((await connector.transfer(session, REQUEST, 'key')).value).toEqual({ network, reference: 'r-1' })
  })
})
