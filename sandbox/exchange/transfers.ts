import { transferRequest } from '../../providers/protocol/basic.ts'
import { decimalText } from '../../src/core/decimal.ts'
import { type Answer, findChallenge, requestChanged, sendChallenge, tryCode } from './challenges.ts'
import { amountText } from './currencies.ts'
import type { Database } from './database.ts'
import { holdings } from './ledger.ts'
import { type Order, type TransferRequest, toOrder } from './orders.ts'
import type { Payouts } from './payouts.ts'
import { Refusal } from './refusal.ts'
import { findTransfer, recordDebit } from './transfer-book.ts'

/** Takes a transfer from its estimate, through its challenge, to its payout. */
export class Transfers {
  readonly #db: Database
  readonly #payouts: Payouts
  readonly #hotWalletAddress: string
  readonly #running = new Map<string, Promise<void>>()

  constructor(db: Database, payouts: Payouts, hotWalletAddress: string) {
    this.#db = db
    this.#payouts = payouts
    this.#hotWalletAddress = hotWalletAddress
  }

  /** Refuses whatever the transfer itself would. */
  async estimate(userId: string, request: TransferRequest): Promise<Order> {
    const order = toOrder(request, this.#hotWalletAddress)
    const held = (await holdings(this.#db, userId))[order.source]
    if (held >= order.sourceAmount) return order
    const available = `${amountText(held, order.source)} ${order.source}`
    throw new Refusal('insufficient_funds', `You have only ${available}. Nothing was moved.`)
  }

  /** Sends a code, and gives the challenge's id. No money is held meanwhile. */
  async request(userId: string, request: TransferRequest): Promise<string> {
    const { source, sourceAmount, destination, address } = await this.estimate(userId, request)
    const conversion = source === destination ? '' : ` as ${destination}`
    const purpose = `Send ${amountText(sourceAmount, source)} ${source}${conversion} to ${address}`
    return sendChallenge(this.#db, { userId, kind: 'transfer', purpose, request: canonical(request) })
  }

  /** Runs the stored request and gives its hash. `repeated` is whatever the client sent again beside its answer. */
  async confirm(
    userId: string,
    answer: Answer,
    repeated: Partial<TransferRequest>,
  ): Promise<{ hash: string } | 'wrong_code'> {
    const { id, request } = await findChallenge(this.#db, { id: answer.requestId, kind: 'transfer', userId })
    const original = transferRequest.parse(request)
    const resent = Object.entries(canonical({ ...original, ...repeated }))
    if (resent.some(([field, value]) => request[field] !== value)) throw requestChanged()
    if ((await tryCode(this.#db, answer)) === 'wrong') return 'wrong_code'
    await this.#runOnce(id, userId, toOrder(original, this.#hotWalletAddress))
    return this.#result(id)
  }

  /** A repeat that comes while the first is running waits for it. A later one finds its row. */
  #runOnce(id: string, userId: string, order: Order): Promise<void> {
    const run = async (): Promise<void> => {
      if (await findTransfer(this.#db, id)) return
      if (await recordDebit(this.#db, id, userId, order)) await this.#payouts.pay(id, order)
    }
    const running = this.#running.get(id) ?? run().finally(() => this.#running.delete(id))
    this.#running.set(id, running)
    return running
  }

  async #result(id: string): Promise<{ hash: string }> {
    const transfer = await findTransfer(this.#db, id)
    if (transfer?.state === 'refused') {
      const message = `You no longer have enough ${transfer.sourceSymbol}. Nothing was moved.`
      throw new Refusal('insufficient_funds', message)
    }
    if (transfer?.state === 'refunded') {
      const refund = `${transfer.sourceAmount} ${transfer.sourceSymbol}`
      throw new Refusal(
        'payout_failed',
        `The payment could not be made. Your ${refund} is back in your account.`,
      )
    }
    if (!transfer?.hash) throw new Error(`Transfer ${id} has no outcome.`)
    return { hash: transfer.hash }
  }
}

/** One spelling of a request, so that `100` equals `"100.00"`, and an address equals its lower case. */
function canonical(request: TransferRequest): Record<keyof TransferRequest, string> {
  return {
    ...request,
    sourceAmount: decimalText(request.sourceAmount),
    destinationAddress: request.destinationAddress.toLowerCase(),
  }
}
