import type { HttpReply, HttpRequest } from '../../src/net/http.ts'
import { amountOf, boughtFor, CHAIN_ID, COINS, SYMBOLS } from '../chain/assets.ts'
import { json } from '../network.ts'
import {
  type ApiCall,
  Bank,
  type Fields,
  type Order,
  orderIn,
  type Payout,
  problem,
  TRANSFER,
} from './bank.ts'

type ChallengeType = '6_digit_code' | 'approve_on_device'

interface Transfer {
  readonly id: string
  readonly key?: string
  readonly quoteId: string
  readonly order: Order
  readonly createdAt: number
  /** Those still to be passed. */
  readonly challenges: ChallengeType[]
  /** When the user will have approved on their phone. */
  readonly approvedAt: number
  readonly fate: 'pay' | 'hold' | 'refund'
  ending?: 'failed' | 'cancelled' | 'refunded'
  refusal?: HttpReply
  payout?: Payout
}

export const FULL_URL = 'http://127.0.0.1:4'
export const RETENTION_HOURS = 24

const QUOTE_SECONDS = 60
const CHALLENGE_MS = 10 * 60_000
const SERIES: readonly (readonly ChallengeType[])[] = [
  [],
  [],
  ['6_digit_code'],
  ['approve_on_device'],
  ['6_digit_code', 'approve_on_device'],
]

const iso = (time: number): string => new Date(time).toISOString()

/** The full level of docs/provider-api.md. */
export class FullProvider extends Bank {
  readonly name = 'full'
  readonly url = FULL_URL
  readonly reportsStatus = true
  private readonly transfers: Transfer[] = []
  private readonly quoteEnds = new Map<string, number>()

  effectOf({ method, url }: HttpRequest): 'none' | 'repeatable' {
    return method === 'POST' && url.includes('/transfer') ? 'repeatable' : 'none'
  }

  override work(): void {
    const { now } = this.schedule
    for (const transfer of this.transfers.filter(({ ending }) => !ending)) {
      const { challenges, approvedAt, createdAt, payout, fate } = transfer
      if (!payout && now > createdAt + CHALLENGE_MS) transfer.ending = 'failed'
      else if (challenges[0] === 'approve_on_device' && now >= approvedAt) this.pass(transfer)
      else if (fate === 'refund' && payout && now >= payout.dueAt) this.end(transfer, 'refunded')
    }
    super.work()
  }

  protected discovery(): HttpReply {
    return json({
      name: 'Full Exchange',
      apiUrl: this.url,
      signInMethods: [{ type: 'password' }],
      features: ['routes', 'quotes', 'idempotency', 'status', 'cancel'],
      idempotencyRetentionHours: RETENTION_HOURS,
    })
  }

  protected answer({ line, fields, key }: ApiCall): HttpReply {
    if (line === 'GET /api/v1/routes') {
      const terms = { sourceCurrencySymbol: 'CAD', minimum: '5', precision: 2, networkFee: '0', tag: 'none' }
      return json({
        routes: SYMBOLS.map((coin) => ({ ...terms, destinationCurrencySymbol: coin, asset: COINS[coin].id })),
      })
    }
    if (line === 'GET /api/v1/transfer/estimate') return this.quote(orderIn(fields))
    if (line === TRANSFER) {
      const reply = fields.requestId ? this.takeAnswer(fields) : this.submit(fields, key)
      const isTaken = reply.status === 200
      return isTaken && this.schedule.strikes('refusal after acting', 0.15)
        ? problem(422, 'payout_failed')
        : reply
    }
    const [, byKey, name, cancels] = /\/transfers\/(by-key\/)?([^/]+)(\/cancel)?$/.exec(line) ?? []
    if (!name) return problem(404, 'unknown_path')
    const transfer = this.transfers.find((other) => (byKey ? other.key : other.id) === name)
    if (!transfer) return problem(404, 'not_found')
    if (cancels && isCancellable(transfer)) this.end(transfer, 'cancelled')
    return cancels && transfer.ending !== 'cancelled'
      ? problem(409, 'not_cancellable')
      : this.record(transfer)
  }

  private quote({ cad, coin, address }: Order): HttpReply {
    const [quoteId, endsAt] = [`q-${this.quoteEnds.size}`, this.schedule.now + QUOTE_SECONDS * 1000]
    const amount = amountOf(boughtFor(cad, coin), coin)
    this.quoteEnds.set(quoteId, endsAt)
    return json({
      ...{ quoteId, expiresAt: iso(endsAt), expiresInSeconds: QUOTE_SECONDS, fees: [] },
      ...{ asset: COINS[coin].id, destinationAddress: address },
      ...{ sourceAmount: `${cad}`, totalDebit: `${cad}`, destinationAmount: amount, netReceived: amount },
    })
  }

  private submit(fields: Fields, key: string | undefined): HttpReply {
    const { now, random } = this.schedule
    const quoteId = String(fields.quoteId)
    const known = key === undefined ? undefined : this.transfers.find((other) => other.key === key)
    if (known) return known.quoteId === quoteId ? this.standing(known) : problem(422, 'idempotency_mismatch')
    const transfer: Transfer = {
      ...{ id: `t-${this.transfers.length}`, key, quoteId, order: orderIn(fields), createdAt: now },
      challenges: [...random.pick(SERIES)],
      approvedAt: now + random.between(1, 40_000),
      fate: random.pick(['pay', 'pay', 'pay', 'pay', 'hold', 'hold', 'refund']),
    }
    if (this.transfers.some((other) => other.quoteId === quoteId))
      transfer.refusal = problem(410, 'quote_used')
    else if (now > (this.quoteEnds.get(quoteId) ?? 0)) transfer.refusal = problem(410, 'quote_expired')
    this.transfers.push(transfer)
    if (transfer.refusal) transfer.ending = 'failed'
    else if (transfer.challenges.length === 0) this.pass(transfer)
    return this.standing(transfer)
  }

  private takeAnswer({ requestId, challengeResponse }: Fields): HttpReply {
    const transfer = this.transfers.find((other) => challengeOf(other)?.requestId === requestId)
    if (!transfer) return problem(400, 'challenge_ended')
    if (transfer.challenges[0] === '6_digit_code' && challengeResponse === this.code) this.pass(transfer)
    return this.standing(transfer)
  }

  private pass(transfer: Transfer): void {
    transfer.challenges.shift()
    if (transfer.challenges.length > 0) return
    const delayMs = transfer.fate === 'pay' ? this.schedule.random.pick([0, 5000]) : 40_000
    transfer.payout = this.accept(transfer.order, delayMs)
  }

  private end(transfer: Transfer, ending: 'cancelled' | 'refunded'): void {
    transfer.ending = ending
    if (transfer.payout) transfer.payout.isReturned = true
  }

  private standing(transfer: Transfer): HttpReply {
    const challenge = challengeOf(transfer)
    return transfer.refusal ?? (challenge ? json(challenge) : this.record(transfer))
  }

  /** Its lies are in single replies: the next one may tell the truth. */
  private record(transfer: Transfer): HttpReply {
    const { id, order, payout, ending, fate, createdAt } = transfer
    const waiting = fate === 'hold' ? 'held' : 'processing'
    const status = ending ?? (!payout ? 'waiting_for_user' : payout.hash ? 'sent' : waiting)
    const lie =
      status === 'sent' ? 'false hash' : status === waiting ? 'false claim of completion' : undefined
    const isLying = lie !== undefined && this.schedule.strikes(lie, 0.15)
    return json({
      ...{
        transferId: id,
        requestId: id,
        createdAt: iso(createdAt),
        accountId: 'chequing',
        chainId: CHAIN_ID,
      },
      ...{ sourceCurrencySymbol: 'CAD', sourceAmount: `${order.cad}` },
      ...{ destinationCurrencySymbol: order.coin, destinationAddress: order.address },
      status: isLying ? 'sent' : status,
      transactionHash: isLying ? this.falseHash(order) : this.chain.current(payout?.hash),
      cancellable: isCancellable(transfer),
      challenge: challengeOf(transfer),
    })
  }
}

const isCancellable = ({ ending, payout, fate }: Transfer): boolean =>
  !ending && (!payout || (fate === 'hold' && !payout.hash))

function challengeOf({ id, challenges, ending, createdAt }: Transfer) {
  const [challengeType] = challenges
  if (ending || !challengeType) return undefined
  return {
    ...{ requestId: `${id}-${challenges.length}`, transferId: id, expiresAt: iso(createdAt + CHALLENGE_MS) },
    ...{ challengeType, challengeMessage: 'Confirm this transfer.', pollSeconds: 3 },
  }
}
