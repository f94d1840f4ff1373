import { GangwayError } from '../../../src/core/errors.ts'
import type { Cursor } from '../family.ts'
import type { Endpoint } from './endpoint.ts'
import { readCount, readQuantity, toQuantity } from './replies.ts'

/** An address at the end of a block. */
export interface AccountState {
  readonly balance: bigint
  readonly nonce: number
}

export interface Position {
  /** The last block that has been dealt with. */
  readonly block: number
  /** Kept because the node will have forgotten it by the time a closed browser comes back. */
  readonly state?: AccountState
  /** How many blocks of logs the node last gave at once. */
  readonly span?: number
}

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && Number(value) >= 0

export function writeCursor({ block, state, span }: Position): Cursor {
  return { block, ...(state && { balance: `${state.balance}`, nonce: state.nonce }), ...(span && { span }) }
}

export function readCursor({ block, balance, nonce, span }: Cursor): Position {
  if (!isCount(block))
    throw new GangwayError('damaged_data', 'The saved place in this history cannot be read.')
  const hasState = typeof balance === 'string' && /^\d{1,78}$/.test(balance) && isCount(nonce)
  return {
    block,
    state: hasState ? { balance: BigInt(balance), nonce } : undefined,
    span: isCount(span) && span > 0 ? span : undefined,
  }
}

/** Undefined when the node does not have that block's state. */
export async function stateAt(
  node: Endpoint,
  address: string,
  block: number,
): Promise<AccountState | undefined> {
  const [balance, nonce] = await node.ask([
    ['eth_getBalance', address, toQuantity(block)],
    ['eth_getTransactionCount', address, toQuantity(block)],
  ])
  if (balance.error || nonce.error) return undefined
  return { balance: readQuantity(balance.result), nonce: readCount(nonce.result) }
}

export async function recentStateAt(node: Endpoint, address: string, block: number): Promise<AccountState> {
  const state = await stateAt(node, address, block)
  if (!state)
    throw new GangwayError('bad_reply', 'The node cannot show the balance at its own newest blocks.')
  return state
}

/** At the very head, confirmed or not: nothing already in a block can answer a request that is yet to be made. */
export async function cursorNow(node: Endpoint, address: string): Promise<Cursor> {
  const block = readCount(await node.get('eth_blockNumber'))
  return writeCursor({ block, state: await recentStateAt(node, address, block) })
}
