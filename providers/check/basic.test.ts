import { describe, expect, test } from 'vitest'
import { startMinimalProvider } from '../testing/minimal-provider.ts'
import { startBasicStandIn } from './testing/basic-stand-in.ts'
import { runChecker } from './testing/run.ts'
import { editing, ok, reply, rewriting } from './testing/server.ts'

const EVERY_CALL = ['/login', '/assets', '/transfer/estimate', '/transfer']
const orders = ({ requests }) =>
  requests.filter(
    ({ route, headers, body }) => route === 'POST /transfer' && headers.authorization && !body.requestId,
  )

describe('a correct basic provider', () => {
  test('passes every check that needs no node', async () => {
    const run = await runChecker(await startBasicStandIn(), ['--transfer'])
    expect(run).toMatchObject({ ok: true, level: 'basic', failures: [], skippedIds: ['me', 'arrival'] })
    expect(run.notices).toEqual([expect.stringMatching(/^Moving 10 CAD from a1 to 0x[0-9a-f]{40} as ETH\.$/)])
  })

  test.each([
    ['signs in by GET', { loginMethod: 'GET' }],
    ['takes the JWT scheme', { scheme: 'JWT' }],
    ['has no estimate', { hasEstimate: false }],
    ['asks for no code', { challenged: [] }],
    ['asks for a code on every call', { challenged: EVERY_CALL }],
    ['asks for a code only on reads', { challenged: ['/assets'] }],
    ['asks for two codes in a row', { challengesInARow: 2 }],
    ['writes amounts as strings', { figure: String }],
    ['refuses with 403', { refusalStatus: 403 }],
    ['refuses with 409', { refusalStatus: 409, onWrongCode: 'refuse' }],
    ['refuses inside a 200', { refusalStatus: 200, onWrongCode: 'refuse', scheme: 'JWT' }],
    ['asks anew after a wrong code', { onWrongCode: 'ask anew' }],
    ['adds its fee on top', { feeOnTop: 2 }],
    ['ends the older session at a sign-in', { endsOlderSessions: true }],
    ['serves a page on unknown paths', { hasEstimate: false, unknownPath: ok('<html></html>') }],
    ['serves an object on unknown paths', { hasEstimate: false, unknownPath: ok({ hello: 'world' }) }],
    ['redirects unknown paths', { hasEstimate: false, unknownPath: reply(302, '', { location: '/' }) }],
    ['crashes on unknown paths', { hasEstimate: false, unknownPath: reply(500, 'Oops') }],
  ])('passes, with one order, when it %s', async (_, settings) => {
    const provider = await startBasicStandIn(settings)
    const run = await runChecker(provider, ['--transfer'])
    expect(run.failures).toEqual([])
    expect(run.check('debit').status).toBe('passed')
    expect([orders(provider).length, provider.payments.length]).toEqual([1, 1])
  })

  test('passes, and pays once, when a wrong code ends the challenge', async () => {
    const provider = await startBasicStandIn({ onWrongCode: 'end' })
    const run = await runChecker(provider, ['--transfer'])
    expect(run).toMatchObject({ failures: [], skippedIds: ['me', 'arrival'] })
    expect(provider.payments).toHaveLength(1)
  })

  test('passes when it has only the three endpoints', async () => {
    const provider = await startMinimalProvider()
    const run = await runChecker(provider, ['--transfer', '--amount', '12.5']).finally(provider.stop)
    expect([run.failures, provider.cad]).toEqual([[], 487.5])
  })
})

describe('a basic provider with one fault', () => {
  const crashing = (error) =>
    rewriting(
      (body) => body.error === error,
      (result) => Object.assign(result, { status: 500 }),
    )

  test.each([
    [
      'sign-in',
      'names its token jwt',
      editing('POST /login', (body) => Object.assign(body, { jwt: body.token, token: undefined })),
    ],
    ['wrong-password', 'takes any password', {}],
    ['wrong-password', 'crashes on a wrong password', crashing('Wrong password')],
    ['assets', 'names its list balances', editing('GET /assets', (body) => delete body.assets)],
    [
      'assets',
      'formats an amount',
      editing('GET /assets', (body) => Object.assign(body.assets[0], { amount: '1,000' })),
    ],
    ['assets', 'leaves out accountId', editing('GET /assets', (body) => delete body.assets[0].accountId)],
    ['missing-token', 'needs no token on GET /assets', {}],
    ['bad-token', 'ignores the signature', {}],
    ['code-reuse', 'keeps used codes', {}],
    ['wrong-code', 'takes any code on /login', {}],
    ['wrong-code', 'takes any code on /login', { challengesInARow: 2 }],
    ['wrong-code', 'takes any code on /assets', { challenged: ['/assets'] }],
    ['answer-alone', 'needs the body on /login', {}],
    [
      'estimate',
      'leaves out destinationAmount',
      editing('GET /transfer/estimate', (body) => delete body.destinationAmount),
    ],
    [
      'estimate',
      'inverts the rate',
      editing('GET /transfer/estimate', (body) => Object.assign(body, { exchangeRate: 0.00025 })),
    ],
    ['transfer-token', 'needs no token on POST /transfer', { challenged: [] }],
    ['transfer-wrong-code', 'takes any code on /transfer', {}],
    ['transfer-answer-alone', 'needs the body on /transfer', {}],
    ['transfer', 'names its chain in words', { pay: async () => ({ chainId: 'Ethereum mainnet' }) }],
    ['debit', 'debits nothing', {}],
    ['debit', 'debits twice', {}],
  ])('fails %s alone when it %s', async (id, fault, settings) => {
    const provider = await startBasicStandIn({ fault, ...settings })
    const run = await runChecker(provider, ['--transfer'])
    expect(run).toMatchObject({ ok: false, failures: [{ id, fix: expect.stringMatching(/\w.*\.$/) }] })
    expect(provider.payments.length).toBeLessThanOrEqual(1)
  })

  test.each([
    ['no reply', undefined],
    ['a 500', reply(500, { error: 'Oops' })],
    ['a 503 that invites a retry', reply(503, { error: 'Busy' }, { 'retry-after': '1' })],
  ])('is sent nothing more after a payment that got %s', async (_, lostReply) => {
    const provider = await startBasicStandIn({
      async alter(_request, next, { payments }) {
        const result = await next()
        return payments.length > 0 ? lostReply : result
      },
    })
    const run = await runChecker(provider, ['--transfer'])
    expect(run.failedIds).toContain('transfer')
    const paying = provider.requests.filter(
      ({ route, body }) => route === 'POST /transfer' && /^c/.test(body.challengeResponse),
    )
    expect(paying).toEqual([provider.requests.at(-1)])
  })
})
