import { setMaxListeners } from 'node:events'
import { setTimeout as delay } from 'node:timers/promises'
import { Interface, type TransactionRequest } from 'ethers'
import type { SignedTransaction } from '../chain/hot-wallet.ts'
import type { LocalChain } from '../chain/local-chain.ts'
import type { Database } from './database.ts'
import type { Order } from './orders.ts'
import { recordPaid, recordRefund, recordSent } from './transfer-book.ts'

const ERC20 = new Interface(['function transfer(address to, uint256 amount)'])
/** Even an automining node can leave a transaction pending. */
const MAX_WAIT_FOR_BLOCK_MS = 5000

/** Pays debited transfers on the chain, and books how each one ends. */
export class Payouts {
  readonly #db: Database
  readonly #chain: LocalChain
  readonly #settling = new Set<Promise<void>>()
  readonly #stopping = new AbortController()

  constructor(db: Database, chain: LocalChain) {
    this.#db = db
    this.#chain = chain
    // Every pending payout listens.
    setMaxListeners(0, this.#stopping.signal)
  }

  /** Resolves once the transfer is settled, or only sent if the node is not mining at once. */
  async pay(id: string, order: Order): Promise<void> {
    const sent = await this.#chain.hotWallet.send(this.#transactionFor(order)).catch(() => undefined)
    if (!sent) return recordRefund(this.#db, id, 0n)
    await recordSent(this.#db, id, sent.hash)
    const settling = this.#settle(id, sent).finally(() => this.#settling.delete(settling))
    this.#settling.add(settling)
    if (await this.#chain.minesAtOnce().catch(() => false)) {
      await Promise.race([settling, delay(MAX_WAIT_FOR_BLOCK_MS, undefined, { ref: false })])
    }
  }

  /** Resolves when every payout sent so far has been mined and booked. */
  async settled(): Promise<void> {
    await Promise.all(this.#settling)
  }

  stop(): Promise<void> {
    this.#stopping.abort()
    return this.settled()
  }

  #transactionFor({ destination, destinationAmount, address }: Order): TransactionRequest {
    if (destination === 'ETH') return { to: address, value: destinationAmount }
    return {
      to: this.#chain.usdcAddress,
      data: ERC20.encodeFunctionData('transfer', [address, destinationAmount]),
    }
  }

  async #settle(id: string, sent: SignedTransaction): Promise<void> {
    const { signal } = this.#stopping
    try {
      const { status, fee } = await this.#chain.hotWallet.receipt(sent, signal)
      await (status === 1 ? recordPaid : recordRefund)(this.#db, id, fee)
    } catch (error) {
      if (!signal.aborted) console.error(`Transfer ${id} could not be settled.`, error)
    }
  }
}
