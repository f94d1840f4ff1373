// A small exchange on the kit, with a ledger in the kit's database, called without a network.
import { randomBytes, randomUUID } from 'node:crypto'
import { getAddress } from 'viem'
import { afterAll, afterEach, beforeAll, expect, onTestFinished, vi } from 'vitest'
import { add, decimal, decimalText, subtract } from '../../../src/core/decimal.ts'
import { parseExactJson } from '../../../src/net/exact-json.ts'
import { PATHS } from '../../protocol/basic.ts'
import { FULL_PATHS, IDEMPOTENCY_HEADER, pathTo, transferRecord } from '../../protocol/full.ts'
import { PROBLEM_STATUSES, problemReply } from '../../protocol/problems.ts'
import { digest } from '../digest.ts'
import { createProvider, migrate, openDatabase, Refusal } from '../index.ts'

export const URL_OF_API = 'https://exchange.test'
const PASSWORD = 'pass:wörd'
export const ON_MAINNET = 'eip155:1/erc20:0xa0b86991c6218b36c1d19d4a2e9eb0ce3606eb48'
export const ON_BASE = 'eip155:8453/erc20:0x833589fcd6edb6e08f4c7c32d4f71b54bda02913'
export const ON_STELLAR = 'stellar:pubnet/asset:USDC'

const FEE = decimal('1')
const TABLES = `
  create table balances (user_id text primary key, amount numeric not null);
  create table debits (transfer_id text not null, user_id text not null)`

export const route = (changes) => ({
  sourceCurrencySymbol: 'USD',
  destinationCurrencySymbol: 'USDC',
  asset: ON_MAINNET,
  minimum: '5',
  maximum: '5000',
  precision: 2,
  networkFee: '1',
  ...changes,
})

export const freshAddress = () => getAddress(`0x${randomBytes(20).toString('hex')}`)

export const transferBody = (changes) => ({
  accountId: 'main',
  sourceCurrencySymbol: 'USD',
  destinationCurrencySymbol: 'USDC',
  sourceAmount: 100,
  destinationAddress: freshAddress(),
  ...changes,
})

export const advanceSeconds = (seconds) => vi.setSystemTime(Date.now() + seconds * 1000)

export const atOnce = (count, action) =>
  Promise.all(Array.from({ length: count }, (_, index) => action(index)))

export function expectProblem(reply, code, moneyMoved = 'no') {
  const status = PROBLEM_STATUSES[code]
  expect({ status: reply.status, body: reply.body }).toMatchObject({ status, body: { code, moneyMoved } })
  expect(problemReply.parse(reply.body).status).toBe(status)
  expect(reply.headers.get('content-type')).toBe('application/problem+json')
}

/** It writes before it checks, so that a refusal has something to roll back. */
export async function debit({ id, userId, sourceAmount }, sql) {
  await sql.sql`insert into debits values (${id}, ${userId})`
  const { rows } = await sql.sql`
    update balances set amount = amount - ${sourceAmount} where user_id = ${userId} returning amount`
  if (rows[0].amount.startsWith('-')) throw new Refusal('insufficient_funds', 'You have too little.')
  return { status: 'sent', transactionHash: `hash-of-${id}` }
}

/** One database for a test file. Gives the function that starts an exchange on it, for one test. */
export function exchangesForSuite(locate = async () => undefined) {
  let database
  beforeAll(async () => {
    database = await openDatabase(await locate())
    await migrate(database, 'test', [TABLES])
  })
  afterEach(() => void vi.useRealTimers())
  afterAll(() => database?.close())
  return (changes) => startExchange(database, changes)
}

async function startExchange(database, { asks = {}, ...changes } = {}) {
  const sent = []
  const errors = []
  const balanceOf = async (userId, sql = database) =>
    (await sql.sql`select amount from balances where user_id = ${userId}`).rows[0]?.amount
  const provider = await createProvider({
    name: 'Test Exchange',
    url: URL_OF_API,
    database,
    maintenanceSeconds: 0,
    onError: (error) => errors.push(error),
    authenticate: ({ username, password }) => (password === PASSWORD ? `id-of-${username}` : undefined),
    holdings: async (userId, sql) => [
      { accountId: 'main', currencySymbol: 'USD', amount: await balanceOf(userId, sql) },
    ],
    routes: () => [route(), route({ asset: ON_BASE }), route({ asset: ON_STELLAR, tag: 'required' })],
    price: ({ sourceAmount, destinationAmount }) => ({
      sourceAmount: sourceAmount ?? decimalText(add(decimal(destinationAmount), FEE)),
      destinationAmount: destinationAmount ?? decimalText(subtract(decimal(sourceAmount), FEE)),
      exchangeRate: '1',
      networkFee: '1',
    }),
    payOut: debit,
    challenges: ({ kind }) => asks[kind] ?? [],
    sendChallenge(challenge) {
      sent.push(challenge)
      return { url: `${URL_OF_API}/check` }
    },
    ...changes,
  })
  onTestFinished(() => provider.close())

  function client(authorization) {
    async function call(path, { key, ...init } = {}) {
      const headers = { ...(authorization && { authorization }), ...(key && { [IDEMPOTENCY_HEADER]: key }) }
      const response = await provider.fetch(new Request(`${URL_OF_API}${path}`, { headers, ...init }))
      const text = await response.text()
      return { status: response.status, headers: response.headers, text, body: parseExactJson(text) }
    }
    return {
      get: (path, query) => call(`${path}?${new URLSearchParams(query)}`),
      post: (path, body, key) =>
        call(path, { method: 'POST', key, body: typeof body === 'string' ? body : JSON.stringify(body) }),
    }
  }

  const answerTo = ({ body: { requestId } }) => ({
    requestId,
    challengeResponse: sent.find(({ id }) => id === digest(requestId))?.code ?? 'poll',
  })

  /** What a user can do with a token, here or on another replica. */
  function session({ userId, token }) {
    const http = client(`Bearer ${token}`)
    const record = async (path, name) => {
      const { body } = await http.get(pathTo(path, name))
      transferRecord.parse(body)
      return body
    }
    return {
      ...http,
      userId,
      token,
      send: (body, key) => http.post(PATHS.transfer, body, key),
      quote: async (body) => (await http.get(PATHS.estimate, body)).body,
      byKey: (key) => record(FULL_PATHS.transferByKey, key),
      byId: (id) => record(FULL_PATHS.transferById, id),
      cancel: (id) => http.post(pathTo(FULL_PATHS.cancel, id)),
      balance: async () => Number(await balanceOf(userId)),
      debits: async () => (await database.sql`select 1 from debits where user_id = ${userId}`).rows.length,
    }
  }

  async function newLogin(balance = '1000') {
    const username = randomUUID()
    await database.sql`insert into balances values (${`id-of-${username}`}, ${balance})`
    return { username, password: PASSWORD }
  }

  const guest = client()
  const newUser = async (balance) => session((await guest.post(PATHS.login, await newLogin(balance))).body)
  return { provider, database, sent, errors, client, guest, answerTo, session, newLogin, newUser }
}

export const wrong = (answer) => ({
  ...answer,
  challengeResponse: `${(Number(answer.challengeResponse) + 1) % 1_000_000}`.padStart(6, '0'),
})
