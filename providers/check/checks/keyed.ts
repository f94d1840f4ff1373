// What the checks of keyed transfers share.
import { compare, subtract } from '../../../src/core/decimal.ts'
import { PATHS } from '../../protocol/basic.ts'
import { FULL_PATHS, IDEMPOTENCY_HEADER, pathTo } from '../../protocol/full.ts'
import { balanceOf } from '../holdings.ts'
import { money, type Order } from '../order.ts'
import { isProblem, type Reply } from '../replies.ts'
import { fail, skip } from '../report.ts'
import type { Session } from '../session.ts'
import type { Call, Fields } from '../wire.ts'
import type { TransferRecord } from './records.ts'

/** The transfer that the run made. */
export interface Payment {
  readonly order: Order
  readonly key: string
  readonly call: Call
  readonly answers: readonly Call[]
  readonly wasChallenged: boolean
  readonly record: TransferRecord
}

export function keyedTransfer(fields: Fields, key: string): Call {
  return { method: 'POST', path: PATHS.transfer, fields, headers: { [IDEMPOTENCY_HEADER]: key } }
}

export const cancel = (session: Session, transferId: string): Promise<Reply> =>
  session.request({ method: 'POST', path: pathTo(FULL_PATHS.cancel, transferId) })

/** Leaves no unanswered order behind, where the provider can cancel. */
export async function withdraw(session: Session, { challenge, body }: Reply): Promise<void> {
  if (challenge && typeof body?.transferId === 'string' && session.offers('cancel')) {
    await cancel(session, body.transferId)
  }
}

/** Sends a request that must move nothing, and fails if the balance falls. */
export async function sendUnpaid(
  session: Session,
  { source }: Order,
  call: Call,
  fix: string,
): Promise<Reply> {
  const before = await balanceOf(session, source)
  const reply = await session.send(call)
  await withdraw(session, reply)
  const after = await balanceOf(session, source)
  if (compare(after, before) < 0) {
    fail(`It was paid: the balance fell by ${money(subtract(before, after), source.currencySymbol)}.`, fix)
  }
  return reply
}

/** The one payment may have left too little for another order to be judged on its merits. */
export function skipIfUnfunded(reply: Reply): void {
  if (isProblem(reply, 'insufficient_funds')) skip('The account has too little left for another order.')
}
