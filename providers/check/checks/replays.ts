import { transferRecord } from '../../protocol/full.ts'
import { slightlyLess } from '../order.ts'
import { expectProblem, isProblem, isResult, readResult } from '../replies.ts'
import { fail, skip } from '../report.ts'
import type { Session } from '../session.ts'
import { type Payment, sendUnpaid } from './keyed.ts'

export const REPLAY_CHECKS = ['replay', 'answer-replay', 'key-mismatch']

export async function checkReplays(
  session: Session,
  { order, call, answers, record }: Payment,
): Promise<void> {
  const { report } = session.context
  await report.check('replay', async () => {
    if (report.hasFailed('concurrent-replay')) skip('The key already stands for several transfers.')
    const fix = 'Answer a known key with its transfer as it stands, and do nothing more.'
    const reply = await sendUnpaid(session, order, call, fix)
    if (!isResult(reply)) fail(`A repeat got ${reply.summary}.`, fix)
    if (readResult(reply, transferRecord).transferId !== record.transferId)
      fail('A repeat made a new transfer.', fix)
    return 'A repeat returns the same transfer, and pays nothing.'
  })

  await report.check('answer-replay', async () => {
    const answer = answers.at(-1) ?? skip('No code confirmed the transfer.')
    const fix = 'Answer a repeated code with the same transfer, or with challenge_ended.'
    const reply = await sendUnpaid(session, order, answer, fix)
    const isSame = isResult(reply) && reply.body?.transferId === record.transferId
    if (!isSame && !isProblem(reply, 'challenge_ended')) fail(`A repeated code got ${reply.summary}.`, fix)
    return 'A repeated code pays nothing.'
  })

  await report.check('key-mismatch', async () => {
    // The address stays, so a provider that does pay still pays the user.
    const sourceAmount = slightlyLess(order)
    const other = {
      ...call,
      fields: { ...call.fields, ...(sourceAmount ? { sourceAmount } : { quoteId: undefined }) },
    }
    const reply = await sendUnpaid(session, order, other, 'Store the request with its key, and compare.')
    expectProblem(reply, 'idempotency_mismatch', 'Another body under a used key')
    return 'Another body under a used key is refused.'
  })
}
