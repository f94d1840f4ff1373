// Each step of a transfer changes its row and the ledger in one database transaction.
import type { Transaction } from '@electric-sql/pglite'
import { amountText, type Coin, type Currency } from './currencies.ts'
import type { Database, Sql } from './database.ts'
import { book, customerAccount, debitAndCredit, isOverdraft, type Posting, reverse } from './ledger.ts'
import type { Order } from './orders.ts'

/** `debited`, `sent`, then `paid` or `refunded`. `refused`: the money was gone by the time the code came. */
export type TransferState = 'refused' | 'debited' | 'sent' | 'paid' | 'refunded'

export interface TransferRecord {
  /** The `requestId` of its challenge and of its result. */
  readonly id: string
  readonly state: TransferState
  readonly sourceSymbol: Currency
  readonly sourceAmount: string
  readonly destinationSymbol: Coin
  readonly destinationAmount: string
  readonly destinationAddress: string
  readonly hash: string | undefined
}

interface Row {
  readonly id: string
  readonly state: TransferState
  readonly source: Currency
  readonly source_amount: string
  readonly destination: Coin
  readonly destination_amount: string
  readonly address: string
  readonly debit_entry_id: number
  readonly hash: string | null
}

/** Takes the money from the customer. False when they have too little, which is recorded too. */
export async function recordDebit(db: Database, id: string, userId: string, order: Order): Promise<boolean> {
  const insert = (sql: Sql, state: TransferState, entryId: number | null) => sql.sql`
    insert into transfers
      (id, user_id, state, source, source_amount, destination, destination_amount, address, debit_entry_id)
    values (${id}, ${userId}, ${state}, ${order.source}, ${order.sourceAmount},
      ${order.destination}, ${order.destinationAmount}, ${order.address}, ${entryId})`
  try {
    await db.transaction(async (tx) => {
      await insert(tx, 'debited', await book(tx, `Transfer ${id}`, debitPostings(userId, order)))
    })
    return true
  } catch (error) {
    if (!isOverdraft(error)) throw error
    await insert(db, 'refused', null)
    return false
  }
}

export async function recordSent(db: Sql, id: string, hash: string): Promise<void> {
  await db.sql`update transfers set state = 'sent', hash = ${hash} where id = ${id}`
}

export function recordPaid(db: Database, id: string, gasPaid: bigint): Promise<void> {
  return db.transaction(async (tx) => {
    const { destination, destination_amount } = await close(tx, id, 'paid')
    await book(tx, `Payout of transfer ${id}`, [
      ...debitAndCredit('payouts-due', 'hot-wallet', destination, BigInt(destination_amount)),
      ...gasPostings(gasPaid),
    ])
  })
}

/** The customer gets everything back, fees too. The gas of a reverted payout is the exchange's loss. */
export function recordRefund(db: Database, id: string, gasPaid: bigint): Promise<void> {
  return db.transaction(async (tx) => {
    const { debit_entry_id } = await close(tx, id, 'refunded')
    await reverse(tx, `Refund of transfer ${id}`, debit_entry_id)
    if (gasPaid > 0n) await book(tx, `Reverted payout of transfer ${id}`, gasPostings(gasPaid))
  })
}

export async function findTransfer(db: Sql, id: string): Promise<TransferRecord | undefined> {
  return (await db.sql<Row>`select * from transfers where id = ${id}`).rows.map(toRecord)[0]
}

/** Newest first. */
export async function listTransfers(db: Sql, userId: string): Promise<TransferRecord[]> {
  const { rows } = await db.sql<Row>`select * from transfers where user_id = ${userId} order by position desc`
  return rows.map(toRecord)
}

function debitPostings(userId: string, order: Order): Posting[] {
  const { source, sourceAmount, providerFee, destination, destinationAmount, networkFee } = order
  return [
    { account: customerAccount(userId), currency: source, amount: sourceAmount },
    { account: 'fee-income', currency: source, amount: -providerFee },
    { account: 'trading', currency: source, amount: providerFee - sourceAmount },
    { account: 'trading', currency: destination, amount: destinationAmount + networkFee },
    { account: 'fee-income', currency: destination, amount: -networkFee },
    { account: 'payouts-due', currency: destination, amount: -destinationAmount },
  ]
}

const gasPostings = (wei: bigint): Posting[] => debitAndCredit('gas-expense', 'hot-wallet', 'ETH', wei)

async function close(tx: Transaction, id: string, state: 'paid' | 'refunded'): Promise<Row> {
  const { rows } = await tx.sql<Row>`
    update transfers set state = ${state} where id = ${id} and state in ('debited', 'sent') returning *`
  if (!rows[0]) throw new Error(`Transfer ${id} is not open.`)
  return rows[0]
}

function toRecord(row: Row): TransferRecord {
  return {
    id: row.id,
    state: row.state,
    sourceSymbol: row.source,
    sourceAmount: amountText(BigInt(row.source_amount), row.source),
    destinationSymbol: row.destination,
    destinationAmount: amountText(BigInt(row.destination_amount), row.destination),
    destinationAddress: row.address,
    hash: row.hash ?? undefined,
  }
}
