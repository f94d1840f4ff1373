// What the user decides away from the wallet, as the exchange tells it.
import { Problem } from '../problem.ts'
import type { Sql } from '../storage/database.ts'
import { lockTransfer, markFailed } from '../transfers/store.ts'
import { type ChallengeRow, DECLINED } from './answers.ts'

/** The request goes on at the client's next poll. */
export async function approve(db: Sql, handle: string): Promise<boolean> {
  const { rows } = await db.sql`
    update gangway_challenges set state = 'approved'
    where handle = ${handle} and state in ('waiting', 'approved') and types ->> step in ('device', 'page')
      and expires_at > ${new Date()}
    returning id`
  return rows.length > 0
}

export async function decline(tx: Sql, handle: string): Promise<boolean> {
  const [row] = (await tx.sql<ChallengeRow>`select * from gangway_challenges where handle = ${handle}`).rows
  // The transfer is locked before its challenge, as an answer does.
  const transfer = row?.call.kind === 'transfer' ? await lockTransfer(tx, row.series_id) : undefined
  if (transfer && transfer.status !== 'waiting_for_user') return false
  const { rows } = await tx.sql`
    update gangway_challenges set state = 'ended'
    where handle = ${handle} and state in ('waiting', 'approved') and expires_at > ${new Date()} returning id`
  if (rows.length === 0) return false
  if (transfer) await markFailed(tx, transfer.id, new Problem('challenge_ended', DECLINED))
  return true
}
