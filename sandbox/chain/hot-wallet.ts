import { setTimeout as delay } from 'node:timers/promises'
import {
  type BaseWallet,
  isError,
  type JsonRpcProvider,
  keccak256,
  type TransactionReceipt,
  type TransactionRequest,
  Wallet,
} from 'ethers'

export interface SignedTransaction {
  readonly hash: string
  readonly bytes: string
}

const FIRST_POLL_MS = 5
const SLOWEST_POLL_MS = 250
/** The codes that ethers gives to an error reply from the node, as opposed to no reply. */
const REJECTIONS = [
  'INSUFFICIENT_FUNDS',
  'NONCE_EXPIRED',
  'REPLACEMENT_UNDERPRICED',
  'UNKNOWN_ERROR',
] as const

/** A fresh key, and the only sender of its transactions. */
export class HotWallet {
  readonly #node: JsonRpcProvider
  readonly #key: BaseWallet
  #nonce = 0
  #queue: Promise<unknown> = Promise.resolve()

  constructor(node: JsonRpcProvider) {
    this.#node = node
    this.#key = Wallet.createRandom(node)
  }

  get address(): string {
    return this.#key.address
  }

  /** Sends one at a time, so that nonces never collide. Rejects only when the transaction surely did not go out. */
  send(request: TransactionRequest): Promise<SignedTransaction> {
    const sending = this.#queue.then(() => this.#signAndBroadcast(request))
    this.#queue = sending.catch(() => undefined)
    return sending
  }

  /** Waits until the transaction is mined, through outages of the node. Rejects only when `signal` aborts. */
  async receipt(transaction: SignedTransaction, signal: AbortSignal): Promise<TransactionReceipt> {
    for (let pause = FIRST_POLL_MS; ; pause = Math.min(pause * 2, SLOWEST_POLL_MS)) {
      const receipt = await this.#findOrResend(transaction).catch(() => null)
      if (receipt) return receipt
      await delay(pause, undefined, { signal })
    }
  }

  async #signAndBroadcast(request: TransactionRequest): Promise<SignedTransaction> {
    // The estimate is also a dry run. Headroom covers state that changes before the block.
    const gasLimit = ((await this.#key.estimateGas(request)) * 3n) / 2n
    const complete = await this.#key.populateTransaction({ ...request, gasLimit, nonce: this.#nonce })
    const bytes = await this.#key.signTransaction(complete)
    try {
      await this.#node.send('eth_sendRawTransaction', [bytes])
    } catch (error) {
      // With no reply the node may have it, so it counts as sent and keeps its nonce.
      if (REJECTIONS.some((code) => isError(error, code))) throw error
    }
    this.#nonce += 1
    return { hash: keccak256(bytes), bytes }
  }

  async #findOrResend({ hash, bytes }: SignedTransaction): Promise<TransactionReceipt | null> {
    const receipt = await this.#node.getTransactionReceipt(hash)
    // A lost transaction would hold up every later nonce, and the same bytes cannot pay twice.
    if (!receipt && !(await this.#node.getTransaction(hash))) {
      await this.#node.send('eth_sendRawTransaction', [bytes])
    }
    return receipt
  }
}
