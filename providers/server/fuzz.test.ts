// Both ends of the provider API: the kit on damaged requests, and the wallet on the kit's replies, damaged.
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { decimal } from '../../src/core/decimal.ts'
import { parseExactJson } from '../../src/net/exact-json.ts'
import { mutate, mutation, place, runs } from '../../src/net/testing/mutations.ts'
import { basicProfile, createConnector, discover } from '../client/index.ts'
import { trialSession } from '../exchanges/connector.ts'
import { PATHS } from '../protocol/basic.ts'
import { FULL_PATHS } from '../protocol/full.ts'
import { problemReply } from '../protocol/problems.ts'
import { recorder } from '../testing/fuzz.ts'
import {
  exchangesForSuite,
  expectProblem,
  freshAddress,
  ON_BASE,
  transferBody,
  URL_OF_API,
} from './testing/exchange.ts'

const start = exchangesForSuite()
const MANY = 1_000_000_000
const OPTIONS = {
  asks: { transfer: ['code'] },
  depositAddress: () => ({ address: freshAddress(), tag: '7' }),
  limits: {
    requestsPerMinute: MANY,
    loginsPerMinute: MANY,
    challengesPerMinute: MANY,
    wrongAnswersPerDay: MANY,
  },
}

it('answers any damaged request with a result or a refusal, and never with a 500', async () => {
  const { newUser, newLogin, errors } = await start(OPTIONS)
  const user = await newUser()
  const body = transferBody({ asset: ON_BASE })
  const { sourceAmount, ...byDestination } = { ...body, destinationAmount: 50 }
  const { quoteId } = await user.quote(body)
  const { requestId } = (await user.send(body, 'first')).body
  const answer = { requestId, challengeResponse: 'wrong' }
  const post = (path) => (text, key) => user.post(path, text, key)
  const get = (path) => (text) => user.get(path, fieldsIn(text))
  const named = (send, path) => (text) =>
    send(path.replace(/\{\w+\}/, () => `x${(fieldsIn(text).name ?? '').replace(/[/\\?#]/g, '')}`))
  const calls = [
    [post(PATHS.login), await newLogin()],
    [post(PATHS.transfer), body],
    [post(PATHS.transfer), { ...body, quoteId, destinationTag: '' }],
    ...Object.values(PATHS).map((path) => [post(path), { ...body, ...answer }]),
    [get(PATHS.estimate), body],
    [get(PATHS.estimate), byDestination],
    [get(PATHS.assets), { userId: user.userId }],
    [get(FULL_PATHS.history), { cursor: requestId, limit: 2 }],
    [get(FULL_PATHS.depositAddress), { asset: ON_BASE }],
    [named(user.get, FULL_PATHS.transferByKey), { name: '' }],
    [named(user.post, FULL_PATHS.cancel), { name: '' }],
  ]
  const key = fc.oneof(fc.constant(undefined), fc.uuid(), fc.string())
  const property = fc.asyncProperty(place, mutation, key, async (chosen, change, key) => {
    const [send, fields] = calls[chosen % calls.length]
    const reply = await send(mutate(JSON.stringify(fields), change), key)
    expect(errors.splice(0)).toEqual([])
    if (reply.status !== 200) expect(problemReply.parse(reply.body).status).toBeLessThan(500)
  })
  await fc.assert(property, runs(120))
  expect(await user.debits()).toBe(0)
})

const fieldsIn = (text) =>
  Object.fromEntries(
    Object.entries(parseExactJson(text) ?? {}).map(([name, value]) => [
      name,
      typeof value === 'string' ? value : JSON.stringify(value),
    ]),
  )

it.each(['basic', 'full'])(
  'has each damaged %s reply read soundly by the wallet, or refused',
  async (level) => {
    const { provider, newLogin, sent } = await start(OPTIONS)
    const { record, fuzz } = recorder(async ({ url, ...init }) => {
      const response = await provider.fetch(new Request(url, init))
      return { status: response.status, headers: response.headers, text: await response.text() }
    })
    const isFull = level === 'full'
    const profile = isFull
      ? await record('discover', (http) => discover(URL_OF_API, http))
      : basicProfile(URL_OF_API)
    let credentials
    const call = (name, run, signed) =>
      record(name, (http) => run(createConnector(profile, { http }), trialSession(credentials)), signed)

    const fields = await newLogin()
    credentials = (await call('signIn', (it) => it.signIn({ option: 0, fields }))).value.credentials
    // An account may be overdrawn.
    await call('holdings', (it, session) => it.holdings(session), 'amount')
    const amount = decimal('100')
    const route = { accountId: 'main', sourceSymbol: 'USD', destinationSymbol: 'USDC', asset: ON_BASE }
    const wish = { ...route, destinationAddress: freshAddress(), side: 'source', amount }
    const { firm } = (await call('quote', (it, session) => it.quote(session, wish))).value
    const request = { ...wish, sourceAmount: amount, quoteId: firm?.id }
    const { challenge } = await call('transfer', (it, session) => it.transfer(session, request, 'key'))
    if (isFull) await call('waiting', (it, session) => it.status(session, { key: 'key' }))
    const answer = { resume: challenge.resume, response: sent[0].code }
    const paid = await call('answer', (it, session) => it.transfer(session, request, 'key', answer))
    expect(paid.value.hash).toMatch('hash-of')
    if (isFull) {
      await call('routes', (it, session) => it.routes(session))
      await call('depositAddress', (it, session) => it.depositAddress(session, ON_BASE))
      await call('another', (it, session) =>
        it.transfer(session, { ...request, quoteId: undefined }, 'other'),
      )
      await call('cancel', (it, session) => it.cancel(session, { key: 'other' }))
    }
    await fuzz(150)
  },
)

it('refuses a request that is nested too deeply, or has too long a field, amount or key', async () => {
  const user = await (await start()).newUser()
  const note = JSON.parse(`${'['.repeat(64)}${']'.repeat(64)}`)
  for (const change of [{ note }, { accountId: 'x'.repeat(257) }, { sourceAmount: '1'.repeat(151) }]) {
    expectProblem(await user.send(transferBody(change)), 'invalid_request')
  }
  expectProblem(await user.send(transferBody(), 'k'.repeat(256)), 'invalid_request')
  expect(await user.debits()).toBe(0)
})
