import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { startBasicStandIn } from './testing/basic-stand-in.ts'
import { startFullStandIn } from './testing/full-stand-in.ts'
import { runChecker } from './testing/run.ts'
import { LOGIN, reply } from './testing/server.ts'

const ADDRESS = `0x${'34'.repeat(20)}`

describe('money', () => {
  test.each([
    ['basic', startBasicStandIn],
    ['full', startFullStandIn],
  ])('without --transfer a %s provider gets nothing like an order', async (_, start) => {
    const provider = await start({ challenged: ['/login', '/transfer/estimate'] })
    const run = await runChecker(provider, ['--amount', '20', '--address', ADDRESS])
    expect([run.failures, run.check('estimate').status, run.check('transfer').status]).toEqual([
      [],
      'passed',
      'skipped',
    ])
    const isLikeOrder = ({ path, body }) => /\/(transfer|cancel)$/.test(path) || 'destinationAddress' in body
    expect(provider.requests.filter(isLikeOrder)).toEqual([])
  })

  test('away from loopback only an address that was given is paid', async () => {
    const provider = await startBasicStandIn()
    const realFetch = fetch
    // The name is never looked up: every request goes to the stand-in.
    vi.stubGlobal('fetch', (url, init) => realFetch(url.replace('https://bank.example', provider.url), init))
    onTestFinished(() => vi.unstubAllGlobals())
    const remote = { ...provider, url: 'https://bank.example' }
    expect((await runChecker(remote, ['--transfer'])).failures).toMatchObject([
      { id: 'transfer-plan', fix: 'Give --address.' },
    ])
    expect(provider.requests.filter(({ route }) => route === 'POST /transfer')).toEqual([])
    expect((await runChecker(remote, ['--transfer', '--address', ADDRESS])).failures).toEqual([])
    expect(provider.payments).toMatchObject([{ destinationAddress: ADDRESS }])
  })

  test('the flags choose the transfer', async () => {
    const provider = await startFullStandIn({ route: { tag: 'required' } })
    const flags = ['--amount', '33.25', '--from', 'cad', '--to', 'ETH', '--address', ADDRESS, '--tag', 'memo']
    expect((await runChecker(provider, ['--transfer', ...flags])).failures).toEqual([])
    expect(provider.payments).toMatchObject([
      { sourceAmount: '33.25', destinationAddress: ADDRESS, destinationTag: 'memo' },
    ])
  })

  test.each([
    [{ minimum: '40' }, '80'],
    [{ minimum: '300' }, '500'],
    [{ maximum: '7' }, '7'],
  ])('the amount fits the route %o and the balance', async (route, amount) => {
    const provider = await startFullStandIn({ route })
    await runChecker(provider, ['--transfer'])
    expect(provider.payments).toMatchObject([{ sourceAmount: amount }])
  })

  test.each([
    ['--amount', '501'],
    ['--amount', '4'],
    ['--amount', '10.001'],
    ['--from', 'EUR'],
    ['--to', 'DOGE'],
  ])('nothing is ordered when %s %s fits no route or balance', async (...flags) => {
    const provider = await startFullStandIn()
    const run = await runChecker(provider, ['--transfer', ...flags])
    expect([run.failedIds, provider.transfers]).toEqual([['transfer-plan'], []])
  })
})

describe('output', () => {
  test('holds no password, token or control character that the provider echoes', async () => {
    const provider = await startBasicStandIn({
      loginMethod: 'GET',
      alter: (request, next, { tokens }) =>
        request.route === 'GET /assets'
          ? reply(500, {
              error: `\u001b[2J\u202e\nPASS ${LOGIN.password} ${[...tokens]} ${'x'.repeat(9000)}`,
            })
          : next(),
    })
    const { failures } = await runChecker(provider)
    expect(failures).toMatchObject([{ id: 'assets', detail: expect.stringMatching(/^[^\p{C}]{1,250}$/u) }])
    expect(failures[0].detail).toContain('PASS ••• ••• xxx')
  })

  test('holds no part of a password that the bound on the text cuts through', async () => {
    const provider = await startBasicStandIn({
      alter: ({ body }) => reply(400, { error: `${'x'.repeat(150)}${body.password}` }),
    })
    const run = await runChecker(provider)
    expect(run.failedIds).toEqual(['sign-in'])
    expect(JSON.stringify(run)).not.toContain('correct')
  })

  test('lists what a failed sign-in kept from running', async () => {
    const run = await runChecker(await startFullStandIn(), ['--password', 'not the password'])
    expect([run.ok, run.failedIds]).toEqual([false, ['sign-in']])
    const complete = await runChecker(await startFullStandIn(), ['--transfer'])
    expect(run.checks.map(({ id }) => id).sort()).toEqual(complete.checks.map(({ id }) => id).sort())
    expect(run.check('assets').status).toBe('skipped')
  })
})

describe('limits of the provider', () => {
  const limited = (isLimited, seconds) => ({
    alter: (request, next, provider) =>
      isLimited(request, provider) ? reply(429, { error: 'Slow down' }, { 'retry-after': seconds }) : next(),
  })

  test('a short Retry-After is waited out', async () => {
    const run = await runChecker(
      await startBasicStandIn(limited((_, { requests }) => requests.length === 2, '7')),
    )
    expect([run.failures, run.waits]).toEqual([[], [7000]])
  })

  test('a long one skips the check, and does not pass for a refusal', async () => {
    const isGuess = ({ body }) => body.password?.startsWith('wrong')
    const run = await runChecker(await startBasicStandIn(limited(isGuess, '900')))
    expect([run.check('wrong-password').status, run.waits]).toEqual(['skipped', []])
  })

  test('an endless one fails the run after three waits', async () => {
    const run = await runChecker(
      await startBasicStandIn(limited(({ route }) => route === 'GET /assets', '1')),
    )
    expect([run.failedIds, run.waits]).toEqual([['assets'], [1000, 1000, 1000]])
  })

  test('a code that was turned down is not sent again', async () => {
    const provider = await startFullStandIn()
    const run = await runChecker(provider, [], { askCode: async () => 'stale' })
    expect(run.failedIds).toEqual(['sign-in'])
    expect(provider.requests.filter(({ body }) => body.challengeResponse)).toHaveLength(1)
  })

  test('an approval is waited for no longer than --wait', async () => {
    const run = await runChecker(await startFullStandIn({ steps: ['approve_on_device'] }), ['--wait', '3'])
    expect([run.failedIds, run.waits, run.notices]).toEqual([
      ['sign-in'],
      [2000, 1000],
      ['Waiting for you: Confirm it'],
    ])
  })
})
