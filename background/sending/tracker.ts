import { hasCode, toProblem } from '../../src/core/errors.ts'
import type { Block, ChainNode, Inclusion, TransactionStatus } from '../chains/family.ts'
import { decisiveHash, latestOf, type Send, type SendState, type Signed } from './send.ts'

/** How long a node may fail to show a transaction that it has just taken. */
const LAG_MS = 60_000

export const NOT_FASTER = 'The higher fee did not take hold, so it waits at the earlier one.'

/** The state after handing the stored bytes to the network. Repeating it is safe: the bytes are the same. */
export async function broadcast(
  send: Send,
  node: ChainNode,
  isFirstTime: boolean,
): Promise<Pick<Send, 'state' | 'detail'>> {
  try {
    await node.broadcast(latestOf(send).bytes)
    return { state: { name: 'pending', wasSeen: false }, detail: undefined }
  } catch (error) {
    const detail = toProblem(error).message
    if (!hasCode(error, 'refused')) return { state: { name: 'signed' }, detail }
    // An earlier attempt may have got the bytes out, so only a first refusal ends the send.
    return { state: { name: isFirstTime ? 'rejected' : 'dropped' }, detail }
  }
}

/** Of several transactions with one nonce, the one that has come furthest speaks for all. */
const PROGRESS = ['succeeded', 'failed', 'pending', 'dropped', 'unknowable', 'expired', 'replaced']

/** What the chain shows for the payment, at any of its prices, and for whatever was signed to replace it. */
export async function observe(send: Send, node: ChainNode, now: number): Promise<Send & { reason?: string }> {
  const look = async (signed: Signed) => ({ signed, status: await node.status(signed.bytes) })
  const [own, twins, cancellations] = await Promise.all([
    look(send.payment),
    Promise.all((send.twins ?? []).map(look)),
    Promise.all(send.cancellations.map(look)),
  ])
  const rank = ({ status }: typeof own): number => PROGRESS.indexOf(status.state)
  const best = twins.reduce((most, other) => (rank(other) < rank(most) ? other : most), own)
  const state = stateOf(
    send,
    best.status,
    cancellations.map(({ signed, status }) => ({ ...status, hash: signed.hash })),
    now,
  )
  const isWaiting = state.name === 'pending' && state.wasSeen && best.status.state === 'pending'
  const found = isWaiting ? await node.inclusion?.(best.signed.hash).catch(() => undefined) : undefined
  const next = {
    ...send,
    reason: best.status.reason,
    state: isWaiting ? { ...state, isIncluded: found !== undefined } : state,
  }
  if (best === own || !(isWaiting || 'feePaid' in best.status)) return next
  return {
    ...next,
    payment: best.signed,
    twins: [own, ...twins].filter((one) => one !== best).map(({ signed }) => signed),
    detail: isWaiting ? NOT_FASTER : undefined,
  }
}

/**
 * As `observe`, and an ending comes with its block. Only by that is a reorganisation later known, so the two are
 * stored together.
 */
export async function observeAndPlace(send: Send, node: ChainNode, now: number): ReturnType<typeof observe> {
  const seen = await observe(send, node, now)
  if (!('feePaid' in seen.state) || !node.inclusion) return seen
  const found = await node.inclusion(decisiveHash(seen))
  // The outcome is read after the block, so that it is never that of a block which was replaced meanwhile.
  const again = await observe(send, node, now)
  return 'feePaid' in again.state ? { ...again, ...found } : again
}

/** In another block the same transaction runs anew, and may end another way. */
export const hasMoved = (last: Block | undefined, { block }: Inclusion): boolean =>
  last !== undefined && last.hash !== block.hash

function stateOf(
  send: Send,
  payment: TransactionStatus,
  cancellations: readonly (TransactionStatus & { hash: string })[],
  now: number,
): SendState {
  if ('feePaid' in payment) return { name: payment.state, feePaid: payment.feePaid }
  const included = cancellations.find((status) => 'feePaid' in status)
  if (included) return { name: 'cancelled', feePaid: included.feePaid, hash: included.hash }
  const states = [payment, ...cancellations].map(({ state }) => state)
  // The newest bytes decide: a cancellation that no node holds is not under way because the payment is.
  const isOnlyOlderPending = states.at(-1) === 'dropped'
  if (states.includes('pending') && !isOnlyOlderPending) return { name: 'pending', wasSeen: true }
  if (states.includes('dropped')) {
    const { state, changedAt } = send
    const mayBeLag =
      state.name === 'pending' && !state.wasSeen && !payment.reason && Math.abs(now - changedAt) < LAG_MS
    return mayBeLag || state.name === 'signed' ? state : { name: 'dropped' }
  }
  return { name: payment.state === 'expired' || payment.state === 'unknowable' ? payment.state : 'replaced' }
}
