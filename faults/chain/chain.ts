import { encodeFunctionData, erc20Abi, type Hex } from 'viem'
import type { Schedule } from '../schedule.ts'
import { type Coin, TOKEN } from './assets.ts'

export interface Payment {
  readonly coin: Coin
  readonly to: string
  readonly units: bigint
}

export interface Transaction {
  readonly hash: string
  readonly from: string
  readonly nonce: number
  readonly gas: bigint
  readonly cap: bigint
  readonly tip: bigint
  readonly input: Hex
  readonly payment: Payment
}

export interface Mined extends Transaction {
  readonly block: number
  readonly position: number
  readonly succeeded: boolean
  readonly price: bigint
  readonly fee: bigint
}

export interface Block {
  readonly number: number
  readonly hash: string
  readonly time: number
  readonly transactions: readonly Mined[]
  /** Each address's two balances and its nonce. */
  readonly state: ReadonlyMap<string, bigint>
}

export const BASE_FEE = 10n ** 9n
export const GAS = { ETH: 21_000n, USDC: 51_000n }
export const HOT_WALLET = `0x${'a0'.repeat(20)}`
export const STRANGER = `0x${'5e'.repeat(20)}`
/** No reorganisation is this deep. */
export const FINAL_DEPTH = 6

const isTwin = (a: Transaction, b: Transaction): boolean => a.from === b.from && a.nonce === b.nonce

/** One EVM chain with a coin and a token. Addresses are lower case. */
export class Chain {
  readonly blocks: Block[] = []
  pool: Transaction[] = []
  /** All that was ever in a block, even one that is gone. */
  readonly everMined = new Map<string, Mined>()
  /** Pushed out of our node's pool, though another may still hold them. */
  private readonly replaced: Transaction[] = []
  /** The first block that could hold each transaction, on any fork. */
  private readonly earliest = new Map<string, number>()
  private readonly successors = new Map<string, string>()
  private payouts = 0

  constructor(private readonly schedule: Schedule) {
    const state = new Map(['ETH', 'USDC'].map((coin) => [`${coin} ${HOT_WALLET}`, 10n ** 30n]))
    this.blocks.push({ number: 0, hash: this.newHash(), time: schedule.now, transactions: [], state })
  }

  get head(): Block {
    return this.blocks.at(-1) as Block
  }

  read(what: Coin | 'nonce', address: string, { state } = this.head): bigint {
    return state.get(`${what} ${address.toLowerCase()}`) ?? 0n
  }

  mined(): Mined[] {
    return this.blocks.flatMap(({ transactions }) => transactions)
  }

  find(hash: string | undefined): Mined | undefined {
    return this.mined().find((transaction) => transaction.hash === hash)
  }

  /** The hash under which a payout goes now. */
  current(hash: string | undefined): string | undefined {
    const next = this.successors.get(hash ?? '')
    return next ? this.current(next) : hash
  }

  newHash(): string {
    return `0x${Buffer.from(this.schedule.random.bytes(32)).toString('hex')}`
  }

  /** From the providers' hot wallet. Gives the hash. */
  pay({ coin, to: payee, units }: Payment): string {
    const [hash, to] = [this.newHash(), payee.toLowerCase() as Hex]
    const input =
      coin === 'ETH'
        ? '0x'
        : encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [to, units] })
    const price = { gas: GAS[coin], cap: BASE_FEE * 2n, tip: 1n }
    this.submit({
      hash,
      from: HOT_WALLET,
      nonce: this.payouts++,
      ...price,
      input,
      payment: { coin, to, units },
    })
    return hash
  }

  /** Gives geth's words for a refusal. */
  submit(transaction: Transaction): string | undefined {
    const { hash, from, nonce, gas, cap, tip, payment } = transaction
    if (this.pool.some((other) => other.hash === hash)) return 'already known'
    if (nonce < this.read('nonce', from)) return 'nonce too low'
    if (gas < GAS.ETH) return 'intrinsic gas too low'
    if (gas * cap + (payment.coin === 'ETH' ? payment.units : 0n) > this.read('ETH', from))
      return 'insufficient funds for gas * price + value'
    const twin = this.pool.find((other) => isTwin(other, transaction))
    if (twin && (cap * 10n < twin.cap * 11n || tip * 10n < twin.tip * 11n))
      return 'replacement transaction underpriced'
    if (twin) this.replaced.push(twin)
    this.pool = [...this.pool.filter((other) => other !== twin), transaction]
    if (!this.earliest.has(hash)) this.earliest.set(hash, this.blocks.length)
    return undefined
  }

  /** While faults are on, a block leaves out some of what waits. */
  mine(): void {
    const { schedule } = this
    const number = this.blocks.length
    const state = new Map(this.head.state)
    const transactions: Mined[] = []
    for (const waiting of this.pool.toSorted((a, b) => a.nonce - b.nonce)) {
      const isNext = BigInt(waiting.nonce) === (state.get(`nonce ${waiting.from}`) ?? 0n)
      if (!isNext || (!schedule.isCalm && schedule.random.chance(0.4))) continue
      if (number < (this.earliest.get(waiting.hash) ?? 0)) continue
      const older = this.replaced.find((other) => isTwin(other, waiting))
      const chosen = older && schedule.strikes('replaced transaction is mined', 0.8) ? older : waiting
      transactions.push({
        ...chosen,
        block: number,
        position: transactions.length,
        ...execute(chosen, state),
      })
    }
    this.blocks.push({ number, hash: this.newHash(), time: schedule.now, transactions, state })
    this.pool = this.pool.filter((waiting) => !transactions.some((mined) => isTwin(mined, waiting)))
    for (const mined of transactions) this.everMined.set(mined.hash, mined)
    schedule.trace(() => `block ${number}: ${transactions.map(({ hash }) => hash.slice(0, 10))}`)
  }

  /** A longer fork takes the place of the last blocks. What they held waits again. */
  reorganise(): void {
    const depth = this.schedule.random.between(1, 3)
    const orphans = this.blocks.splice(-depth).flatMap(({ transactions }) => transactions)
    this.pool = [...orphans.map((orphan) => this.sentAgain(orphan)), ...this.pool]
    this.forgetOne(0.6)
    for (let count = 0; count <= depth; count += 1) this.mine()
  }

  /** Only the wallet's: a provider broadcasts its own again. */
  forgetOne(risk: number): void {
    const lost = this.pool.find(({ from }) => from !== HOT_WALLET)
    if (lost && this.schedule.strikes('node forgets a transaction', risk))
      this.pool = this.pool.filter((other) => other !== lost)
  }

  /** A provider may sign its payout anew, with the same nonce, so that the old hash leads nowhere. */
  private sentAgain(orphan: Transaction): Transaction {
    if (orphan.from !== HOT_WALLET || !this.schedule.strikes('orphaned payout is sent anew', 0.6))
      return orphan
    const hash = this.newHash()
    this.successors.set(orphan.hash, hash)
    this.earliest.set(hash, this.earliest.get(orphan.hash) ?? 0)
    return { ...orphan, hash }
  }
}

function execute({ from, cap, tip, payment: { coin, to, units } }: Transaction, state: Map<string, bigint>) {
  const add = (key: string, change: bigint): void => void state.set(key, (state.get(key) ?? 0n) + change)
  const price = cap < BASE_FEE + tip ? cap : BASE_FEE + tip
  const fee = price * GAS[coin]
  add(`nonce ${from}`, 1n)
  add(`ETH ${from}`, -fee)
  const succeeded = (state.get(`${coin} ${from}`) ?? 0n) >= units
  if (succeeded) {
    add(`${coin} ${from}`, -units)
    add(`${coin} ${to}`, units)
  }
  return { price, fee, succeeded }
}

/** Where the transaction itself goes, and with how much ether. */
export const envelopeOf = ({ payment }: Transaction): { to: string; value: bigint } =>
  payment.coin === 'ETH' ? { to: payment.to, value: payment.units } : { to: TOKEN, value: 0n }
