import {
  computeAddress,
  computeHmac,
  Interface,
  isError,
  type JsonRpcProvider,
  keccak256,
  type TransactionReceipt,
  type TransactionRequest,
  toUtf8Bytes,
  Wallet,
} from 'ethers'
import { CHAIN_ID } from './node.ts'

export interface SignedTransaction {
  readonly hash: string
  readonly bytes: string
}

export interface Payment {
  readonly coin: 'ETH' | 'USDC'
  readonly address: string
  readonly amount: bigint
}

const ERC20 = new Interface(['function transfer(address to, uint256 amount)'])

/** The exchange's key and node. It keeps no state: nonces and signed bytes are the outbox's. */
export class HotWallet {
  readonly usdcAddress: string
  readonly #node: JsonRpcProvider
  readonly #key: Wallet

  constructor(node: JsonRpcProvider, privateKey: string, usdcAddress: string) {
    this.#node = node
    this.#key = new Wallet(privateKey, node)
    this.usdcAddress = usdcAddress
  }

  get address(): string {
    return this.#key.address
  }

  /** Undefined when the payment would revert or cannot be afforded. It throws when the node does not say. */
  async sign(payment: Payment, nonce: number): Promise<SignedTransaction | undefined> {
    const request = this.#requestFor(payment)
    const [gas, balance, { maxFeePerGas, maxPriorityFeePerGas }] = await Promise.all([
      this.#dryRun(request),
      this.#node.getBalance(this.address, 'pending'),
      this.#node.getFeeData(),
    ])
    if (maxFeePerGas === null) throw new Error('The node gave no fee.')
    if (gas === undefined) return undefined
    // Headroom covers state that changes before the block.
    const gasLimit = (gas * 3n) / 2n
    // Stored bytes that the node refused would hold up every later nonce.
    if (request.value + gasLimit * maxFeePerGas > balance) return undefined
    const terms = { chainId: CHAIN_ID, nonce, gasLimit, maxFeePerGas, maxPriorityFeePerGas }
    const bytes = await this.#key.signTransaction({ ...request, ...terms })
    return { hash: keccak256(bytes), bytes }
  }

  /** Resolves once the node has the transaction, whoever gave it. The same bytes cannot pay twice. */
  async broadcast({ hash, bytes }: SignedTransaction): Promise<void> {
    try {
      await this.#node.send('eth_sendRawTransaction', [bytes])
    } catch (error) {
      if (!(await this.#node.getTransaction(hash))) throw error
    }
  }

  /** Null until it is mined. One that the node has lost is broadcast again. */
  async receipt(transaction: SignedTransaction): Promise<TransactionReceipt | null> {
    const receipt = await this.#node.getTransactionReceipt(transaction.hash)
    if (!receipt && !(await this.#node.getTransaction(transaction.hash))) await this.broadcast(transaction)
    return receipt
  }

  /** Its key is derived from the wallet's, so there is no other to keep. */
  depositAddress(userId: string): string {
    return computeAddress(computeHmac('sha256', this.#key.privateKey, toUtf8Bytes(`deposit:${userId}`)))
  }

  nonceOnChain(): Promise<number> {
    return this.#node.getTransactionCount(this.address)
  }

  async minesAtOnce(): Promise<boolean> {
    return (await this.#node.send('anvil_getAutomine', [])) === true
  }

  #requestFor({ coin, address, amount }: Payment): { to: string; value: bigint; data?: string } {
    if (coin === 'ETH') return { to: address, value: amount }
    return { to: this.usdcAddress, value: 0n, data: ERC20.encodeFunctionData('transfer', [address, amount]) }
  }

  async #dryRun(request: TransactionRequest): Promise<bigint | undefined> {
    try {
      return await this.#key.estimateGas(request)
    } catch (error) {
      // ethers calls every error of the node a call exception, a rate limit too.
      const isRevert =
        isError(error, 'CALL_EXCEPTION') &&
        (error.data !== null || /revert|funds/i.test(error.info?.error?.message))
      if (isRevert || isError(error, 'INSUFFICIENT_FUNDS')) return undefined
      throw error
    }
  }
}
