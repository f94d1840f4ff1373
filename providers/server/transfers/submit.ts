// A transfer's first request, and its repeats.
import { randomUUID } from 'node:crypto'
import { challengesFor, openStep } from '../challenges/series.ts'
import { agreesWith } from '../fields.ts'
import type { Kit } from '../kit.ts'
import { Problem } from '../problem.ts'
import type { Order } from '../types.ts'
import { priceOrder, recheckOrder } from './orders.ts'
import { payOut, payOutAndFollow } from './payouts.ts'
import { quotedOrder, spendQuote } from './quotes.ts'
import { findByKey, insertTransfer, markWaiting, type Submission, type TransferRow } from './store.ts'

export const keyMismatch = (): Problem =>
  new Problem('idempotency_mismatch', 'This Idempotency-Key belongs to another request.', 'unknown')

export async function submit(kit: Kit, submission: Submission): Promise<TransferRow> {
  const { userId, key, request } = submission
  const findEarlier = async () => (key === undefined ? undefined : findByKey(kit.db, userId, key))
  let earlier = await findEarlier()
  if (!earlier) {
    const created = await create(kit, submission).catch((error: unknown) =>
      storeRefusal(kit, submission, error),
    )
    if (created) return payOutAndFollow(kit, created)
    earlier = await findEarlier()
  }
  if (!earlier) throw new Error('The key is taken, but has no transfer.')
  if (!agreesWith(earlier.request, request) || !agreesWith(request, earlier.request)) throw keyMismatch()
  return payOut(kit, earlier, 'refuse')
}

/**
 * Keeps a refusal under the key, so that a late duplicate cannot succeed after the client was told "no".
 * Undefined when a duplicate has taken the key first: then its result stands, and this refusal is never told.
 */
export function storeRefusal(
  kit: Kit,
  submission: Submission,
  error: unknown,
): Promise<TransferRow | undefined> {
  if (submission.key === undefined || !(error instanceof Problem) || error.code === 'rate_limited')
    throw error
  return insertTransfer(kit.db, randomUUID(), submission, error)
}

/** Undefined when a duplicate has taken the key first. */
async function create(kit: Kit, submission: Submission): Promise<TransferRow | undefined> {
  const { userId, request } = submission
  const id = randomUUID()
  const order = await orderFor(kit, submission)
  const call = { kind: 'transfer', userId, transfer: { ...order, id } } as const
  const types = await challengesFor(kit, call)
  return kit.db.transaction(async (tx) => {
    const row = await insertTransfer(tx, id, submission, order)
    if (!row) return undefined
    if (request.quoteId) await spendQuote(tx, request.quoteId)
    const prompt = await openStep(kit, tx, { series_id: id, call, request, types }, 0)
    return prompt ? markWaiting(tx, id, prompt) : row
  })
}

async function orderFor(kit: Kit, { userId, request }: Submission): Promise<Order> {
  if (!request.quoteId) return (await priceOrder(kit, userId, request)).order
  const order = await quotedOrder(kit.db, userId, request)
  await recheckOrder(kit, order)
  return order
}
