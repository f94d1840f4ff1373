import { GangwayError } from '../../../src/core/errors.ts'
import type { Cursor } from '../family.ts'
import { type Position, readCursor } from './cursor.ts'
import type { Endpoint } from './endpoint.ts'
import { type Answer, readHash, readRecord, resultOf, toQuantity } from './replies.ts'

/** Two of Ethereum's epochs, after which a block is final. */
const REREAD_BLOCKS = 64

function hashIn(answer: Answer | undefined): string | undefined {
  const header = answer && resultOf(answer)
  return header ? readHash(readRecord(header).hash) : undefined
}

/**
 * Where to read on from, and what the next cursor must remember of the fork that is about to be read. A
 * reorganisation can put a payment in a block that was read already, so after one the last blocks are read again,
 * though never those from before the first cursor.
 */
export async function onThisFork(
  node: Endpoint,
  cursor: Cursor,
  last: number,
): Promise<{ from: Position; fork: Cursor }> {
  const after = readCursor(cursor)
  const { tip, tipHash } = cursor
  const first = typeof cursor.first === 'number' ? cursor.first : after.block
  const blocks = typeof tip === 'number' ? [last, tip] : [last]
  const [newest, older] = await node.ask(
    blocks.map((block) => ['eth_getBlockByNumber', toQuantity(block), false] as const),
  )
  const isReplaced = typeof tip === 'number' && hashIn(older) !== tipHash
  const block = isReplaced ? Math.max(first, Math.min(after.block, tip - REREAD_BLOCKS)) : after.block
  return { from: { ...after, block }, fork: { first, tip: last, tipHash: hashIn(newest) ?? '' } }
}

export async function expectSameFork(node: Endpoint, last: number, { tipHash }: Cursor): Promise<void> {
  const [header] = await node.ask([['eth_getBlockByNumber', toQuantity(last), false]])
  if (hashIn(header) !== tipHash)
    throw new GangwayError('bad_reply', 'The chain changed while it was being read.')
}
