// Hands a confirmed transfer to the exchange, and keeps what the exchange says of it.
import * as z from 'zod/mini'
import { id as identifier } from '../../protocol/fields.ts'
import { type Kit, secondsFromNow } from '../kit.ts'
import { Problem, Refusal, sentence } from '../problem.ts'
import { onlyRow, type Sql } from '../storage/database.ts'
import type { Outcome } from '../types.ts'
import { changeTransfer, lockTransfer, markFailed, type TransferRow, transferOf } from './store.ts'

const LONGEST_PAUSE_SECONDS = 300
const RESUME_BATCH = 100

const reason = z.pipe(z.string().check(z.minLength(1)), z.transform(sentence))
const cancellable = z.optional(z.boolean())
const outcomeSchema = z.discriminatedUnion('status', [
  z.object({ status: z.literal('processing'), cancellable }),
  z.object({ status: z.literal('held'), reason, cancellable }),
  z.object({ status: z.literal('sent'), transactionHash: identifier }),
  z.object({ status: z.literal('refunded'), reason }),
])

/**
 * Asks the exchange to pay, unless it has answered before. The row is `processing` before this starts, and its
 * lock is held throughout, so a crash leaves it to be resumed and only one replica asks at a time.
 */
export async function payOut(kit: Kit, row: TransferRow, whenBusy: 'wait' | 'refuse'): Promise<TransferRow> {
  if (!row.resume_at) return row
  const { id } = row
  try {
    const answered = await kit.db.transaction(async (tx) => {
      if (whenBusy === 'refuse' && !(await tryLock(tx, id))) return undefined
      const locked = await lockTransfer(tx, id)
      return locked.resume_at ? askExchange(kit, tx, locked) : locked
    })
    if (answered) return answered
  } catch (error) {
    kit.logError(new Error(`Transfer ${id} was interrupted, and will be resumed.`, { cause: error }))
    const pause = Math.min(2 ** row.interruptions, LONGEST_PAUSE_SECONDS)
    await kit.db.sql`
      update gangway_transfers set resume_at = ${secondsFromNow(pause)}, interruptions = interruptions + 1
      where id = ${id} and resume_at is not null`
    return reread(kit.db, id)
  }
  throw new Problem('in_progress', 'This transfer is still being made. Ask again in a moment.', 'unknown')
}

/** As `payOut`, and then gives the exchange its chance to have the hash in the reply. */
export async function payOutAndFollow(kit: Kit, confirmed: TransferRow): Promise<TransferRow> {
  const row = await payOut(kit, confirmed, 'wait')
  if (row.status !== 'processing' || row.resume_at || !kit.exchange.afterPayOut) return row
  try {
    await kit.exchange.afterPayOut(transferOf(row))
  } catch (error) {
    kit.logError(error)
  }
  return reread(kit.db, row.id)
}

export async function resumeInterrupted(kit: Kit): Promise<void> {
  const { rows } = await kit.db.sql<TransferRow>`
    select * from gangway_transfers where resume_at <= ${new Date()} order by resume_at limit ${RESUME_BATCH}`
  for (const row of rows) {
    await payOut(kit, row, 'refuse').catch((error: unknown) => {
      if (!(error instanceof Problem)) throw error
    })
  }
}

export async function report(kit: Kit, tx: Sql, id: string, outcome: Outcome): Promise<void> {
  const { status } = await lockTransfer(tx, id)
  if (status === 'refunded' && outcome.status === 'refunded') return
  // A sent transaction can be replaced, or can revert.
  const followsSent = status === 'sent' && (outcome.status === 'sent' || outcome.status === 'refunded')
  if (status !== 'processing' && status !== 'held' && !followsSent) {
    throw new Error(`Transfer ${id} is ${status}, and cannot become ${outcome.status}.`)
  }
  await storeOutcome(kit, tx, id, outcome)
}

async function askExchange(kit: Kit, tx: Sql, row: TransferRow): Promise<TransferRow> {
  await tx.exec('savepoint gangway_pay_out')
  try {
    return await storeOutcome(kit, tx, row.id, await kit.exchange.payOut(transferOf(row), tx))
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
    await tx.exec('rollback to savepoint gangway_pay_out')
    return markFailed(tx, row.id, error)
  }
}

function storeOutcome({ exchange }: Kit, tx: Sql, id: string, outcome: Outcome): Promise<TransferRow> {
  const checked = outcomeSchema.parse(outcome)
  const isOpen = checked.status === 'held' || checked.status === 'processing'
  const cancellable = isOpen && !!exchange.cancel && (checked.cancellable ?? checked.status === 'held')
  return changeTransfer(tx, id, { ...checked, cancellable })
}

async function tryLock(tx: Sql, id: string): Promise<boolean> {
  return (
    (await tx.sql`select 1 from gangway_transfers where id = ${id} for update skip locked`).rows.length > 0
  )
}

const reread = async (db: Sql, id: string): Promise<TransferRow> =>
  onlyRow(await db.sql<TransferRow>`select * from gangway_transfers where id = ${id}`)
