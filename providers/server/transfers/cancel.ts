import type { Kit } from '../kit.ts'
import { Problem, Refusal } from '../problem.ts'
import { moneyMovedBy } from './records.ts'
import { changeTransfer, lockTransfer, type TransferRow, transferOf } from './store.ts'

/** It takes the lock that an answer and a payout take, so only one of them wins. */
export function cancel({ db, exchange }: Kit, id: string): Promise<TransferRow> {
  return db.transaction(async (tx) => {
    const row = await lockTransfer(tx, id)
    if (row.status === 'cancelled') return row
    const tooLate = (detail = 'This transfer can no longer be cancelled.') =>
      new Problem('not_cancellable', detail, moneyMovedBy(row))
    if (!row.cancellable) throw tooLate()
    if (row.challenge) {
      await tx.sql`update gangway_challenges set state = 'ended' where id = ${row.challenge.requestId}`
    } else {
      try {
        if ((await exchange.cancel?.(transferOf(row), tx)) !== true) throw tooLate()
      } catch (error) {
        // A refusal's own code would say that no money has moved.
        throw error instanceof Refusal ? tooLate(error.message) : error
      }
    }
    return changeTransfer(tx, id, { status: 'cancelled' })
  })
}
