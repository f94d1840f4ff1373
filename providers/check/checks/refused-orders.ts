// Orders with a bad quote. Each is the planned order at most, so a provider that pays one pays no more than that.
import { randomUUID } from 'node:crypto'
import { quoteReply, transferRecord } from '../../protocol/full.ts'
import type { ProblemCode } from '../../protocol/problems.ts'
import { fullFields, slightlyLess } from '../order.ts'
import { expectProblem, isProblem, isResult, readResult } from '../replies.ts'
import { fail, skip } from '../report.ts'
import type { Session } from '../session.ts'
import type { Call, Fields } from '../wire.ts'
import { keyedTransfer, type Payment, sendUnpaid, skipIfUnfunded } from './keyed.ts'
import { askPrice, type Quote } from './prices.ts'
import { findByKey } from './records.ts'

export const REFUSED_ORDER_CHECKS = ['used-quote', 'stored-refusal', 'quote-binding', 'expired-quote']

/** `expiresInSeconds` may have been rounded down. */
const EXPIRY_MARGIN_SECONDS = 2

export async function checkRefusedOrders(session: Session, { order, call }: Payment): Promise<void> {
  const { options, report, tell, wait } = session.context
  const refuse = async (fields: Fields, code: ProblemCode, subject: string): Promise<[string, Call]> => {
    const key = randomUUID()
    const request = session.authorized(keyedTransfer(fields, key))
    const reply = await sendUnpaid(session, order, request, `Refuse it with ${code}.`)
    skipIfUnfunded(reply)
    // A used quote may have run out since.
    if (code !== 'quote_used' || !isProblem(reply, 'quote_expired')) expectProblem(reply, code, subject)
    if (reply.body?.moneyMoved === 'yes') fail(`${subject} got moneyMoved: yes.`, 'Say no: nothing moved.')
    return [key, request]
  }
  const freshQuote = async (): Promise<Quote> => {
    const reply = await askPrice(session, fullFields(order))
    skipIfUnfunded(reply)
    return readResult(reply, quoteReply)
  }

  let refused: [string, Call] | undefined
  await report.check('used-quote', async () => {
    refused = await refuse(call.fields ?? {}, 'quote_used', 'A used quote under a new key')
    return 'A quote cannot be used twice.'
  })

  await report.check('stored-refusal', async () => {
    const [key, request] = refused ?? skip('It needs the refusal of a used quote.')
    const fix = 'Store a refused keyed request as a failed transfer, and repeat its refusal.'
    const found = await findByKey(session, key)
    if (!isResult(found) || readResult(found, transferRecord).status !== 'failed') {
      fail(`The look-up of a refused key got ${found.summary}, not a failed transfer.`, fix)
    }
    const again = await sendUnpaid(session, order, request, fix)
    if (!isProblem(again, 'quote_used') && !isProblem(again, 'quote_expired')) {
      fail(`The repeat of a refused request got ${again.summary}.`, fix)
    }
    return 'A refusal is kept under its key.'
  })

  await report.check('quote-binding', async () => {
    const sourceAmount = slightlyLess(order) ?? skip('No smaller amount fits the route.')
    const fields = { ...fullFields(order), quoteId: (await freshQuote()).quoteId, sourceAmount }
    await refuse(fields, 'quote_mismatch', 'A quote used with another amount')
    return 'A quote cannot be used with another amount.'
  })

  await report.check('expired-quote', async () => {
    const { quoteId, expiresInSeconds } = await freshQuote()
    if (expiresInSeconds > options.waitSeconds) {
      skip(`A quote lasts ${expiresInSeconds} s, and --wait allows ${options.waitSeconds} s.`)
    }
    tell(`Waiting ${expiresInSeconds} s for a quote to expire.`)
    await wait((expiresInSeconds + EXPIRY_MARGIN_SECONDS) * 1000)
    await refuse({ ...fullFields(order), quoteId }, 'quote_expired', 'An expired quote')
    return 'An expired quote is refused.'
  })
}
