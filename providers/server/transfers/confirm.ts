// An answer to a transfer's challenge.
import { fullTransferRequest } from '../../protocol/full.ts'
import { type Answer, findChallenge, judge, unknownChallenge, type Verdict } from '../challenges/answers.ts'
import { agreesWith, type Fields, requestChanged, toFields } from '../fields.ts'
import type { Kit } from '../kit.ts'
import { Problem, Refusal } from '../problem.ts'
import type { Sql } from '../storage/database.ts'
import { recheckRoute } from './orders.ts'
import { payOutAndFollow } from './payouts.ts'
import { moneyMovedBy } from './records.ts'
import {
  changeTransfer,
  findByKey,
  lockTransfer,
  markFailed,
  markWaiting,
  type TransferRow,
  transferOf,
} from './store.ts'
import { keyMismatch, storeRefusal } from './submit.ts'

interface Confirmation {
  readonly userId: string
  readonly key: string | undefined
  readonly answer: Answer
  /** Whatever the client sent again beside its answer. */
  readonly resent: Fields
}

interface Standing {
  readonly row: TransferRow
  readonly rejection?: string
}

export async function confirm(kit: Kit, confirmation: Confirmation): Promise<Standing> {
  const { userId, answer } = confirmation
  const challenge = await findChallenge(kit.db, answer.requestId, 'transfer', userId)
  if (!challenge) return { row: await refuseUnknown(kit, confirmation) }
  const result = await kit.db.transaction(async (tx) =>
    applyAnswer(kit, tx, await lockTransfer(tx, challenge.series_id), confirmation),
  )
  if (result instanceof Problem) throw result
  return { ...result, row: await payOutAndFollow(kit, result.row) }
}

/** A problem is returned: thrown, it would roll back the attempt or the expiry that was just stored. */
async function applyAnswer(
  kit: Kit,
  tx: Sql,
  row: TransferRow,
  { key, answer, resent }: Confirmation,
): Promise<Standing | Problem> {
  if (key !== undefined && key !== row.key) return keyMismatch()
  if (!agreesWith(row.request, resent)) return key === undefined ? requestChanged('unknown') : keyMismatch()
  if (row.status === 'failed') return { row }
  if (row.status === 'cancelled') return new Problem('challenge_ended', 'This transfer was cancelled.')
  await tx.exec('savepoint gangway_answer')
  let verdict: Verdict
  try {
    verdict = await judge(kit, tx, answer)
    // An address may have left the allow-list, or a route closed, while the user was answering.
    if (verdict.is === 'passed') await recheckRoute({ ...kit, db: tx }, transferOf(row))
  } catch (error) {
    // A "no" is kept, or the same answer could be sent again and pay.
    if (!(error instanceof Refusal)) throw error
    await tx.exec('rollback to savepoint gangway_answer')
    return { row: await markFailed(tx, row.id, error) }
  }
  switch (verdict.is) {
    case 'repeated':
      return { row }
    case 'waiting':
      return { row: await markWaiting(tx, row.id, verdict.prompt), rejection: verdict.rejection }
    case 'passed':
      return { row: await changeTransfer(tx, row.id, { status: 'processing', resumeAt: new Date() }) }
    case 'ended': {
      const problem = new Problem('challenge_ended', verdict.reason, moneyMovedBy(row))
      const isCurrent = row.challenge?.requestId === answer.requestId
      return isCurrent ? { row: await markFailed(tx, row.id, problem) } : problem
    }
  }
}

async function refuseUnknown(kit: Kit, { userId, key, resent }: Confirmation): Promise<TransferRow> {
  if (key === undefined) throw unknownChallenge()
  const request = fullTransferRequest.safeParse(resent).data
  const stored =
    request && (await storeRefusal(kit, { userId, key, request: toFields(request) }, unknownChallenge()))
  const row = stored ?? (await findByKey(kit.db, userId, key))
  if (row?.status === 'failed' && agreesWith(row.request, resent)) return row
  // The key's own transfer is not ended by an answer to something else.
  throw row
    ? new Problem('challenge_ended', unknownChallenge().message, moneyMovedBy(row))
    : unknownChallenge()
}
