// The transfers' table. A change of status is made under the row's lock.
import type { TransferStatus } from '../../protocol/full.ts'
import type { ProblemCode } from '../../protocol/problems.ts'
import { EXPIRED } from '../challenges/answers.ts'
import type { Prompt } from '../challenges/series.ts'
import { Problem } from '../problem.ts'
import { onlyRow, type Sql } from '../storage/database.ts'
import type { Order, Transfer } from '../types.ts'

export type TransferRequest = {
  readonly accountId: string
  readonly sourceCurrencySymbol: string
  readonly destinationCurrencySymbol: string
  readonly sourceAmount: string
  readonly destinationAddress: string
  readonly destinationTag?: string
  readonly asset?: string
  readonly quoteId?: string
}

export interface TransferRow {
  readonly id: string
  readonly key: string | null
  readonly request: TransferRequest
  /** Null when it was refused before it had a price. */
  readonly terms: Order | null
  readonly status: TransferStatus
  readonly cancellable: boolean
  readonly problem_code: ProblemCode | null
  readonly reason: string | null
  readonly transaction_hash: string | null
  readonly challenge: Prompt | null
  readonly waits_until: Date | null
  readonly resume_at: Date | null
  readonly interruptions: number
  readonly created_at: Date
}

export interface Submission {
  readonly userId: string
  readonly key: string | undefined
  readonly request: TransferRequest
}

interface Change {
  readonly status: TransferStatus
  readonly cancellable?: boolean
  readonly code?: ProblemCode
  readonly reason?: string
  readonly transactionHash?: string
  readonly challenge?: Prompt
  readonly resumeAt?: Date
}

export function transferOf({ id, terms }: TransferRow): Transfer {
  if (!terms) throw new Error(`Transfer ${id} has no price.`)
  return { ...terms, id }
}

/** Undefined when the key is taken. It waits for a transaction that is taking it. */
export async function insertTransfer(
  db: Sql,
  id: string,
  { userId, key, request }: Submission,
  terms: Order | Problem,
): Promise<TransferRow | undefined> {
  const refusal = terms instanceof Problem ? terms : undefined
  const now = new Date()
  const { rows } = await db.sql<TransferRow>`
    insert into gangway_transfers (id, user_id, key, request, terms, status, problem_code, reason, resume_at, created_at)
    values (${id}, ${userId}, ${key ?? null}, ${request}, ${refusal ? null : terms}, ${refusal ? 'failed' : 'processing'},
      ${refusal?.code ?? null}, ${refusal?.message ?? null}, ${refusal ? null : now}, ${now})
    on conflict (user_id, key) do nothing returning *`
  return rows[0]
}

/** Whatever the change leaves out is cleared, but for the hash. */
export async function changeTransfer(tx: Sql, id: string, change: Change): Promise<TransferRow> {
  const { status, cancellable = false, code, reason, transactionHash, challenge, resumeAt } = change
  return onlyRow(
    await tx.sql<TransferRow>`
      update gangway_transfers set
        status = ${status}, cancellable = ${cancellable}, problem_code = ${code ?? null}, reason = ${reason ?? null},
        transaction_hash = coalesce(${transactionHash ?? null}, transaction_hash), challenge = ${challenge ?? null},
        waits_until = ${challenge ? new Date(challenge.expiresAt) : null}, resume_at = ${resumeAt ?? null}
      where id = ${id} returning *`,
  )
}

export const markWaiting = (tx: Sql, id: string, challenge: Prompt): Promise<TransferRow> =>
  changeTransfer(tx, id, { status: 'waiting_for_user', cancellable: true, challenge })

export const markFailed = (tx: Sql, id: string, { code, message }: Problem): Promise<TransferRow> =>
  changeTransfer(tx, id, { status: 'failed', code, reason: message })

export async function lockTransfer(tx: Sql, id: string): Promise<TransferRow> {
  const [row] = (await tx.sql<TransferRow>`select * from gangway_transfers where id = ${id} for update`).rows
  if (!row) throw new Error(`There is no transfer ${id}.`)
  return upToDate(tx, row)
}

export async function findById(db: Sql, userId: string, id: string): Promise<TransferRow | undefined> {
  const { rows } =
    await db.sql<TransferRow>`select * from gangway_transfers where id = ${id} and user_id = ${userId}`
  return rows[0] && upToDate(db, rows[0])
}

export async function findByKey(db: Sql, userId: string, key: string): Promise<TransferRow | undefined> {
  const { rows } =
    await db.sql<TransferRow>`select * from gangway_transfers where user_id = ${userId} and key = ${key}`
  return rows[0] && upToDate(db, rows[0])
}

/** Newest first, from before the transfer whose id is `cursor`. */
export async function listTransfers(
  db: Sql,
  userId: string,
  cursor: string | undefined,
  limit: number,
): Promise<TransferRow[]> {
  const { rows } = await db.sql<TransferRow>`
    select * from gangway_transfers
    where user_id = ${userId} and position < coalesce(
      (select position from gangway_transfers where id = ${cursor ?? null}), 9223372036854775807)
    order by position desc limit ${limit}`
  return Promise.all(rows.map((row) => upToDate(db, row)))
}

/** Fails transfers whose challenge has expired unread. */
export async function failAbandoned(db: Sql, limit: number): Promise<void> {
  const { rows } = await db.sql<TransferRow>`
    select * from gangway_transfers where waits_until <= ${new Date()} limit ${limit}`
  for (const row of rows) await upToDate(db, row)
}

/** An expiry is stored before it is told, so that an answer to a replica with a slower clock cannot undo it. */
async function upToDate(db: Sql, row: TransferRow): Promise<TransferRow> {
  const now = new Date()
  if (!row.waits_until || row.waits_until > now) return row
  await db.sql`
    update gangway_transfers set status = 'failed', problem_code = 'challenge_ended', reason = ${EXPIRED},
      cancellable = false, challenge = null, waits_until = null
    where id = ${row.id} and waits_until <= ${now}`
  return onlyRow(await db.sql<TransferRow>`select * from gangway_transfers where id = ${row.id}`)
}
