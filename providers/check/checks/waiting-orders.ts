// Orders that stop at their challenge. It is never answered, so they pay nothing.
import { randomUUID } from 'node:crypto'
import { PATHS } from '../../protocol/basic.ts'
import { transferRecord } from '../../protocol/full.ts'
import { basicFields, fullFields } from '../order.ts'
import { expectProblem, isResult, type Reply, readResult } from '../replies.ts'
import { fail, skip } from '../report.ts'
import type { Session } from '../session.ts'
import type { Call } from '../wire.ts'
import { cancel, keyedTransfer, type Payment, skipIfUnfunded, withdraw } from './keyed.ts'
import { findByKey } from './records.ts'

export const WAITING_CHECKS = ['waiting-replay', 'cancel', 'cancel-too-late', 'basic-client']

const NO_CANCEL = 'The provider does not list cancel.'

export async function checkWaitingOrders(session: Session, payment: Payment): Promise<void> {
  const { report } = session.context
  const { order, record } = payment
  let isSafe = payment.wasChallenged
  const open = async (call: Call, subject: string): Promise<Reply> => {
    if (!isSafe) skip('Transfers are not always challenged here, so another order would be paid.')
    isSafe = false
    const reply = await session.send(call)
    if (isResult(reply)) skip('This order was not challenged as the first was, and has been accepted.')
    isSafe = reply.status < 500
    skipIfUnfunded(reply)
    if (!reply.challenge) fail(`${subject} got ${reply.summary}.`, 'Accept it, at the current price.')
    return reply
  }

  let waitingId: unknown
  await report.check('waiting-replay', async () => {
    const key = randomUUID()
    const call = session.authorized(keyedTransfer(fullFields(order), key))
    const first = await open(call, 'A keyed transfer with no quote')
    waitingId = first.body?.transferId
    const again = await session.send(call)
    if (again.challenge?.requestId !== first.challenge?.requestId) {
      fail(
        'A repeat did not get the waiting challenge.',
        'Store the key from the first request on, quote or none.',
      )
    }
    const found = readResult(await findByKey(session, key), transferRecord)
    if (found.status !== 'waiting_for_user' || found.challenge?.requestId !== first.challenge?.requestId) {
      fail(
        'The look-up does not show the challenge.',
        'Give the status waiting_for_user, with challenge nested.',
      )
    }
    return 'A waiting transfer with no quote is repeated and found by its key.'
  })

  await report.check('cancel', async () => {
    if (!session.offers('cancel')) skip(NO_CANCEL)
    if (typeof waitingId !== 'string') skip('There is no waiting transfer to cancel.')
    for (const subject of ['Cancelling a waiting transfer', 'Cancelling it again']) {
      const reply = await cancel(session, waitingId)
      if (!isResult(reply) || readResult(reply, transferRecord).status !== 'cancelled') {
        fail(`${subject} got ${reply.summary}, not a cancelled record.`, 'Give that record, every time.')
      }
    }
    return 'A waiting transfer is cancelled, and a repeat says the same.'
  })

  await report.check('cancel-too-late', async () => {
    if (!session.offers('cancel')) skip(NO_CANCEL)
    if (record.status !== 'sent') skip('The transfer is not sent yet.')
    expectProblem(await cancel(session, record.transferId), 'not_cancellable', 'Cancelling a sent transfer')
    return 'A sent transfer cannot be cancelled.'
  })

  await report.check('basic-client', async () => {
    if (order.tag) skip('A basic client cannot send a tag.')
    const call: Call = {
      method: 'POST',
      path: PATHS.transfer,
      fields: basicFields(order),
      isUnrepeatable: true,
    }
    await withdraw(session, await open(session.authorized(call), 'A transfer with no key, quote or asset'))
    return 'A transfer with no key, quote or asset reaches its challenge.'
  })
}
