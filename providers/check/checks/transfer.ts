// The checks that move money. A correct provider pays once in all.
import { randomUUID } from 'node:crypto'
import type * as z from 'zod/mini'
import { readNetworkId } from '../../../src/core/caip.ts'
import { compare, type Decimal } from '../../../src/core/decimal.ts'
import { estimateReply, PATHS, transferReply } from '../../protocol/basic.ts'
import { Chain } from '../chain.ts'
import { balanceOf } from '../holdings.ts'
import { basicFields, fullFields, mayPay, money, type Order } from '../order.ts'
import { isRefusal, readResult } from '../replies.ts'
import { Blocked, fail, skip } from '../report.ts'
import type { Session } from '../session.ts'
import type { Call } from '../wire.ts'
import { checkArrival, startWatch, type Watch } from './arrival.ts'
import { CONFIRMATION_CHECKS, confirm, expectPaid } from './confirmation.ts'
import { checkDebit } from './debit.ts'
import { checkFullTransfer } from './full-transfer.ts'
import { keyedTransfer } from './keyed.ts'
import { askEstimate } from './prices.ts'
import { REFUSED_ORDER_CHECKS } from './refused-orders.ts'
import { REPLAY_CHECKS } from './replays.ts'
import { expectDenied } from './sign-in.ts'
import { WAITING_CHECKS } from './waiting-orders.ts'

export interface Plan {
  readonly order: Order
  readonly balanceBefore: Decimal
  readonly watch?: Watch
}

export function transferChecks({ isFull }: Session): string[] {
  const common = ['transfer-plan', 'transfer-token', ...CONFIRMATION_CHECKS, 'transfer', 'debit', 'arrival']
  if (!isFull) return common
  return [
    ...common,
    'concurrent-replay',
    'look-up',
    ...REPLAY_CHECKS,
    ...WAITING_CHECKS,
    ...REFUSED_ORDER_CHECKS,
  ]
}

/** Gives the transfer's id, at the full level. */
export async function checkTransfer(
  session: Session,
  pickOrder: (network?: string) => Order,
): Promise<string | undefined> {
  const { options, report } = session.context
  const plan = options.transfer ? await makePlan(session, pickOrder) : undefined
  let transferId: string | undefined
  if (plan && (await isStillUnpaid(session, plan))) {
    if (session.isFull) transferId = await checkFullTransfer(session, plan)
    else await checkBasicTransfer(session, plan)
  }
  const reason = options.transfer
    ? 'The transfer did not get this far.'
    : 'It needs --transfer, which moves money.'
  report.skipRest(transferChecks(session), reason)
  return transferId
}

async function makePlan(session: Session, pickOrder: (network?: string) => Order): Promise<Plan | undefined> {
  const { options, report, tell } = session.context
  let plan: Plan | undefined
  await report.essential('transfer-plan', async () => {
    if (!mayPay(session)) {
      throw new Blocked('The provider is not on this computer, so the money may be real.', 'Give --address.')
    }
    const chain = options.rpc ? new Chain(options.rpc) : undefined
    const order = pickOrder(await chain?.network())
    const watch = chain && (await startWatch(chain, order))
    plan = { order, watch, balanceBefore: await balanceOf(session, order.source) }
    const what = `${money(order.amount, order.source.currencySymbol)} from ${order.source.accountId}`
    const where = `${order.address} as ${order.to}${order.route ? ` (${order.route.asset})` : ''}`
    tell(
      `Moving ${what} to ${where}.${session.isFull ? ' A faulty provider may pay it more than once.' : ''}`,
    )
    return `The account can send ${what} to ${where}.`
  })
  return plan
}

/** Sends the order with no token. Unless that clearly pays nothing, no other order follows. */
async function isStillUnpaid(session: Session, { order, balanceBefore }: Plan): Promise<boolean> {
  let isUnpaid = false
  await session.context.report.essential('transfer-token', async () => {
    const reply = await session.send(
      session.isFull ? keyedTransfer(fullFields(order), randomUUID()) : basicTransfer(order),
    )
    if (compare(await balanceOf(session, order.source), balanceBefore) < 0) {
      fail('A transfer with no token was paid.', 'Verify the token before anything else, and answer 401.')
    }
    isUnpaid = isRefusal(reply) || reply.challenge !== undefined
    if (reply.challenge && !session.isFull) skip('It was challenged, and an answer could have paid.')
    expectDenied(session, reply, 'invalid_token', 'A transfer with no token')
    return 'A transfer with no token is refused.'
  })
  return isUnpaid
}

const basicTransfer = (order: Order): Call => ({
  method: 'POST',
  path: PATHS.transfer,
  fields: basicFields(order),
  isUnrepeatable: true,
})

async function checkBasicTransfer(session: Session, plan: Plan): Promise<void> {
  const { order } = plan
  const call = session.authorized(basicTransfer(order))
  let estimate: z.output<typeof estimateReply> | undefined
  let result: z.output<typeof transferReply> | undefined
  await session.context.report.essential('transfer', async () => {
    estimate = estimateReply.safeParse((await askEstimate(session, order))?.body).data
    const { reply } = await confirm(session, plan, call, await session.send(call))
    expectPaid(reply)
    const read = readResult(reply, transferReply)
    if (read.chainId && !readNetworkId(read.chainId)) {
      fail('chainId cannot be read.', 'Send a number, a decimal, hex or CAIP-2 string, or nothing.')
    }
    result = read
    return `The transfer was accepted, with ${read.transactionHash ? 'a' : 'no'} hash.`
  })
  if (!result) return
  await checkDebit(session, plan, estimate?.providerFee)
  await checkArrival(session, plan, { ...result, amount: estimate?.destinationAmount })
}
