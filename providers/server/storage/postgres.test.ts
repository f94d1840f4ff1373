// What PGlite cannot show, since it runs one transaction at a time.
import { afterAll, expect, it, onTestFinished } from 'vitest'
import { startPostgres } from '../../../scripts/postgres.ts'
import { migrate, openDatabase } from '../index.ts'
import {
  advanceSeconds,
  atOnce,
  debit,
  exchangesForSuite,
  expectProblem,
  ON_BASE,
  transferBody,
  wrong,
} from '../testing/exchange.ts'
import { MIGRATIONS } from './schema.ts'

const postgres = await startPostgres()
afterAll(() => postgres.stop())
const start = exchangesForSuite(() => postgres.createDatabase())

function signal() {
  let give
  const given = new Promise((resolve) => {
    give = resolve
  })
  return { given, give }
}

it('migrates once for replicas that start together', async () => {
  const url = await postgres.createDatabase()
  const replicas = await atOnce(6, () => openDatabase(url))
  onTestFinished(() => Promise.all(replicas.map((db) => db.close())))
  await Promise.all(replicas.map((db) => migrate(db, 'gangway', MIGRATIONS)))
  expect((await replicas[0].sql`select from gangway_migrations`).rows).toHaveLength(MIGRATIONS.length)
})

it('answers 409 to a repeat while the payout runs, and does not resume it meanwhile', async () => {
  const [entered, finished] = [signal(), signal()]
  const slow = await start({
    async payOut(transfer, sql) {
      entered.give()
      await finished.given
      return debit(transfer, sql)
    },
  })
  const other = await start()
  const user = await slow.newUser()
  const body = transferBody()
  const first = user.send(body, 'key')
  await entered.given
  await other.provider.maintain()
  expectProblem(await other.session(user).send(body, 'key'), 'in_progress', 'unknown')
  expect((await user.byKey('key')).status).toBe('processing')
  finished.give()
  expect((await first).body.status).toBe('sent')
  expect(await user.debits()).toBe(1)
})

it('resumes a payout whose connection was lost', async () => {
  const broken = await start({
    async payOut(transfer, sql) {
      await debit(transfer, sql)
      await sql.exec('select pg_terminate_backend(pg_backend_pid())')
    },
  })
  const user = await broken.newUser()
  expect((await user.send(transferBody(), 'key')).body.status).toBe('processing')
  advanceSeconds(1)
  await (await start()).provider.maintain()
  expect([(await user.byKey('key')).status, await user.debits()]).toEqual(['sent', 1])
})

it('never lets both a cancellation and an answer win', async () => {
  const { newUser, answerTo } = await start({ asks: { transfer: ['code'] } })
  const user = await newUser('4000')
  const results = await atOnce(40, async (index) => {
    const challenge = await user.send(transferBody())
    const racers = [() => user.send(answerTo(challenge)), () => user.cancel(challenge.body.transferId)]
    const replies = await Promise.all((index % 2 ? racers : racers.reverse()).map((race) => race()))
    return replies
      .map(({ body }) => body.code ?? body.status)
      .sort()
      .join(' ')
  })
  for (const result of results)
    expect(['cancelled challenge_ended', 'not_cancellable sent']).toContain(result)
  expect(await user.debits()).toBe(results.filter((result) => result.endsWith('sent')).length)
})

it('spends a quote once, and five attempts at a code, under many requests at once', async () => {
  const { newUser, answerTo, sent } = await start({ asks: { transfer: ['code'] } })
  const user = await newUser()
  const body = transferBody({ asset: ON_BASE })
  const { quoteId } = await user.quote(body)
  const replies = await atOnce(20, (index) => user.send({ ...body, quoteId }, `key-${index}`))
  expect(replies.filter(({ body }) => body.code === 'quote_used')).toHaveLength(19)
  expect(sent).toHaveLength(1)
  const answer = answerTo(replies.find(({ status }) => status === 200))
  const guesses = await atOnce(20, () => user.send(wrong(answer)))
  expect(guesses.filter(({ status }) => status === 200)).toHaveLength(4)
})

it('allows no more wrong codes than the day’s limit, when they come for many challenges at once', async () => {
  const { newUser, answerTo } = await start({
    asks: { transfer: ['code'] },
    limits: { wrongAnswersPerDay: 1 },
  })
  const user = await newUser()
  const challenges = await atOnce(10, () => user.send(transferBody()))
  const guesses = await Promise.all(challenges.map((challenge) => user.send(wrong(answerTo(challenge)))))
  expect(guesses.map(({ status }) => status).sort()).toEqual([200, ...Array(9).fill(429)])
})
