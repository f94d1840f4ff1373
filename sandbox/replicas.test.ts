// Two processes of the standalone exchange, on one PostgreSQL database and one chain.
import { formatEther, formatUnits, parseEther, toHex } from 'viem'
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { PATHS } from '../providers/protocol/basic.ts'
import { FULL_PATHS, pathTo } from '../providers/protocol/full.ts'
import { openDatabase } from '../providers/server/index.ts'
import { startPostgres } from '../scripts/postgres.ts'
import { startAnvil } from './chain/anvil.ts'
import { books } from './exchange/back-office.ts'
import { chainClient, httpClient, STARTING_BALANCES, signedInUser, transferBody } from './testing/client.ts'
import { startNodeGate } from './testing/node-gate.ts'
import { startReplica } from './testing/replica.ts'
import { expectProblem } from './testing/suite.ts'

const FOR_100_CAD = parseEther('0.02866012')
const ETH = 'eip155:31337/slip44:60'

let postgres
let anvil
let DATABASE_URL
let db
let exchange
let chain
let gates = []
let replicas = []

const launch = (gate) => startReplica({ DATABASE_URL, RPC_URL: gate.url })
const ethAt = (address) => chain.getBalance({ address })
const sentCount = () => chain.getTransactionCount({ address: replicas[1].hotWalletAddress })
const atOnce = (count, action) => Promise.all(Array.from({ length: count }, (_, index) => action(index)))

/** Waits for another process. Only the test's own time limit ends it. */
const until = (read) => expect.poll(read, { timeout: 80_000, interval: 20 })
const settled = () =>
  until(
    async () => (await db.sql`select id from payouts where state in ('debited', 'signed', 'sent')`).rows,
  ).toEqual([])

/** `at(n)` is the user's client of the first or the second replica, in turn. */
async function newUser(balances, policy) {
  const user = await signedInUser({ exchange, exchangeUrl: replicas[1].exchangeUrl }, balances, policy)
  const at = (index) => httpClient(replicas[index % 2].exchangeUrl, { authorization: `Bearer ${user.token}` })
  return { ...user, at }
}

beforeAll(async () => {
  postgres = await startPostgres()
  anvil = await startAnvil()
  DATABASE_URL = await postgres.createDatabase()
  gates = await atOnce(2, () => startNodeGate(anvil.rpcUrl))
  replicas = await Promise.all(gates.map(launch))
  db = await openDatabase(DATABASE_URL)
  exchange = books(db)
  chain = chainClient({ ...anvil, usdcAddress: replicas[0].usdcAddress })
})

afterEach(async () => {
  await settled()
  const address = replicas[1].hotWalletAddress
  expect(await exchange.trialBalance()).toEqual({ CAD: '0', ETH: '0', USDC: '0' })
  expect(await exchange.hotWalletBalances()).toEqual({
    CAD: '0',
    ETH: formatEther(await ethAt(address)),
    USDC: formatUnits(await chain.usdc('balanceOf', address), 6),
  })
})

afterAll(async () => {
  await Promise.all([...replicas, ...gates].map((running) => running.stop()))
  await db?.close()
  await Promise.all([postgres?.stop(), anvil?.stop()])
})

it('found one exchange when they start together on an empty database', async () => {
  expect(replicas[0].hotWalletAddress).toBe(replicas[1].hotWalletAddress)
  expect(await chain.getBlockNumber()).toBe(1n)
  expect(await exchange.balances('demo')).toEqual(STARTING_BALANCES)
})

describe('50 requests at once with one key', () => {
  it('pay once', async () => {
    const user = await newUser({ CAD: '100' }, { challenges: [] })
    const body = transferBody({ asset: ETH })
    body.quoteId = (await user.get(PATHS.estimate, body)).body.quoteId
    const replies = await atOnce(50, (index) => user.at(index).post(PATHS.transfer, body, 'key'))
    await settled()
    const [{ id }, ...others] = await user.transfers()
    expect(others).toEqual([])
    for (const reply of replies)
      expect([id, 'in_progress']).toContain(reply.body.transferId ?? reply.body.code)
    expect(await ethAt(body.destinationAddress)).toBe(FOR_100_CAD)
    expect((await user.balances()).CAD).toBe('0')
  })

  it('send one code, whose 50 answers pay once', async () => {
    const user = await newUser()
    const body = transferBody()
    const challenges = await atOnce(50, (index) => user.at(index).post(PATHS.transfer, body, 'key'))
    const answer = await user.answerTo(challenges[0])
    expect(new Set(challenges.map(({ body }) => body.requestId))).toEqual(new Set([answer.requestId]))
    expect(await exchange.codes(user.username)).toHaveLength(2)
    const replies = await atOnce(50, (index) =>
      user.at(index).post(PATHS.transfer, { ...body, ...answer }, 'key'),
    )
    await settled()
    for (const reply of replies) expect(reply.body.transferId).toBe(answer.requestId)
    expect(await ethAt(body.destinationAddress)).toBe(FOR_100_CAD)
    expect((await user.balances()).CAD).toBe('1950')
  })
})

it('never overdraw, or share a nonce, under different transfers at once', async () => {
  const user = await newUser({ CAD: '1250' })
  const body = transferBody()
  // Each is asked for while the money is there, so only the ledger can refuse it.
  const answers = []
  while (answers.length < 30) answers.push(await user.request(body))
  const before = await sentCount()
  const replies = await atOnce(30, (index) => user.at(index).post(PATHS.transfer, answers[index]))
  await settled()
  const refused = replies.filter(({ status }) => status !== 200)
  expect(refused).toHaveLength(18)
  for (const reply of refused) expectProblem(reply, 422, 'insufficient_funds')
  expect([await ethAt(body.destinationAddress), await sentCount()]).toEqual([12n * FOR_100_CAD, before + 12])
  expect((await user.balances()).CAD).toBe('50')
})

it('let one user read or answer nothing of another’s', async () => {
  const [owner, other] = [await newUser(), await newUser()]
  const body = transferBody({ asset: ETH })
  const { quoteId } = (await owner.get(PATHS.estimate, body)).body
  const challenge = await owner.post(PATHS.transfer, body, 'key')
  const answer = await owner.answerTo(challenge)
  const { transferId } = challenge.body
  for (const client of [other.at(0), other.at(1)]) {
    expectProblem(await client.get(PATHS.assets, { userId: owner.userId }), 403, 'declined')
    expectProblem(await client.get(pathTo(FULL_PATHS.transferById, transferId)), 404, 'not_found')
    expectProblem(await client.get(pathTo(FULL_PATHS.transferByKey, 'key')), 404, 'not_found')
    expectProblem(await client.get(FULL_PATHS.history, { cursor: transferId }), 400, 'invalid_request')
    expectProblem(await client.post(pathTo(FULL_PATHS.cancel, transferId), {}), 404, 'not_found')
    expectProblem(await client.post(PATHS.transfer, answer), 400, 'challenge_ended')
    expectProblem(await client.post(PATHS.login, answer), 400, 'challenge_ended')
    expectProblem(await client.post(PATHS.transfer, { ...body, quoteId }), 410, 'quote_expired')
    expect((await client.get(FULL_PATHS.history)).body.transfers).toEqual([])
  }
  expect((await owner.at(0).post(PATHS.transfer, body, 'key')).body).toEqual(challenge.body)
  await owner.at(0).post(PATHS.transfer, answer)
  expectProblem(await other.confirm(answer), 400, 'challenge_ended')
  expect([(await owner.balances()).CAD, await other.balances()]).toEqual(['1950', STARTING_BALANCES])
})

it('credit a deposit once', async () => {
  const user = await newUser()
  const { address } = (await user.at(0).get(FULL_PATHS.depositAddress, { asset: ETH })).body
  const [from] = await chain.request({ method: 'eth_accounts' })
  for (const balance of ['1.5', '2.5']) {
    await chain.request({
      method: 'eth_sendTransaction',
      params: [{ from, to: address, value: toHex(parseEther('1')) }],
    })
    await until(user.balances).toMatchObject({ ETH: balance })
  }
})

describe('a replica that is killed loses and repeats nothing', () => {
  /** The second replica cannot reach the node until the first is dead, and gets no request until it has paid. */
  async function killFirstReplica(user, sendAndKill) {
    const body = transferBody()
    const before = await sentCount()
    gates[1].shut(true)
    await sendAndKill(() =>
      user
        .at(0)
        .post(PATHS.transfer, body, 'key')
        .catch(() => undefined),
    )
    gates[1].shut(false)
    await until(user.transfers).toMatchObject([{ state: 'paid' }])

    replicas[0] = await launch(gates[0])
    const [{ hash }] = await user.transfers()
    for (const index of [0, 1]) {
      const repeat = await user.at(index).post(PATHS.transfer, body, 'key')
      expect(repeat.body).toMatchObject({ status: 'sent', transactionHash: hash })
    }
    expect((await chain.getTransactionReceipt({ hash })).status).toBe('success')
    expect([await ethAt(body.destinationAddress), await sentCount()]).toEqual([FOR_100_CAD, before + 1])
    expect((await user.balances()).CAD).toBe('1950')
    return hash
  }

  it('in the middle of the debit', async () => {
    const user = await newUser({}, { challenges: [] })
    const waiting = async () => (await db.sql`select from pg_locks where not granted`).rows.length
    await killFirstReplica(user, (send) =>
      db.transaction(async (tx) => {
        // The ledger is written before the outbox, so the replica stops between the two.
        await tx.exec('lock table payouts in share mode')
        const reply = send()
        await until(waiting).toBeGreaterThan(0)
        await replicas[0].stop('SIGKILL')
        expect([await reply, await user.balances()]).toEqual([undefined, STARTING_BALANCES])
      }),
    )
  })

  it.each([
    ['before signing', 'before', 'eth_estimateGas', 'debited'],
    ['with bytes stored and not broadcast', 'before', 'eth_sendRawTransaction', 'signed'],
    ['with bytes broadcast and not recorded', 'after', 'eth_sendRawTransaction', 'signed'],
    ['before the receipt is booked', 'after', 'eth_getTransactionReceipt', 'sent'],
  ])('%s', async (_, when, method, state) => {
    const user = await newUser({}, { challenges: [] })
    let stored
    const hash = await killFirstReplica(user, async (send) => {
      const stuck = gates[0].hang(when, method)
      send()
      await stuck
      await replicas[0].stop('SIGKILL')
      stored = (await user.transfers())[0]
    })
    expect(stored).toMatchObject({ state, hash: state === 'debited' ? undefined : hash })
  })
})
