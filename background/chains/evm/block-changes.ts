// Explains the change of one address's native balance across one block.
import type { Endpoint } from './endpoint.ts'
import { type Block, fetchBlock, type NodeTransaction, readReceipt } from './records.ts'
import { nonsense, resultOf } from './replies.ts'
import { PLAIN_TRANSFER_GAS } from './simulation.ts'

/** Keeps a flood of dust from costing a receipt each. */
const MAX_RECEIPTS = 100

interface DirectChange {
  readonly hash: string
  /** Negative when the address paid. */
  readonly amount: bigint
  readonly fee: bigint
}

export interface BlockChanges {
  readonly block: Block
  /** The transactions from or to the address. */
  readonly direct: readonly DirectChange[]
  readonly withdrawn: bigint
  /** What those two leave unexplained: coin moved by contracts. */
  readonly indirect: bigint
}

export function directAmount({ from, to, value }: NodeTransaction, address: string): bigint {
  const own = address.toLowerCase()
  return (to === own ? value : 0n) - (from === own ? value : 0n)
}

/** Undefined when the block has too many of the address's transactions to read. */
export async function explainBlock(
  node: Endpoint,
  address: string,
  number: number,
  difference: bigint,
): Promise<BlockChanges | undefined> {
  const own = address.toLowerCase()
  const block = await fetchBlock(node, number)
  const involved = block.transactions.filter(
    ({ from, to, value }) => from === own || (to === own && value > 0n),
  )
  if (involved.length > MAX_RECEIPTS) return undefined
  const answers = await node.ask(involved.map(({ hash }) => ['eth_getTransactionReceipt', hash] as const))
  const direct = involved.map((transaction, index) => {
    const { hash, from, gasPrice } = transaction
    const answer = answers[index]
    const receipt = answer && readReceipt(resultOf(answer), hash)
    if (receipt?.block !== number) throw nonsense()
    const amount = receipt.succeeded ? directAmount(transaction, own) : 0n
    return { hash, amount, fee: from === own ? receipt.feePaid(gasPrice) : 0n }
  })
  const withdrawn = block.withdrawals.reduce((sum, { to, amount }) => (to === own ? sum + amount : sum), 0n)
  const explained = direct.reduce((sum, { amount, fee }) => sum + amount - fee, withdrawn)
  return { block, direct, withdrawn, indirect: difference - explained }
}

/** The transactions with gas enough to run a contract. */
export const contractCalls = (block: Block): NodeTransaction[] =>
  block.transactions.filter(({ gasLimit }) => gasLimit > PLAIN_TRANSFER_GAS)

export const mentions = ({ input }: NodeTransaction, address: string): boolean =>
  input.includes(address.slice(2).toLowerCase())

/**
 * Without a trace, the transaction behind the block's indirect gain: the only one that could have run a
 * contract, or the only one whose input holds both the address and that exact amount.
 */
export function soleSource({ block, indirect }: BlockChanges, address: string): string | undefined {
  // The block's producer also gains its tips.
  if (indirect <= 0n || block.miner === address.toLowerCase()) return undefined
  const calls = contractCalls(block)
  // Padded to eight bytes, so that a small amount is not found by chance.
  const amount = indirect.toString(16).padStart(16, '0')
  const suspects =
    calls.length === 1
      ? calls
      : calls.filter((call) => mentions(call, address) && call.input.includes(amount))
  return suspects.length === 1 ? suspects[0]?.hash : undefined
}
