import { describe, expect, test } from 'vitest'
import { startFullStandIn } from './testing/full-stand-in.ts'
import { runChecker } from './testing/run.ts'
import { editing, rewriting } from './testing/server.ts'

const DISCOVERY = 'GET /.well-known/offchain-provider'
const OAUTH = {
  type: 'oauth2',
  issuer: 'https://id.example',
  clientId: 'w',
  scopes: { read: 'r', withdraw: 'w' },
}
const ALLOWED = `0x${'12'.repeat(20)}`

describe('a correct full provider', () => {
  test('passes every check that needs no node, pays once, and is left with nothing waiting', async () => {
    const provider = await startFullStandIn()
    const run = await runChecker(provider, ['--transfer'])
    expect(run).toMatchObject({ ok: true, level: 'full', failures: [], skippedIds: ['arrival'] })
    expect(provider.cad).toBe(490)
    expect(provider.transfers.map(({ status }) => status)).not.toContain('waiting_for_user')
  })

  test.each([
    ['asks for no code', { challenged: [] }],
    [
      'asks for codes on reads',
      { challenged: ['/login', '/assets', '/routes', '/transfer/estimate', '/transfer'] },
    ],
    ['asks for two codes', { steps: ['6_digit_code', '6_digit_code'] }],
    ['asks for an approval, then a code', { steps: ['approve_on_device', '6_digit_code'] }],
    ['asks for a code, then an approval', { steps: ['6_digit_code', 'approve_on_device'] }],
    ['has no optional feature', { extras: [] }],
    ['pays out later', { payoutSeconds: 20 }],
    ['pays only listed addresses', { route: { allowedAddresses: [ALLOWED] } }],
    ['holds enough for one transfer only', { cad: 12 }],
    ['offers a sign-in that we do not know', { signInMethods: [{ type: 'passkey' }, { type: 'password' }] }],
  ])('passes, and pays once, when it %s', async (_, settings) => {
    const provider = await startFullStandIn(settings)
    const run = await runChecker(provider, ['--transfer'])
    expect(run.failures).toEqual([])
    expect([run.check('replay').status, provider.payments.length]).toEqual(['passed', 1])
  })

  test('is checked with --token where it has no password, and the token is not revoked', async () => {
    const provider = await startFullStandIn({ signInMethods: [OAUTH] })
    expect((await runChecker(provider)).failures).toMatchObject([
      { id: 'sign-in', fix: expect.stringContaining('--token') },
    ])
    provider.tokens.add('given-token')
    const run = await runChecker(provider, ['--token', 'given-token', '--transfer'])
    expect([run.failures, run.check('me').status, run.check('debit').status]).toEqual([
      [],
      'passed',
      'passed',
    ])
    expect(provider.tokens).toContain('given-token')
  })

  test('has the expiry check skipped when its quotes outlast --wait', async () => {
    const run = await runChecker(await startFullStandIn(), ['--transfer', '--wait', '29'])
    expect(run.check('expired-quote')).toMatchObject({
      status: 'skipped',
      detail: expect.stringContaining('30 s'),
    })
    expect(run.waits).toEqual([])
  })

  test('has its transfer skipped when it asks for a signature', async () => {
    const signature = { challengeType: 'sign_in_with_ethereum', nonce: 'abcdefgh' }
    const provider = await startFullStandIn(
      rewriting(
        (body) => body.challengeMessage && body.transferId,
        ({ body }) => Object.assign(body, signature),
      ),
    )
    const run = await runChecker(provider, ['--transfer'])
    expect([run.failures, run.check('transfer').status, provider.payments]).toEqual([[], 'skipped', []])
  })

  test('is checked as basic when it lacks a core feature', async () => {
    const provider = await startFullStandIn(editing(DISCOVERY, (body) => body.features.shift()))
    expect(await runChecker(provider, ['--transfer'])).toMatchObject({ failures: [], level: 'basic' })
  })
})

describe('a full provider with one fault', () => {
  const set = (route, fields) => editing(route, (body) => Object.assign(body, fields))
  const quoting = (edit) =>
    editing('GET /transfer/estimate', (body, { query }) => query.asset && edit(body, query))
  const onProblem = (code, edit) => rewriting((body) => body.code === code, edit)
  const onChallenge = (path, field) =>
    rewriting(
      (body, { route }) => body.challengeMessage && route.endsWith(path),
      ({ body }) => delete body[field],
    )

  test.each([
    ['discovery', 'has no name', set(DISCOVERY, { name: undefined })],
    ['discovery', 'points away from this computer', set(DISCOVERY, { apiUrl: 'https://bank.example' })],
    ['discovery', 'keeps keys for an hour', set(DISCOVERY, { idempotencyRetentionHours: 1 })],
    [
      'discovery',
      'gives OAuth no issuer',
      { signInMethods: [{ type: 'password' }, { ...OAUTH, issuer: '' }] },
    ],
    ['wrong-password', 'takes any password', {}],
    [
      'wrong-password',
      'has a code of its own',
      onProblem('wrong_credentials', ({ body }) => Object.assign(body, { code: 'no' })),
    ],
    ['me', 'names another user', set('GET /me', { userId: 'u2' })],
    ['missing-token', 'needs no token on GET /assets', {}],
    ['bad-token', 'takes any token', { extras: [] }],
    ['code-reuse', 'keeps used codes on /login', {}],
    ['wrong-code', 'takes any code on /login', {}],
    ['wrong-code', 'counts no attempts on /login', {}],
    ['wrong-code', 'gives no rejection', onChallenge('/login', 'rejection')],
    ['answer-alone', 'needs the body on /login', {}],
    ['routes', 'names an asset by its symbol', { route: { asset: 'ETH' } }],
    ['routes', 'writes a minimum as a number', { route: { minimum: 5 } }],
    [
      'estimate',
      'fails a basic client',
      editing('GET /transfer/estimate', (body) => body.quoteId || delete body.sourceAmount),
    ],
    ['quote-by-source', 'gives no expiry', quoting((body) => delete body.expiresAt)],
    [
      'quote-by-source',
      'debits more than asked',
      quoting((body) => Object.assign(body, { totalDebit: '11', sourceAmount: '11' })),
    ],
    [
      'quote-by-source',
      'writes a debit as a number',
      quoting((body) => Object.assign(body, { totalDebit: 10 })),
    ],
    [
      'quote-by-destination',
      'delivers less',
      quoting(
        (body, query) =>
          query.destinationAmount &&
          Object.assign(body, { netReceived: '0.002', destinationAmount: '0.002' }),
      ),
    ],
    ['quote-refusals', 'quotes any address', {}],
    ['quote-refusals', 'ignores the minimum', {}],
    ['transfer-token', 'needs no token on POST /transfer', {}],
    ['concurrent-replay', 'races', {}],
    ['transfer-wrong-code', 'takes any code on /transfer', {}],
    ['transfer-answer-alone', 'needs the body on /transfer', {}],
    ['transfer', 'changes the price', set('POST /transfer', { destinationAmount: '0.002' })],
    [
      'look-up',
      'is sent with no hash',
      editing(/^GET \/transfers\/[^/]+$/, (body) => delete body.transactionHash),
    ],
    ['debit', 'adds a fee on top', {}],
    ['replay', 'pays a repeat', {}],
    ['answer-replay', 'keeps used codes on /transfer', {}],
    ['key-mismatch', 'compares no bodies', {}],
    ['waiting-replay', 'keys only quoted orders', {}],
    ['cancel', 'cancels only once', {}],
    ['cancel-too-late', 'cancels sent transfers', {}],
    ['basic-client', 'needs a key', {}],
    ['used-quote', 'reuses quotes', {}],
    ['used-quote', 'reuses quotes', { challenged: [] }],
    ['stored-refusal', 'forgets refusals', {}],
    ['quote-binding', 'binds no quote', {}],
    ['expired-quote', 'honours expired quotes', {}],
    [
      'unknown-transfer',
      'finds what is not there',
      onProblem('not_found', (result) => Object.assign(result, { status: 200, body: {} })),
    ],
    ['history', 'lists the oldest first', editing('GET /transfers', (body) => body.transfers.reverse())],
    ['history', 'ignores the cursor', {}],
    ['logout', 'keeps tokens after logout', {}],
    ['challenge-shape', 'gives a challenge no expiry', onChallenge('/login', 'expiresAt')],
    [
      'problem-documents',
      'sends an error as plain JSON',
      onProblem('not_found', (result) => Object.assign(result, { headers: {} })),
    ],
    [
      'problem-documents',
      'does not say if money moved',
      onProblem('quote_used', ({ body }) => delete body.moneyMoved),
    ],
  ])('fails %s alone when it %s', async (id, fault, settings) => {
    const run = await runChecker(await startFullStandIn({ fault, ...settings }), ['--transfer'])
    expect(run).toMatchObject({ ok: false, failures: [{ id, fix: expect.stringMatching(/\w.*\.$/) }] })
  })

  test('fails both checks of orders with no quote when it needs one', async () => {
    const run = await runChecker(await startFullStandIn({ fault: 'needs a quote' }), ['--transfer'])
    expect(run.failedIds).toEqual(['waiting-replay', 'basic-client'])
  })
})
