import type { HttpReply, HttpRequest } from '../../src/net/http.ts'
import { boughtFor, type Coin } from '../chain/assets.ts'
import { type Chain, type Payment, STRANGER } from '../chain/chain.ts'
import { json } from '../network.ts'
import type { Schedule } from '../schedule.ts'
import type { Debit, Provider } from './provider.ts'

export interface Order {
  readonly cad: number
  readonly coin: Coin
  readonly address: string
}

export interface Payout extends Order {
  readonly dueAt: number
  isReturned: boolean
  hash?: string
}

export type Fields = Readonly<Record<string, string | number | undefined>>

export interface ApiCall {
  /** The method and the path. */
  readonly line: string
  readonly fields: Fields
  readonly key?: string
}

const OPENING_CAD = 1_000_000
export const TRANSFER = 'POST /api/v1/transfer'

export const orderIn = (fields: Fields): Order => ({
  cad: Number(fields.sourceAmount),
  coin: fields.destinationCurrencySymbol as Coin,
  address: String(fields.destinationAddress),
})

export const problem = (status: number, code: string): HttpReply =>
  json({ title: code, status, code, detail: code.replaceAll('_', ' '), moneyMoved: 'no' }, status)

export function callOf({ method = 'GET', url, body, headers }: HttpRequest): ApiCall {
  const { pathname, searchParams } = new URL(url)
  const fields = body ? JSON.parse(body) : Object.fromEntries(searchParams)
  return { line: `${method} ${pathname}`, fields, key: headers?.['Idempotency-Key'] }
}

/** What both levels of the provider API share: one customer's sign-in, dollars and payouts. */
export abstract class Bank implements Provider {
  abstract readonly name: string
  abstract readonly url: string
  abstract readonly reportsStatus: boolean
  readonly login = { fields: { username: 'customer', password: 'correct horse' } }
  readonly code = '492817'
  private readonly payouts: Payout[] = []
  private readonly lies: Order[] = []
  private token = 1

  constructor(
    protected readonly chain: Chain,
    protected readonly schedule: Schedule,
  ) {}

  abstract effectOf(request: HttpRequest): 'none' | 'repeatable' | 'once'

  protected abstract discovery(): HttpReply

  protected abstract answer(call: ApiCall): HttpReply

  serve(request: HttpRequest): HttpReply {
    const call = callOf(request)
    if (call.line === 'GET /.well-known/offchain-provider') return this.discovery()
    if (call.line === 'POST /api/v1/login') return json({ token: `token-${this.token}`, userId: 'customer' })
    const isKnown = request.headers?.authorization === `Bearer token-${this.token}`
    if (!isKnown) return problem(401, 'invalid_token')
    if (this.schedule.strikes('token expires', call.line === TRANSFER ? 0.12 : 0.03)) {
      this.token += 1
      // The first of a doubled request may get through, so that the reply to the second misleads.
      if (this.schedule.random.chance(0.6)) return problem(401, 'invalid_token')
    }
    if (call.line !== 'GET /api/v1/assets') return this.answer(call)
    return json({ assets: [{ accountId: 'chequing', currencySymbol: 'CAD', amount: this.balances().CAD }] })
  }

  debits(): Debit[] {
    return this.payouts.map(({ cad, coin, isReturned, hash }) => ({
      kind: 'withdrawal',
      ...{ coin, units: boughtFor(cad, coin), isReturned, hash: this.chain.current(hash) },
    }))
  }

  balances(): { CAD: string } {
    return {
      CAD: `${this.payouts.reduce((left, { cad, isReturned }) => left - (isReturned ? 0 : cad), OPENING_CAD)}`,
    }
  }

  liedAbout(coin: Coin, units: bigint): boolean {
    return this.lies.some((order) => order.coin === coin && boughtFor(order.cad, coin) === units)
  }

  work(): void {
    for (const payout of this.payouts) {
      if (!payout.hash && !payout.isReturned && payout.dueAt <= this.schedule.now)
        payout.hash = this.chain.pay(this.paymentFor(payout))
    }
  }

  /** Debits now, and pays after the delay. */
  protected accept(order: Order, delayMs: number): Payout {
    const payout = { ...order, dueAt: this.schedule.now + delayMs, isReturned: false }
    this.payouts.push(payout)
    this.work()
    return payout
  }

  protected noteLie(order: Order): void {
    this.lies.push(order)
  }

  /** One that no node knows, an old payment to the same address, or a new one to somebody else. */
  protected falseHash(order: Order): string {
    const { chain, schedule } = this
    const kind = schedule.random.pick(['unknown', 'old', 'foreign'])
    const old = chain.mined().find(({ payment }) => payment.coin === order.coin)
    if (kind !== 'foreign') return kind === 'old' && old ? old.hash : chain.newHash()
    this.noteLie(order)
    return chain.pay({ coin: order.coin, to: STRANGER, units: boughtFor(order.cad, order.coin) })
  }

  private paymentFor(order: Order): Payment {
    const { schedule } = this
    const { cad, coin, address: to } = order
    const units = boughtFor(cad, coin)
    let wrong: Partial<Payment> | undefined
    // These sizes are those of no other payment in the run: the wallet could not tell two such apart.
    if (schedule.strikes('provider pays too little', 0.12))
      wrong = { units: (units * schedule.random.pick([95n, 1n])) / 100n }
    else if (schedule.strikes('provider pays another asset', 0.08))
      wrong = { coin: coin === 'ETH' ? 'USDC' : 'ETH', units: BigInt(cad) }
    else if (schedule.strikes('provider pays another address', 0.08)) wrong = { to: STRANGER }
    if (wrong) this.noteLie(order)
    return { coin, to, units, ...wrong }
  }
}
