import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseEther } from 'viem'
import { expect, it, onTestFinished } from 'vitest'
import { PATHS } from '../providers/protocol/basic.ts'
import { freePort } from '../scripts/postgres.ts'
import { deploymentFrom } from './environment.ts'
import { chainClient, httpClient, transferBody } from './testing/client.ts'
import { startReplica } from './testing/replica.ts'
import { expectProblem } from './testing/suite.ts'

it('keeps its ledger, tokens, keys and chain in one folder, through a stop and a kill', async () => {
  const DATA_DIR = mkdtempSync(join(tmpdir(), 'gangway-'))
  const env = { DATA_DIR, CHAIN_PORT: `${await freePort()}` }
  const chain = chainClient({ rpcUrl: `http://127.0.0.1:${env.CHAIN_PORT}` })
  let replica = await startReplica(env)
  onTestFinished(async () => {
    await replica.stop()
    rmSync(DATA_DIR, { recursive: true })
  })
  const client = (token) =>
    httpClient(replica.exchangeUrl, { authorization: `Bearer ${token}`, accept: 'application/json' })
  async function confirmed(token, path, body, key) {
    const { requestId } = (await client(token).post(path, body, key)).body
    const [{ code }] = (await client().get('/inbox')).body
    return (await client(token).post(path, { requestId, challengeResponse: code })).body
  }
  const { token } = await confirmed('', PATHS.login, { username: 'demo', password: 'gangway-demo' })
  const body = transferBody()
  const first = await confirmed(token, PATHS.transfer, body, 'first')
  expect(await replica.stop('SIGTERM')).toBe(0)

  replica = await startReplica(env)
  const second = await confirmed(token, PATHS.transfer, body, 'second')
  await replica.stop('SIGKILL')

  replica = await startReplica({ ...env, INBOX: 'off' })
  await chain.mine({ blocks: 1 })
  for (const [key, record] of Object.entries({ first, second })) {
    expect((await client(token).post(PATHS.transfer, body, key)).body).toEqual(record)
    expect((await chain.getTransactionReceipt({ hash: record.transactionHash })).status).toBe('success')
  }
  expect(await chain.getBalance({ address: body.destinationAddress })).toBe(2n * parseEther('0.02866012'))
  expect((await client(token).get(PATHS.assets)).body.assets[0].amount).toBe('1850')
  for (const path of ['/inbox', '/.well-known/gangway-sandbox'])
    expectProblem(await client().get(path), 404, 'not_found')
})

const PUBLIC_URL = 'https://exchange.test'

it.each([
  [{}, '127.0.0.1', 'local'],
  [{ PUBLIC_URL: 'http://localhost:8080' }, '127.0.0.1', 'local'],
  [{ PUBLIC_URL }, '127.0.0.1', 'nobody'],
  [{ HOST: '0.0.0.0', PUBLIC_URL: 'http://localhost:8080' }, '0.0.0.0', 'nobody'],
  [{ HOST: '0.0.0.0', PUBLIC_URL, INBOX: 'public' }, '0.0.0.0', 'public'],
])('reads %j as listening on %s with an inbox for %s', (env, host, inbox) => {
  expect(deploymentFrom(env)).toMatchObject({ host, inbox })
})

it.each([
  [{ HOST: '0.0.0.0' }, 'needs PUBLIC_URL'],
  [{ PUBLIC_URL: 'http://exchange.test' }, 'https'],
  [{ DATABASE_URL: 'postgres://127.0.0.1/exchange' }, 'needs RPC_URL'],
  [{ INBOX: 'yes' }, 'INBOX'],
  [{ PORT: 'eighty' }, 'PORT'],
])('refuses the settings %j', (env, words) => {
  expect(() => deploymentFrom(env)).toThrow(words)
})
