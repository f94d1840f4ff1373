import type { BlockId, MeshOperation } from './asserter.ts'
import { searchReply } from './replies.ts'
import type { Server } from './server.ts'

const MAX_OTHER_TRANSACTIONS = 5000
const MAX_SKIPPED = 200
const AT_ONCE = 8

interface Header extends BlockId {
  readonly parent: BlockId
  readonly time: number
}

export interface ChainBlock extends Header {
  /** By hash, in the block's order. Undefined for one of `other_transactions`. */
  readonly transactions: ReadonlyMap<string, readonly MeshOperation[] | undefined>
}

/** Undefined for a height that the chain skipped. */
export async function blockAt(server: Server, index: number): Promise<ChainBlock | undefined> {
  const { block, others } = await server.ask('/block', { block_identifier: { index } }, server.readBlock)
  if (!block) return undefined
  if (block.block_identifier.index !== index) throw server.fault('gave another block than the one asked for')
  if (others.length > MAX_OTHER_TRANSACTIONS) throw server.fault('gave a block that is too large to read')
  return {
    ...server.blockId(block.block_identifier),
    parent: server.blockId(block.parent_block_identifier),
    time: block.timestamp,
    transactions: new Map([
      ...block.transactions.map(
        (one) => [server.transactionHash(one.transaction_identifier.hash), one.operations] as const,
      ),
      ...others.map((hash) => [server.transactionHash(hash), undefined] as const),
    ]),
  }
}

/** The block at that height, or else the nearest below it. */
export async function blockAtOrBelow(server: Server, index: number): Promise<ChainBlock> {
  for (let height = index; height >= Math.max(0, index - MAX_SKIPPED); height--) {
    const block = await blockAt(server, height)
    if (block) return block
  }
  throw server.fault(`shows no block near ${index}`)
}

export async function operationsIn(
  server: Server,
  block: ChainBlock,
  hash: string,
): Promise<readonly MeshOperation[]> {
  const inline = block.transactions.get(hash)
  if (inline) return inline
  const request = {
    block_identifier: { index: block.index, hash: block.hash },
    transaction_identifier: { hash },
  }
  const [one] = (await server.ask('/block/transaction', request, server.readBlock)).transactions
  if (!one || server.transactionHash(one.transaction_identifier.hash) !== hash)
    throw server.fault('gave another transaction than the one asked for')
  return one.operations
}

export async function allOperations(server: Server, block: ChainBlock) {
  const hashes = [...block.transactions.keys()]
  const all: { hash: string; operations: readonly MeshOperation[] }[] = []
  for (let start = 0; start < hashes.length; start += AT_ONCE) {
    const read = async (hash: string) => ({ hash, operations: await operationsIn(server, block, hash) })
    all.push(...(await Promise.all(hashes.slice(start, start + AT_ONCE).map(read))))
  }
  return all
}

/** The heights that /search/transactions points to, newest first. Undefined where it is not offered. */
export async function search(server: Server, conditions: object) {
  const reply = await server.askIfOffered('/search/transactions', conditions, searchReply)
  return (
    reply && {
      heights: reply.transactions.map((one) => one.block_identifier.index),
      next: reply.next_offset ?? undefined,
    }
  )
}

/** The API does not say how far its index has come, but it has come as far as its newest transaction. */
export const indexedHeight = async (server: Server): Promise<number | undefined> =>
  (await search(server, { limit: 1 }))?.heights[0]
