import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { PATHS } from '../protocol/basic.ts'
import { DISCOVERY_PATH, discoveryDocument } from '../protocol/discovery.ts'
import { FULL_PATHS } from '../protocol/full.ts'
import { migrate, openDatabase } from './index.ts'
import {
  advanceSeconds,
  exchangesForSuite,
  expectProblem,
  ON_BASE,
  route,
  transferBody,
  URL_OF_API,
} from './testing/exchange.ts'

const start = exchangesForSuite()

const oauth = { type: 'oauth2', issuer: URL_OF_API, clientId: 'wallet', scopes: { read: 'r', withdraw: 'w' } }

it('advertises what it serves, and no stray secret', async () => {
  const plain = await start()
  const features = ['routes', 'quotes', 'idempotency', 'status', 'history', 'cancel', 'logout']
  expect(discoveryDocument.parse((await plain.guest.get(DISCOVERY_PATH)).body)).toEqual({
    name: 'Test Exchange',
    apiUrl: URL_OF_API,
    signInMethods: [{ type: 'password' }],
    features,
    idempotencyRetentionHours: 720,
  })
  expectProblem(await plain.guest.get(FULL_PATHS.depositAddress), 'unknown_path', 'unknown')

  const { guest, newLogin } = await start({
    url: `${URL_OF_API}/wallets/`,
    signInMethods: [{ ...oauth, clientSecret: 'secret' }],
    verifyToken: () => undefined,
    depositAddress: () => undefined,
  })
  const { body } = await guest.get(DISCOVERY_PATH)
  expect(body).toMatchObject({ apiUrl: `${URL_OF_API}/wallets`, features: [...features, 'deposit-address'] })
  expect(body.signInMethods).toEqual([oauth])
  expectProblem(await guest.get(`/wallets${PATHS.assets}`), 'invalid_token')
  expectProblem(await guest.post(`/wallets${PATHS.login}`, await newLogin()), 'unknown_path', 'unknown')
})

it.each([
  ['option url', { url: 'http://exchange.test' }],
  ['option signInMethods', { signInMethods: [{ type: 'magic' }] }],
  ['option quoteSeconds', { quoteSeconds: Number.NaN }],
  ['function verifyToken', { signInMethods: [oauth] }],
  ['function authenticate', { authenticate: undefined }],
])('does not start with a fault in the %s', async (words, options) => {
  await expect(start(options)).rejects.toThrow(words)
})

it.each([
  ['changed the sourceAmount', { price: () => ({ sourceAmount: '101', destinationAmount: '99' }) }],
  ['expected', { price: ({ sourceAmount }) => ({ sourceAmount, destinationAmount: 0.1 + 0.2 }) }],
  ['invalid asset', { routes: () => [route({ asset: 'eip155:1/erc20:0xAB' })] }],
  ['needs the function sendChallenge', { asks: { transfer: ['code'] }, sendChallenge: undefined }],
  ['https url', { asks: { transfer: ['page'] }, sendChallenge: () => undefined }],
])('moves nothing on an exchange’s mistake, and logs “%s”', async (words, options) => {
  const { errors, newUser } = await start(options)
  const user = await newUser()
  expectProblem(await user.send(transferBody()), 'internal', 'unknown')
  expect(`${errors}`).toContain(words)
  expect(await user.debits()).toBe(0)
})

it('sweeps what has expired, and keeps transfers with their keys', async () => {
  const { provider, database, guest, session, newLogin } = await start({ asks: { transfer: ['code'] } })
  const login = await newLogin()
  const signIn = async () => session((await guest.post(PATHS.login, login)).body)
  const user = await signIn()
  await user.quote(transferBody({ asset: ON_BASE }))
  await user.send(transferBody(), 'key')
  const tables = ['tokens', 'rate_windows', 'quotes', 'challenges', 'transfers where waits_until is not null']
  const inUse = async () =>
    (await database.exec(tables.map((table) => `select from gangway_${table}`).join(';'))).map(
      ({ rows }) => rows.length > 0,
    )
  await provider.maintain()
  expect(await inUse()).toEqual(tables.map(() => true))
  advanceSeconds(40 * 24 * 3600)
  await provider.maintain()
  expect(await inUse()).toEqual(tables.map(() => false))
  expect((await (await signIn()).byKey('key')).status).toBe('failed')
})

it('keeps a database in a folder, and runs each migration once, whole or not at all', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'gangway-'))
  onTestFinished(() => rm(folder, { recursive: true }))
  const scripts = ['create table notes (note text)', "insert into notes values ('once')"]
  const first = await openDatabase(folder)
  await migrate(first, 'notes', scripts)
  await first.close()

  const second = await openDatabase(folder)
  onTestFinished(() => second.close())
  await migrate(second, 'notes', scripts)
  await expect(migrate(second, 'notes', [...scripts, scripts[1], 'nonsense'])).rejects.toThrow('syntax')
  await expect(migrate(second, 'notes', scripts.slice(1))).rejects.toThrow('this code knows 1')
  expect((await second.sql`select note from notes`).rows).toEqual([{ note: 'once' }])
})
