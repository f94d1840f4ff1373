import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { openDatabase } from '../../providers/server/index.ts'
import { migrateExchange } from './database.ts'
import {
  book,
  customerAccount,
  debitAndCredit,
  holdings,
  isOverdraft,
  openAccount,
  reverse,
} from './ledger.ts'
import { addUser, checkPassword } from './users.ts'

let db
beforeAll(async () => {
  db = await openDatabase()
  await migrateExchange(db)
  await openAccount(db, 'capital')
})
afterAll(() => db?.close())

const customer = (username, CAD = 0n) =>
  addUser(db, { username, password: 'open sesame' }, { CAD, ETH: 0n, USDC: 0n })
const post = (postings) => db.transaction((tx) => book(tx, 'Test', postings))
const charge = (userId, cents) => post(debitAndCredit(customerAccount(userId), 'capital', 'CAD', cents))

describe('the ledger', () => {
  it('refuses an entry that does not balance in each currency', async () => {
    const userId = await customer('unbalanced')
    const credit = { account: customerAccount(userId), currency: 'CAD', amount: -5n }
    for (const debit of [
      { currency: 'CAD', amount: 4n },
      { currency: 'ETH', amount: 5n },
    ]) {
      await expect(post([credit, { account: 'capital', ...debit }])).rejects.toThrow('does not balance')
    }
    expect((await holdings(db, userId)).CAD).toBe(0n)
  })

  it('refuses a fraction of a base unit', async () => {
    await expect(post([{ account: 'capital', currency: 'CAD', amount: '0.5' }])).rejects.toThrow('base_units')
  })

  it('never overdraws a customer, however many debits come at once', async () => {
    const userId = await customer('busy', 1000n)
    const results = await Promise.allSettled(Array.from({ length: 10 }, () => charge(userId, 300n)))
    expect(results.filter(({ reason }) => isOverdraft(reason))).toHaveLength(7)
    expect((await holdings(db, userId)).CAD).toBe(100n)
  })

  it('reverses an entry once, to the last digit', async () => {
    const opening = 10n ** 40n + 1n
    const userId = await customer('refunded', opening)
    const entryId = await charge(userId, opening)
    const refund = () => db.transaction((tx) => reverse(tx, 'Refund', entryId))
    await refund()
    await expect(refund()).rejects.toThrow('duplicate key')
    expect((await holdings(db, userId)).CAD).toBe(opening)
  })

  it.each([
    'update postings set amount = amount * 2',
    'delete from postings',
    'truncate postings',
    "update journal_entries set memo = ''",
  ])('refuses to %s', async (statement) => {
    await expect(db.exec(statement)).rejects.toThrow('append-only')
  })
})

it('stores salted hashes of passwords', async () => {
  const ids = [await customer('first'), await customer('second')]
  expect(await checkPassword(db, { username: 'first', password: 'open sesame' })).toBe(ids[0])

  const { rows } = await db.sql`select password_hash from users where id = any(${ids})`
  const hashes = rows.map((row) => Buffer.from(row.password_hash).toString('latin1'))
  expect(new Set(hashes).size).toBe(2)
  expect(hashes.join()).not.toContain('open sesame')
})
