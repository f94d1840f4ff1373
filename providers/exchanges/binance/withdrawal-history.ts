import * as z from 'zod/mini'
import { add, compare, type Decimal, ZERO } from '../../../src/core/decimal.ts'
import type { Receipt } from '../../connector.ts'
import type { Attempt, WithdrawalOrder } from '../../legs.ts'
import { comparableHash, isSameAddress } from '../chains.ts'
import { amount, id, wholeNumber, words } from '../replies.ts'
import type { Api } from './api.ts'
import { badReply, reader } from './replies.ts'
import type { Params } from './signing.ts'

/** A search by `withdrawOrderId` spans less than seven days, and by default only the last seven. */
export const WINDOW_MS = 6 * 24 * 3_600_000
const PAGE_SIZE = 1000
const TRAVEL_RULE_PENDING = 1
const TRAVEL_RULE_FAILED = 2

export interface Row {
  readonly providerId: string
  readonly reference: string
  readonly orderId?: string
  readonly coin: string
  readonly address: string
  readonly amount: Decimal
  readonly fee?: Decimal
  /** Missing while the travel rule's check is open, or after it failed. */
  readonly status?: number
  readonly travelRuleStatus?: number
  readonly txId: string
  readonly isInternal: boolean
  readonly info: string
}

const shared = z.object({
  coin: id,
  address: z.string(),
  amount,
  withdrawOrderId: z.nullish(z.string()),
  txId: z.nullish(z.string()),
  transferType: z.nullish(wholeNumber),
  info: z.nullish(words),
})

const fromShared = (row: z.output<typeof shared>) => ({
  orderId: row.withdrawOrderId || undefined,
  coin: row.coin,
  address: row.address,
  amount: row.amount,
  txId: row.txId ?? '',
  isInternal: row.transferType === 1,
  info: row.info ?? '',
})

const readPlainRows = reader(z.array(z.extend(shared, { id, status: wholeNumber, transactionFee: amount })))

export const readHistory = (body: unknown): Row[] =>
  readPlainRows(body).map((row) => ({
    ...fromShared(row),
    providerId: row.id,
    reference: row.id,
    fee: row.transactionFee,
    status: row.status,
  }))

const readTravelRuleRows = reader(
  z.array(
    z.extend(shared, {
      trId: id,
      id: z.nullish(words),
      travelRuleStatus: wholeNumber,
      withdrawalStatus: z.nullish(wholeNumber),
      transactionFee: z.nullish(amount),
    }),
  ),
)

export const readTravelRuleHistory = (body: unknown): Row[] =>
  readTravelRuleRows(body).map((row) => ({
    ...fromShared(row),
    providerId: row.trId,
    reference: row.id || row.trId,
    fee: row.transactionFee ?? undefined,
    status: row.withdrawalStatus ?? undefined,
    travelRuleStatus: row.travelRuleStatus,
  }))

type Standing = Pick<Receipt, 'progress' | 'hash' | 'reason'>

function completion({ txId, isInternal }: Row): Standing {
  if (isInternal)
    return { progress: 'sent', reason: 'The address is one of Binance’s own, so it was paid off the chain.' }
  const hash = comparableHash(txId)
  if (hash) return { progress: 'sent', hash }
  if (txId === '') return { progress: 'processing' }
  return { progress: 'sent', reason: 'Binance says that it has paid, but names no transaction.' }
}

function standingOf(row: Row): Standing {
  const { status, travelRuleStatus, info } = row
  const failed = (what: string): Standing => ({
    progress: 'failed',
    reason: `${what}${info && ` It says: “${info}”`}`,
  })
  const held = (reason: string): Standing => ({ progress: 'held', reason })
  if (status === 6) return completion(row)
  if (status === 1) return { progress: 'cancelled' }
  if (status === 3) return failed('Binance rejected the withdrawal.')
  if (status === 5) return failed('The withdrawal failed at Binance.')
  if (status === 0) return held('Binance has sent you an email. Confirm the withdrawal there.')
  if (status === undefined && travelRuleStatus === TRAVEL_RULE_FAILED)
    return failed('The withdrawal did not pass Binance’s travel-rule check.')
  if (travelRuleStatus === TRAVEL_RULE_PENDING)
    return held('Binance is checking your declaration. If this lasts, see whether its app asks for more.')
  if (status === 2)
    return held('Binance has yet to approve it. If this lasts, see whether its app asks for more.')
  return { progress: 'processing' }
}

export const receiptOf = (row: Row): Receipt => ({
  providerId: row.providerId,
  reference: row.reference,
  ...standingOf(row),
})

/** Only letters and digits, the narrowest form that Binance's examples show. */
export const orderIdOf = ({ key }: Attempt): string => key.replaceAll('-', '')

export const requestAmount = (order: WithdrawalOrder): Decimal => add(order.amount, order.fee ?? ZERO)

function whole(rows: Row[]): Row[] {
  if (rows.length < PAGE_SIZE) return rows
  throw badReply('Binance’s withdrawal history is too long to be read to its end.')
}

/** One request only: this history's weight allows ten a minute. */
async function plainRows(api: Api, attempt: Attempt, window: Params): Promise<Row[]> {
  const withdrawOrderId = orderIdOf(attempt)
  const rows = readHistory(await api.get('/sapi/v1/capital/withdraw/history', { withdrawOrderId, ...window }))
  return whole(rows).filter((row) => row.orderId === withdrawOrderId || row.providerId === attempt.providerId)
}

async function travelRuleRows(
  api: Api,
  order: WithdrawalOrder,
  attempt: Attempt,
  window: Params,
): Promise<Row[]> {
  const withdrawOrderId = orderIdOf(attempt)
  // This history does not always echo the order id.
  const mayBeOurs = (row: Row) =>
    row.orderId
      ? row.orderId === withdrawOrderId
      : row.coin === order.coin && isSameAddress(row.address, order.address)
  const search = async (filter: Params) => {
    const body = await api.get('/sapi/v2/localentity/withdraw/history', { ...filter, ...window })
    return whole(readTravelRuleHistory(body)).filter(mayBeOurs)
  }
  const byId = async (trId: string) => (await search({ trId })).filter((row) => row.providerId === trId)
  // A row that is still being checked may not be found by the order id.
  const isOpenTwin = (row: Row) =>
    row.travelRuleStatus !== TRAVEL_RULE_FAILED &&
    row.status === undefined &&
    [row.amount, add(row.amount, row.fee ?? ZERO)].some((value) => compare(value, requestAmount(order)) === 0)

  let rows = await search({ withdrawOrderId })
  if (rows.length === 0 && attempt.providerId) return byId(attempt.providerId)
  if (rows.length === 0) rows = (await search({ coin: order.coin })).filter(isOpenTwin)
  // Binance may give a row's withdrawal status only when it is asked for by its own id.
  return Promise.all(
    rows.map(async (row) => (row.status === undefined ? ((await byId(row.providerId))[0] ?? row) : row)),
  )
}

/** Of two rows, the one that ended with the money still at Binance must not hide the other. */
const PRECEDENCE: readonly Receipt['progress'][] = ['sent', 'processing', 'held', 'failed', 'cancelled']

export async function findWithdrawal(
  api: Api,
  order: WithdrawalOrder,
  attempt: Attempt,
  { since, isUnderTravelRule }: { since: number; isUnderTravelRule: boolean },
): Promise<Receipt | undefined> {
  const { providerId } = attempt
  const window = { startTime: since, endTime: since + WINDOW_MS, limit: PAGE_SIZE }
  const rows = await (isUnderTravelRule
    ? travelRuleRows(api, order, attempt, window)
    : plainRows(api, attempt, window))
  const rank = (receipt: Receipt) =>
    2 * PRECEDENCE.indexOf(receipt.progress) + (receipt.providerId === providerId ? 0 : 1)
  const [receipt] = rows.map(receiptOf).sort((a, b) => rank(a) - rank(b))
  if (receipt) return rows.length > 1 ? { ...receipt, isDoubled: true } : receipt
  if (!providerId) return undefined
  const reason = 'Binance took the withdrawal, but its history does not show it yet.'
  return { providerId, reference: providerId, progress: 'processing', reason }
}
