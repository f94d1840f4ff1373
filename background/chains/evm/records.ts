// Receipts, logs and blocks, cut down to what the wallet uses. Addresses are lower case.
import type { Endpoint } from './endpoint.ts'
import type { Log } from './erc20.ts'
import { rollupFeesPaid } from './op-stack.ts'
import {
  nonsense,
  readAddress,
  readCount,
  readData,
  readHash,
  readList,
  readOptionalQuantity,
  readQuantity,
  readRecord,
  toQuantity,
} from './replies.ts'

export interface Receipt {
  readonly block: number
  readonly succeeded: boolean
  readonly gasUsed: bigint
  readonly logs: readonly Log[]
  /** Older nodes leave the price out of a receipt, and then the transaction's own is used. */
  feePaid(gasPrice: bigint): bigint
}

export interface NodeTransaction {
  readonly hash: string
  readonly from: string
  readonly to: string | undefined
  readonly value: bigint
  readonly input: string
  readonly gasLimit: bigint
  readonly gasPrice: bigint
}

export interface Block {
  readonly number: number
  readonly miner: string
  readonly transactions: readonly NodeTransaction[]
  /** From validators: coin that arrives with no transaction. */
  readonly withdrawals: readonly { readonly to: string; readonly amount: bigint }[]
}

const GWEI = 10n ** 9n

export function readLog(value: unknown): Log {
  const { address, topics, data, removed } = readRecord(value)
  return {
    address: readAddress(address),
    topics: readList(topics).map(readHash),
    data: readData(data),
    removed: removed === true,
  }
}

/** Undefined while the transaction is in no block. */
export function readReceipt(value: unknown, hash: string): Receipt | undefined {
  if (value === null) return undefined
  const receipt = readRecord(value)
  if (readHash(receipt.transactionHash) !== hash) throw nonsense()
  if (receipt.blockNumber === null) return undefined
  const status = readCount(receipt.status)
  if (status > 1) throw nonsense()
  const gasUsed = readQuantity(receipt.gasUsed)
  const price = readOptionalQuantity(receipt.effectiveGasPrice)
  const blobFee =
    (readOptionalQuantity(receipt.blobGasUsed) ?? 0n) * (readOptionalQuantity(receipt.blobGasPrice) ?? 0n)
  const otherFees = blobFee + rollupFeesPaid(receipt, gasUsed)
  return {
    block: readCount(receipt.blockNumber),
    succeeded: status === 1,
    gasUsed,
    logs: readList(receipt.logs).map(readLog),
    feePaid: (gasPrice) => gasUsed * (price ?? gasPrice) + otherFees,
  }
}

/** Rollups' system transactions lack some of the usual fields. */
export function readTransaction(value: unknown): NodeTransaction {
  const transaction = readRecord(value)
  return {
    hash: readHash(transaction.hash),
    from: readAddress(transaction.from),
    to: transaction.to ? readAddress(transaction.to) : undefined,
    value: readOptionalQuantity(transaction.value) ?? 0n,
    input: readData(transaction.input ?? '0x'),
    gasLimit: readOptionalQuantity(transaction.gas) ?? 0n,
    gasPrice: readOptionalQuantity(transaction.gasPrice) ?? 0n,
  }
}

async function fetchRawBlock(
  node: Endpoint,
  number: number,
  full: boolean,
): Promise<Record<string, unknown>> {
  const block = readRecord(await node.get('eth_getBlockByNumber', toQuantity(number), full))
  if (readCount(block.number) !== number) throw nonsense()
  return block
}

export async function fetchBlockHashes(node: Endpoint, number: number): Promise<string[]> {
  return readList((await fetchRawBlock(node, number, false)).transactions).map(readHash)
}

export async function fetchBlock(node: Endpoint, number: number): Promise<Block> {
  const block = await fetchRawBlock(node, number, true)
  return {
    number,
    miner: readAddress(block.miner),
    transactions: readList(block.transactions).map(readTransaction),
    withdrawals: readList(block.withdrawals ?? [])
      .map(readRecord)
      .map(({ address, amount }) => ({ to: readAddress(address), amount: readQuantity(amount) * GWEI })),
  }
}
