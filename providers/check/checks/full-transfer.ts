import { randomUUID } from 'node:crypto'
import { compare, type Decimal } from '../../../src/core/decimal.ts'
import { transferRecord } from '../../protocol/full.ts'
import { poll } from '../context.ts'
import { fullFields, type Order } from '../order.ts'
import { isProblem, isResult, type Reply, readResult } from '../replies.ts'
import { fail, skip } from '../report.ts'
import type { Session } from '../session.ts'
import type { Call } from '../wire.ts'
import { checkArrival } from './arrival.ts'
import { confirm, expectPaid } from './confirmation.ts'
import { checkDebit } from './debit.ts'
import { keyedTransfer, type Payment, withdraw } from './keyed.ts'
import { type Quote, takeQuote } from './prices.ts'
import { findById, findByKey, type TransferRecord } from './records.ts'
import { checkRefusedOrders } from './refused-orders.ts'
import { checkReplays } from './replays.ts'
import type { Plan } from './transfer.ts'
import { checkWaitingOrders } from './waiting-orders.ts'

const CONCURRENT_REQUESTS = 4

const isAccepted = (reply: Reply): boolean => isResult(reply) || reply.challenge !== undefined
const isUnderWay = ({ status }: TransferRecord): boolean => status === 'processing' || status === 'held'

/** Gives the transfer's id. */
export async function checkFullTransfer(session: Session, plan: Plan): Promise<string | undefined> {
  const { report } = session.context
  const { order } = plan
  const key = randomUUID()
  let payment: Payment | undefined
  await report.essential('transfer', async () => {
    if (report.hasFailed('quote-by-source')) skip('It needs a good quote by source amount.')
    const quote = await takeQuote(session, order)
    const call = session.authorized(keyedTransfer({ ...fullFields(order), quoteId: quote.quoteId }, key))
    const first = await sendAtOnce(session, call)
    const { reply, answers } = await confirm(session, plan, call, first).catch(async (error: unknown) => {
      await withdraw(session, first)
      throw error
    })
    expectPaid(reply)
    const record = readResult(reply, transferRecord)
    judgeRecord(record, order, quote)
    payment = { order, key, call, answers, wasChallenged: first.challenge !== undefined, record }
    return `The transfer is ${record.status}, on the terms of its quote.`
  })
  if (!payment) return undefined
  const record = await checkLookUp(session, payment)
  await checkDebit(session, plan)
  await checkArrival(session, plan, { ...record, amount: payment.record.destinationAmount })
  await checkReplays(session, payment)
  await checkWaitingOrders(session, { ...payment, record })
  await checkRefusedOrders(session, payment)
  return record.transferId
}

/** The order's first sending is the concurrent one: a repeat of a finished order would race with nothing. */
async function sendAtOnce(session: Session, call: Call): Promise<Reply> {
  const [one, others] = await Promise.all([
    session.send(call),
    Promise.all(Array.from({ length: CONCURRENT_REQUESTS - 1 }, () => session.send(call))),
  ])
  const replies = [one, ...others]
  const accepted = replies.filter(isAccepted)
  const odd = replies.find((reply) => !isAccepted(reply) && !isProblem(reply, 'in_progress'))
  await session.context.report.check('concurrent-replay', () => {
    if (accepted.length === 0) skip('The transfer was not accepted.')
    const fix =
      'Claim the key atomically before any work, and answer the others with that transfer or 409 in_progress.'
    const ids = new Set(accepted.map(({ body }) => body?.transferId ?? body?.requestId))
    if (ids.size > 1) fail(`${replies.length} requests at once with one key made ${ids.size} transfers.`, fix)
    if (odd) fail(`One of ${replies.length} requests at once with one key got ${odd.summary}.`, fix)
    return `${replies.length} requests at once with one key made one transfer.`
  })
  return accepted.at(-1) ?? odd ?? one
}

function judgeRecord(record: TransferRecord, order: Order, quote: Quote): void {
  const same = (a: Decimal | undefined, b: Decimal): boolean => a !== undefined && compare(a, b) === 0
  const agreement = {
    accountId: record.accountId === order.source.accountId,
    sourceAmount: same(record.sourceAmount, quote.totalDebit),
    destinationAmount: same(record.destinationAmount, quote.netReceived),
    asset: record.asset === quote.asset,
    destinationAddress: record.destinationAddress.toLowerCase() === order.address.toLowerCase(),
  }
  for (const [field, agrees] of Object.entries(agreement)) {
    if (!agrees) fail(`The record's ${field} is not the quote's.`, 'Carry out the quote as it was given.')
  }
  if (record.requestId !== record.transferId) {
    fail("The record's requestId is not its transferId.", 'Repeat the id there, for basic clients.')
  }
  if (record.status !== 'sent' && !isUnderWay(record)) {
    fail(
      `The confirmed transfer is ${record.status}.`,
      'Answer with a record that is processing, held or sent.',
    )
  }
}

/** Gives the newest record that could be read. */
async function checkLookUp(session: Session, { key, record: first }: Payment): Promise<TransferRecord> {
  const { options, report, wait } = session.context
  let record = first
  await report.check('look-up', async () => {
    const read = async (): Promise<TransferRecord> =>
      readResult(await findById(session, first.transferId), transferRecord)
    record = await poll(wait, options.waitSeconds, read, (latest) => latest.status !== 'processing')
    const byKey = readResult(await findByKey(session, key), transferRecord)
    const isRaced = report.hasFailed('concurrent-replay')
    if (record.transferId !== first.transferId || (byKey.transferId !== first.transferId && !isRaced)) {
      fail('A look-up gives another transfer.', 'Store each transfer under its id, and its user and key.')
    }
    if (record.status === 'sent' && !record.transactionHash) {
      fail('The transfer is sent, and has no transactionHash.', 'Keep it processing until there is a hash.')
    }
    if (record.status !== 'sent' && !isUnderWay(record)) {
      fail(`The transfer ended as ${record.status}.`, 'Find out why the payout was not made.')
    }
    return `It is found by id and by key, and is ${record.status}.`
  })
  return record
}
