import { randomUUID } from 'node:crypto'
import { agreesWith } from '../fields.ts'
import { secondsFromNow } from '../kit.ts'
import { Problem } from '../problem.ts'
import type { Sql } from '../storage/database.ts'
import type { Order } from '../types.ts'
import type { TransferRequest } from './store.ts'

export interface Quote {
  readonly quoteId: string
  readonly expiresAt: Date
  readonly expiresInSeconds: number
}

const used = (): Problem => new Problem('quote_used', 'That quote has been used. Get a new one.')

export async function storeQuote(db: Sql, order: Order, seconds: number): Promise<Quote> {
  const quote = { quoteId: randomUUID(), expiresAt: secondsFromNow(seconds) }
  await db.sql`
    insert into gangway_quotes (id, user_id, terms, expires_at)
    values (${quote.quoteId}, ${order.userId}, ${order}, ${quote.expiresAt})`
  return { ...quote, expiresInSeconds: Math.floor(seconds) }
}

/** Someone else's quote looks like one that has expired and been swept. */
export async function quotedOrder(db: Sql, userId: string, request: TransferRequest): Promise<Order> {
  const { quoteId, destinationTag, ...fields } = request
  const { rows } = await db.sql<{ terms: Order; used: boolean; expires_at: Date }>`
    select terms, used, expires_at from gangway_quotes where id = ${quoteId} and user_id = ${userId}`
  const [quote] = rows
  if (quote?.used) throw used()
  if (!quote || quote.expires_at <= new Date()) {
    throw new Problem('quote_expired', 'That quote has expired. Get a new one.')
  }
  if (!agreesWith({ ...quote.terms }, { ...fields, destinationTag })) {
    throw new Problem('quote_mismatch', 'This is not the transfer that was quoted.')
  }
  return quote.terms
}

export async function spendQuote(tx: Sql, quoteId: string): Promise<void> {
  const { rows } =
    await tx.sql`update gangway_quotes set used = true where id = ${quoteId} and not used returning id`
  if (rows.length === 0) throw used()
}
