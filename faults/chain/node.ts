import {
  decodeFunctionData,
  encodeAbiParameters,
  erc20Abi,
  type Hex,
  keccak256,
  parseTransaction,
  recoverTransactionAddress,
  type TransactionSerializedEIP1559,
  toFunctionSelector,
} from 'viem'
import type { HttpReply, HttpRequest } from '../../src/net/http.ts'
import { memo } from '../memo.ts'
import { json, type Server } from '../network.ts'
import type { Schedule } from '../schedule.ts'
import { CHAIN_ID, COINS, TOKEN } from './assets.ts'
import {
  BASE_FEE,
  type Block,
  type Chain,
  FINAL_DEPTH,
  GAS,
  type Payment,
  type Transaction,
} from './chain.ts'
import { blockShape, hex, logsOf, receiptShape, transactionShape, word } from './shapes.ts'

interface Call {
  readonly id: number
  readonly method: string
  readonly params: readonly unknown[]
}

interface Filter {
  readonly fromBlock: string
  readonly toBlock: string
  readonly topics: readonly (string | readonly string[] | null)[]
}

class NodeError extends Error {}

const text = (value: string): Hex => encodeAbiParameters([{ type: 'string' }], [value])
const BALANCE_OF = toFunctionSelector('balanceOf(address)')
const TOKEN_ANSWERS = new Map<string, string>([
  [toFunctionSelector('name()'), text('USD Coin')],
  [toFunctionSelector('symbol()'), text('USDC')],
  [toFunctionSelector('decimals()'), word(BigInt(COINS.USDC.decimals))],
  [toFunctionSelector('transfer(address,uint256)'), word(1n)],
])

const decoded = memo<Promise<Transaction>>()

/** With viem alone, so that a fault of the wallet's codec cannot hide itself. */
async function decode(raw: TransactionSerializedEIP1559): Promise<Transaction> {
  const parsed = parseTransaction(raw)
  const { chainId, to, value = 0n, data: input = '0x', nonce = 0, gas = 0n } = parsed
  if (chainId !== CHAIN_ID || !to) throw new NodeError('invalid sender')
  let payment: Payment = { coin: 'ETH', to: to.toLowerCase(), units: value }
  if (payment.to === TOKEN) {
    const { functionName, args } = decodeFunctionData({ abi: erc20Abi, data: input })
    if (functionName !== 'transfer' || value > 0n) throw new Error('The token takes only transfers.')
    payment = { coin: 'USDC', to: args[0].toLowerCase(), units: args[1] }
  }
  const from = (await recoverTransactionAddress({ serializedTransaction: raw })).toLowerCase()
  const price = { cap: parsed.maxFeePerGas ?? 0n, tip: parsed.maxPriorityFeePerGas ?? 0n }
  return { hash: keccak256(raw), from, nonce, gas, ...price, input, payment }
}

/** JSON-RPC over the chain, from an archive node with no traces. */
export class ChainNode implements Server {
  constructor(
    private readonly chain: Chain,
    private readonly schedule: Schedule,
  ) {}

  effectOf({ body }: HttpRequest): 'repeatable' | 'none' {
    return body?.includes('eth_sendRawTransaction') ? 'repeatable' : 'none'
  }

  async serve({ body = '' }: HttpRequest): Promise<HttpReply> {
    const asked: Call | Call[] = JSON.parse(body)
    const answers = []
    for (const call of [asked].flat()) {
      try {
        answers.push({ jsonrpc: '2.0', id: call.id, result: await this.answer(call) })
      } catch (error) {
        if (!(error instanceof NodeError)) throw error
        answers.push({ jsonrpc: '2.0', id: call.id, error: { code: -32000, message: error.message } })
      }
    }
    return json(Array.isArray(asked) ? answers : answers[0])
  }

  private answer({ method, params: [first, second] }: Call): unknown {
    const { chain } = this
    const subject = typeof first === 'string' ? first.toLowerCase() : ''
    switch (method) {
      case 'eth_chainId':
        return hex(CHAIN_ID)
      case 'eth_blockNumber':
        return hex(chain.head.number)
      case 'eth_gasPrice':
        return hex(BASE_FEE * 2n)
      case 'eth_maxPriorityFeePerGas':
        return hex(BASE_FEE)
      case 'eth_getCode':
        return subject === TOKEN ? '0x60806040' : '0x'
      case 'eth_getBalance':
        return hex(chain.read('ETH', subject, this.stateAt(second)))
      case 'eth_getTransactionCount':
        return hex(this.nonce(subject, second))
      case 'eth_estimateGas':
        return hex(GAS[(first as { to: string }).to.toLowerCase() === TOKEN ? 'USDC' : 'ETH'])
      case 'eth_call':
        return this.call(first as { to: string; data?: string }, this.stateAt(second))
      case 'eth_getLogs':
        return this.logs(first as Filter)
      case 'eth_getBlockByNumber': {
        const block = this.blockAt(first)
        return block ? blockShape(block, second === true, chain) : null
      }
      case 'eth_getTransactionByHash': {
        const known = chain.find(subject) ?? chain.pool.find(({ hash }) => hash === subject)
        return known ? transactionShape(known, chain) : null
      }
      case 'eth_getTransactionReceipt': {
        const mined = chain.find(subject)
        return mined ? receiptShape(mined, chain) : null
      }
      case 'eth_sendRawTransaction':
        return this.accept(subject as TransactionSerializedEIP1559)
      default:
        throw new NodeError(`the method ${method} does not exist/is not available`)
    }
  }

  private async accept(raw: TransactionSerializedEIP1559): Promise<string> {
    const { chain, schedule } = this
    const transaction = await decoded(raw, () => decode(raw))
    if (schedule.strikes('node refuses', 0.15)) throw new NodeError('txpool is full')
    const refusal = chain.submit(transaction)
    if (refusal) throw new NodeError(refusal)
    if (schedule.strikes('refusal after acting', 0.2))
      throw new NodeError(
        schedule.random.pick(['nonce too low', 'transaction underpriced', 'internal error']),
      )
    return schedule.strikes('false hash', 0.15) ? chain.newHash() : transaction.hash
  }

  private nonce(address: string, tag: unknown): number {
    let next = Number(this.chain.read('nonce', address, this.stateAt(tag)))
    const isWaiting = (): boolean =>
      this.chain.pool.some(({ from, nonce }) => from === address && nonce === next)
    while (tag === 'pending' && isWaiting()) next += 1
    return next
  }

  private call({ to, data = '0x' }: { to: string; data?: string }, block: Block): string {
    if (to.toLowerCase() !== TOKEN) return '0x'
    if (data.startsWith(BALANCE_OF)) return word(this.chain.read('USDC', `0x${data.slice(-40)}`, block))
    const answer = TOKEN_ANSWERS.get(data.slice(0, 10))
    if (!answer) throw new NodeError('execution reverted')
    return answer
  }

  private logs({ fromBlock, toBlock, topics }: Filter): unknown[] {
    return this.chain.blocks
      .slice(Number(fromBlock), Number(toBlock) + 1)
      .flatMap(({ transactions }) => transactions.flatMap((mined) => logsOf(mined, this.chain)))
      .filter((log) =>
        topics.every((wanted, place) => !wanted || [wanted].flat().includes(log.topics[place] ?? '')),
      )
  }

  private blockAt(tag: unknown): Block | undefined {
    const { blocks, head } = this.chain
    if (tag === 'latest' || tag === 'pending') return head
    return blocks[tag === 'finalized' ? Math.max(head.number - FINAL_DEPTH, 0) : Number(tag)]
  }

  private stateAt(tag: unknown): Block {
    const block = this.blockAt(tag)
    if (!block) throw new NodeError('header not found')
    return block
  }
}
