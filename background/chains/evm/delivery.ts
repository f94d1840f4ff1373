import type { Delivery } from '../family.ts'
import { directAmount, explainBlock, soleSource } from './block-changes.ts'
import { type Position, stateAt } from './cursor.ts'
import type { Endpoint } from './endpoint.ts'
import { netTransferred, tokenTransfers } from './erc20.ts'
import { type NodeTransaction, type Receipt, readReceipt, readTransaction } from './records.ts'
import { nonsense, readCount, resultOf } from './replies.ts'
import { confirmedBlock } from './settings.ts'
import { PLAIN_TRANSFER_GAS } from './simulation.ts'
import { tracedGain } from './traces.ts'

/** `contract` is undefined for the native coin. */
export async function delivered(
  node: Endpoint,
  hash: string,
  address: string,
  contract: string | undefined,
  after: Position | undefined,
): Promise<Delivery> {
  const [head, held, receiptAnswer] = await node.ask([
    ['eth_blockNumber'],
    ['eth_getTransactionByHash', hash],
    ['eth_getTransactionReceipt', hash],
  ])
  const transaction = resultOf(held) === null ? undefined : readTransaction(held.result)
  if (transaction && transaction.hash !== hash) throw nonsense()
  const receipt = readReceipt(resultOf(receiptAnswer), hash)
  if (!receipt) return { state: transaction ? 'pending' : 'unseen' }
  if (after && receipt.block <= after.block) return { state: 'earlier' }
  const confirmed = confirmedBlock(readCount(resultOf(head)), node.network)
  if (!transaction || receipt.block > confirmed) return { state: 'pending' }
  if (!receipt.succeeded) return { state: 'reverted' }
  const amount = contract
    ? netTransferred(tokenTransfers(receipt.logs, contract), address)
    : await nativeGain(node, transaction, receipt, address)
  return amount === undefined
    ? { state: 'undetermined' }
    : { state: 'delivered', amount: amount > 0n ? amount : 0n }
}

async function nativeGain(
  node: Endpoint,
  transaction: NodeTransaction,
  receipt: Receipt,
  address: string,
): Promise<bigint | undefined> {
  const direct = directAmount(transaction, address)
  if (receipt.gasUsed === PLAIN_TRANSFER_GAS) return direct
  const traced = await tracedGain(node, transaction.hash, address)
  if (traced !== undefined) return direct + traced
  // On Arbitrum a plain transfer also uses more than the usual gas.
  if (transaction.to === address.toLowerCase()) return direct
  const [before, after] = await Promise.all([
    stateAt(node, address, receipt.block - 1),
    stateAt(node, address, receipt.block),
  ])
  const changes =
    before && after && (await explainBlock(node, address, receipt.block, after.balance - before.balance))
  if (!changes) return undefined
  if (changes.indirect === 0n) return direct
  return soleSource(changes, address) === transaction.hash ? direct + changes.indirect : undefined
}
