// The inbox: what a real exchange would send by email or push.
import { randomUUID } from 'node:crypto'
import type { Call, Challenge, Sql } from '../../providers/server/index.ts'

export const APPROVAL_PATH = '/approvals'

const INBOX_SIZE = 100
const KEPT_MS = 24 * 3600_000
const SWEEP_BATCH = 10

export interface Message {
  /** Whoever knows it can approve, so the client never sees it, except in a hosted page's address. */
  readonly id: string
  readonly challengeId: string
  readonly type: Challenge['type']
  /** Null for the types that are approved. */
  readonly code: string | null
  readonly username: string
  readonly purpose: string
  readonly sentAt: Date
  readonly state: 'waiting' | 'used' | 'expired' | 'blocked'
}

export async function sendMessage(sql: Sql, challenge: Challenge, exchangeUrl: string) {
  const { type, call, expiresAt } = challenge
  const id = randomUUID()
  await sql.sql`
    insert into messages (id, user_id, challenge_id, type, purpose, code, sent_at, expires_at)
    values (${id}, ${call.userId}, ${challenge.id}, ${type}, ${purposeOf(call)},
      ${challenge.type === 'code' ? challenge.code : null}, ${new Date()}, ${expiresAt})`
  // Each new message clears a few old ones, so the table needs no timer.
  await sql.sql`
    delete from messages where id = any(array(
      select id from messages where expires_at < ${new Date(Date.now() - KEPT_MS)}
      limit ${SWEEP_BATCH} for update skip locked))`
  if (type === 'code') return { message: 'Enter the code sent to your inbox.' }
  if (type === 'device') return { message: 'Approve this transfer in your inbox.' }
  return {
    message: 'Confirm that it is you on the exchange’s page.',
    url: `${exchangeUrl}${APPROVAL_PATH}/${id}`,
  }
}

/** The latest messages, newest first: to one user, or to all. */
export const inbox = (db: Sql, userId?: string): Promise<Message[]> => select(db, userId ?? null, null)

export async function findApproval(db: Sql, id: string): Promise<Message | undefined> {
  return (await select(db, null, id)).find(({ type }) => type !== 'code')
}

/** It reads the kit's table, only to show which codes are still good. */
async function select(db: Sql, userId: string | null, id: string | null): Promise<Message[]> {
  const { rows } = await db.sql<Message>`
    select m.id, challenge_id as "challengeId", type, code, username, purpose, sent_at as "sentAt",
      case
        when c.state in ('passed', 'approved') then 'used'
        when c.state = 'ended' then 'blocked'
        when m.expires_at <= ${new Date()} then 'expired'
        else 'waiting'
      end as state
    from messages m join users on users.id = m.user_id left join gangway_challenges c on c.handle = challenge_id
    where (${userId}::text is null or m.user_id = ${userId}) and (${id}::text is null or m.id = ${id})
    order by position desc limit ${INBOX_SIZE}`
  return rows
}

function purposeOf(call: Call): string {
  if (call.kind !== 'transfer') return 'Sign in'
  const { sourceAmount, sourceCurrencySymbol: source, destinationCurrencySymbol: destination } = call.transfer
  const conversion = source === destination ? '' : ` as ${destination}`
  return `Send ${sourceAmount} ${source}${conversion} to ${call.transfer.destinationAddress}`
}
