// Which leg a transfer at an exchange is on, and where each result takes it. Nothing here does any I/O.
import type { Answer, Connector, Receipt, Session, Step, TransferRequest } from '../../providers/connector.ts'
import type { Attempt, Fill, Leg, Orders, WithdrawalOrder } from '../../providers/legs.ts'
import { add, compare, type Decimal, ZERO } from '../../src/core/decimal.ts'
import { GangwayError } from '../../src/core/errors.ts'
import type { JsonObject } from '../../src/core/json.ts'
import type { StoredAttempt, Transfer, TransferState } from './transfer.ts'

/** A leg with its session and its order. */
export interface BoundLeg {
  prepare(): Promise<JsonObject>
  send(attempt: Attempt, answer?: Answer): Promise<Step<Fill | Receipt>>
  find(attempt: Attempt): Promise<Fill | Receipt | undefined>
}

/** Without a state, the transfer stands where it stood. */
interface Outcome {
  readonly transfer: Transfer
  readonly state?: TransferState
}

export const CANCELLED = 'You cancelled.'

/** Longer than a request stays valid, or a history lags. */
const SETTLES_AFTER_MS = 10 * 60_000
/** Twice as long as a request stays on its way. */
const LEAST_ABSENCE_MS = 4 * 60_000
/** The most that one look adds to an absence. */
export const LOOK_MS = 30_000

/** After a look that did not find it. A clock can jump, so each look counts for only so much. */
export function stillAbsent(attempt: StoredAttempt, now: number): StoredAttempt {
  const { ms = 0, at = attempt.sentAt } = attempt.absence ?? {}
  const absence = { at: now, ms: ms + Math.min(Math.max(now - at, 0), LOOK_MS) }
  return { ...attempt, absence, sentAt: Math.min(attempt.sentAt, now) }
}

export const isOld = ({ sentAt }: StoredAttempt, now: number): boolean => now - sentAt > SETTLES_AFTER_MS

export const canStillLand = (attempt: StoredAttempt, now: number): boolean =>
  !isOld(attempt, now) || (attempt.absence?.ms ?? 0) < LEAST_ABSENCE_MS

function ordersOf({ orders }: Transfer): Orders {
  if (!orders) throw new GangwayError('internal', 'That transfer has no orders.')
  return orders
}

export const isBuying = ({ orders, fill }: Transfer): boolean => orders?.purchase !== undefined && !fill

/** A request may be on its way, or may have been carried out, and history has not shown which. */
export const isUnsettled = ({ orders, doubt }: Transfer): boolean =>
  orders !== undefined && doubt !== undefined

/** A challenge in reply to an answer may be the reply to the browser's own repeat of it. */
export const mayHaveLanded = ({ doubt, attempt }: Transfer): boolean =>
  doubt !== undefined || (attempt?.sends ?? 0) > 1

/** Without a fee that is added on top. */
export const debitOf = ({ amount, fee = ZERO }: WithdrawalOrder): Decimal => add(amount, fee)

export function legOf(transfer: Transfer, { legs }: Connector, session: Session): BoundLeg {
  if (!legs) throw new GangwayError('refused', `${transfer.providerName} no longer takes withdrawals.`)
  const bind = <Order>(leg: Leg<Order, Fill | Receipt>, order: Order): BoundLeg => ({
    prepare: () => leg.prepare(session, order),
    send: (attempt, answer) => leg.send(session, order, attempt, answer),
    find: (attempt) => leg.find(session, order, attempt),
  })
  const { purchase, withdrawal } = ordersOf(transfer)
  return purchase && isBuying(transfer) ? bind(legs.purchase, purchase) : bind(legs.withdrawal, withdrawal)
}

export function sourceOf(transfer: Transfer): Pick<TransferRequest, 'accountId' | 'sourceSymbol'> {
  const { accountId, coin } = ordersOf(transfer).withdrawal
  return isBuying(transfer) ? transfer.request : { accountId, sourceSymbol: coin }
}

export const doubted = (transfer: Transfer, reason: string, wasRefused = false): TransferState => ({
  name: isBuying(transfer) ? 'buying' : 'unknown',
  reason,
  wasRefused,
})

/** The present leg moved nothing. After a purchase that is no end: the user holds coin at the exchange. */
export function stopped({ fill }: Transfer, reason: string): TransferState {
  if (fill) return { name: 'stranded', reason }
  return reason.startsWith(CANCELLED) ? { name: 'cancelled' } : { name: 'refused', reason }
}

export function afterResult(old: Transfer, result: Fill | Receipt, now: number): Outcome {
  return 'isOver' in result ? afterFill(old, result) : afterReceipt({ ...old, doubt: undefined }, result, now)
}

function afterFill(old: Transfer, fill: Fill): Outcome {
  const { state, providerName } = old
  if (!fill.isOver) {
    const isSame = state.name === 'buying' && !('reason' in state)
    return { transfer: { ...old, doubt: 'unchecked' }, state: isSame ? undefined : { name: 'buying' } }
  }
  const { bought, cost, reason } = fill
  const over = { ...old, doubt: undefined, attempt: undefined, pause: undefined, looks: 0 }
  if (bought.units === 0n) {
    const why = reason ?? `${providerName} had none on offer within your price limit.`
    return { transfer: over, state: { name: 'refused', reason: `Nothing was bought. ${why}` } }
  }
  // Less than what the user approved is not sent without them.
  const isEnough = compare(bought, debitOf(ordersOf(old).withdrawal)) >= 0
  return {
    transfer: { ...over, fill: { bought, cost } },
    state: isEnough
      ? { name: 'approved' }
      : { name: 'stranded', reason: 'Only a part could be bought within your price limit.' },
  }
}

function afterReceipt(old: Transfer, receipt: Receipt, now: number): Outcome {
  const { progress, hash, reason } = receipt
  if (progress === 'failed' || progress === 'cancelled') {
    const why =
      reason ??
      `${old.providerName} says that the withdrawal ${progress === 'failed' ? 'failed' : 'was cancelled'}.`
    const transfer = { ...old, receipt: { ...receipt, hash: undefined }, candidates: [], obstacle: undefined }
    return { transfer, state: { name: old.fill ? 'stranded' : 'refunded', reason: why } }
  }
  const transfer = {
    ...old,
    receipt,
    isChargedTwice: old.isChargedTwice || receipt.isDoubled,
    acceptedAt: progress === 'sent' ? (old.acceptedAt ?? now) : undefined,
  }
  const isSame = old.state.name === 'sent' && old.receipt?.progress === progress && old.receipt?.hash === hash
  return { transfer, state: isSame ? undefined : { name: 'sent' } }
}
