import type { TransactionStatus } from '../family.ts'
import type { Endpoint } from './endpoint.ts'
import { readTransferCall, tokenTransfers } from './erc20.ts'
import { fetchBlockHashes, type Receipt, readReceipt, readTransaction } from './records.ts'
import { nonsense, readCount, resultOf, toQuantity } from './replies.ts'
import type { Rpc } from './rpc.ts'
import { gallop } from './search.ts'
import { confirmedBlock } from './settings.ts'
import { priceCap } from './terms.ts'
import type { SignedTransaction } from './transaction.ts'

/** The nonce is used, and it cannot be told yet by which transaction. */
const UNCLEAR = { state: 'unclear' } as const
/** The nonce was used before the oldest state that the node keeps, and the node has no receipt of ours. */
const VANISHED = { state: 'vanished' } as const

type Sighting = TransactionStatus | typeof UNCLEAR | typeof VANISHED

/** A node that fails to show state any nearer to the head than this is behind or broken, not pruned. */
const MIN_KEPT_BLOCKS = 16

/** The status, except that doubt is `unclear` and not `pending`. */
export async function locate(
  rpc: Rpc,
  transaction: SignedTransaction,
): Promise<TransactionStatus | typeof UNCLEAR> {
  const sightings = await rpc.survey(
    (node) => look(node, transaction),
    ({ state }) => state !== 'dropped' && state !== 'unclear' && state !== 'vanished',
  )
  const count = (state: Sighting['state']): number => sightings.filter((seen) => seen.state === state).length
  // Without proof it takes a second opinion, where there is one to be had.
  const witnesses = Math.min(2, rpc.network.rpcUrls.length)
  if (count('unclear') === 0 && count('vanished') >= witnesses) return { state: 'replaced' }
  const [first] = sightings
  return first.state === 'vanished' || count('unclear') + count('vanished') > 0 ? UNCLEAR : first
}

export async function status(rpc: Rpc, transaction: SignedTransaction): Promise<TransactionStatus> {
  const found = await locate(rpc, transaction)
  return found.state === 'unclear' ? { state: 'pending' } : found
}

async function look(node: Endpoint, transaction: SignedTransaction): Promise<Sighting> {
  const { hash, from, nonce } = transaction
  const [head, held, receiptAnswer, count] = await node.ask([
    ['eth_blockNumber'],
    ['eth_getTransactionByHash', hash],
    ['eth_getTransactionReceipt', hash],
    ['eth_getTransactionCount', from, 'latest'],
  ])
  const confirmed = confirmedBlock(readCount(resultOf(head)), node.network)
  const receipt = readReceipt(resultOf(receiptAnswer), hash)
  if (receipt) return outcome(receipt, transaction, confirmed)
  if (readCount(resultOf(count)) > nonce) return whoUsedNonce(node, transaction, confirmed)
  if (resultOf(held) === null) return { state: 'dropped' }
  if (readTransaction(held.result).hash !== hash) throw nonsense()
  return { state: 'pending' }
}

/**
 * A used nonce and no receipt is also how our own transaction looks on a node that lags. So this finds the
 * block in which the nonce was used, and looks for our hash in it.
 */
async function whoUsedNonce(
  node: Endpoint,
  transaction: SignedTransaction,
  confirmed: number,
): Promise<Sighting> {
  const { hash, from, nonce } = transaction
  const unreadable = new Set<number>()
  const isUsedAt = async (block: number): Promise<boolean> => {
    const [count] = await node.ask([['eth_getTransactionCount', from, toQuantity(block)]])
    if (count.error) unreadable.add(block)
    return !count.error && readCount(count.result) > nonce
  }
  if (confirmed < 0 || !(await isUsedAt(confirmed))) return UNCLEAR
  const block = await gallop(confirmed, -1, isUsedAt)
  const receipt = readReceipt(await node.get('eth_getTransactionReceipt', hash), hash)
  if (receipt) return outcome(receipt, transaction, confirmed)
  if ((await fetchBlockHashes(node, block)).includes(hash)) return UNCLEAR
  if (!unreadable.has(block - 1)) return { state: 'replaced' }
  return confirmed - block >= MIN_KEPT_BLOCKS ? VANISHED : UNCLEAR
}

function outcome(receipt: Receipt, transaction: SignedTransaction, confirmed: number): TransactionStatus {
  if (receipt.block > confirmed) return { state: 'pending' }
  const succeeded = receipt.succeeded && !isDeclinedTransfer(receipt, transaction)
  return { state: succeeded ? 'succeeded' : 'failed', feePaid: receipt.feePaid(priceCap(transaction.price)) }
}

/** A token that returns `false` does not revert. All that shows is the missing log. */
function isDeclinedTransfer({ logs }: Receipt, { from, to: contract, data }: SignedTransaction): boolean {
  const call = readTransferCall(data)
  if (!call || !contract) return false
  // Amounts are not compared, and the two ends may be in different logs: some tokens take a cut on the way.
  const transfers = tokenTransfers(logs, contract.toLowerCase())
  const left = transfers.some((transfer) => transfer.from === from.toLowerCase())
  return !(left && transfers.some((transfer) => transfer.to === call.to.toLowerCase()))
}
