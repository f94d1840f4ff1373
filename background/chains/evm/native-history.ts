import type { Operation } from '../../../src/core/operations.ts'
import type { HistoryEntry, HistoryPage } from '../family.ts'
import { type BlockChanges, contractCalls, explainBlock, mentions, soleSource } from './block-changes.ts'
import { type AccountState, type Position, recentStateAt, stateAt, writeCursor } from './cursor.ts'
import type { Endpoint } from './endpoint.ts'
import { isNodeFault } from './rpc.ts'
import { bisect } from './search.ts'
import { tracedGain } from './traces.ts'

/** Each costs a bisection and a whole block. */
const CHANGES_PER_PAGE = 6
const TRACES_PER_BLOCK = 4

interface Point {
  readonly block: number
  readonly state: AccountState | undefined
}

interface Step {
  readonly reached: Point
  readonly entries: readonly HistoryEntry[]
  readonly gap?: string
}

const same = (a: AccountState | undefined, b: AccountState): boolean =>
  a?.balance === b.balance && a.nonce === b.nonce

/**
 * Coin leaves a key's account only when its nonce rises. So where balance and nonce are the same at both ends
 * nothing happened in between, and changes can be found by bisection.
 */
export async function nativeHistory(
  node: Endpoint,
  address: string,
  after: Position,
  last: number,
): Promise<HistoryPage> {
  const [start, end] = await Promise.all([
    stateAt(node, address, after.block),
    recentStateAt(node, address, last),
  ])
  // The node's word goes first: the cursor's block may have been reorganised since.
  let point: Point = { block: after.block, state: start ?? after.state }
  const entries: HistoryEntry[] = []
  let gap: string | undefined
  for (let steps = 0; steps < CHANGES_PER_PAGE && !gap && !same(point.state, end); steps += 1) {
    try {
      const step = await nextChange(node, address, point, last, end)
      entries.push(...step.entries)
      point = step.reached
      gap = step.gap
    } catch (error) {
      // What was read is kept, so that a node with a tight rate limit still gets us there.
      if (steps === 0 || !isNodeFault(error)) throw error
      break
    }
  }
  const caughtUp = same(point.state, end)
  return {
    entries,
    cursor: writeCursor(caughtUp ? { block: last, state: end } : point),
    caughtUp,
    ...(gap && { gap }),
  }
}

async function nextChange(
  node: Endpoint,
  address: string,
  from: Point,
  last: number,
  end: AccountState,
): Promise<Step> {
  let before = from.state
  let state = end
  const lastUnchanged = await bisect(from.block, last, async (block) => {
    const seen = await stateAt(node, address, block)
    // A block that the node has forgotten is passed over, which leads to the oldest one it has.
    const changed = seen !== undefined && !same(from.state, seen)
    if (changed) state = seen
    else before = seen
    return !changed
  })
  const reached = { block: lastUnchanged + 1, state }
  const changes = before && (await explainBlock(node, address, reached.block, state.balance - before.balance))
  if (changes) return { reached, entries: await blockEntries(node, address, changes) }
  if (from.state?.nonce !== state.nonce) {
    const gap = `The node could not show what happened in blocks ${from.block + 1} to ${reached.block}.`
    return { reached, entries: [], gap }
  }
  const amount = state.balance - from.state.balance
  return { reached, entries: [entry(node, address, `after-${from.block}`, undefined, amount)] }
}

async function blockEntries(node: Endpoint, address: string, changes: BlockChanges): Promise<HistoryEntry[]> {
  const { block, direct, withdrawn } = changes
  const order = block.transactions.map(({ hash }) => hash)
  const place = ({ hash }: { hash?: string }): number => (hash ? order.indexOf(hash) : order.length)
  const indirect = (await indirectPayments(node, address, changes)).sort((a, b) => place(a) - place(b))
  return [
    ...direct.map(({ hash, amount, fee }) => entry(node, address, hash, hash, amount, fee)),
    // Named by block, so that the id is the same whether or not a node can tell the hash.
    ...indirect.map(({ hash, amount }, index) =>
      entry(node, address, `${block.number}-${index}`, hash, amount),
    ),
    entry(node, address, `${block.number}-withdrawals`, undefined, withdrawn),
  ]
    .filter(({ operations }) => operations.length > 0)
    .sort((a, b) => place(a) - place(b))
}

async function indirectPayments(
  node: Endpoint,
  address: string,
  changes: BlockChanges,
): Promise<{ hash?: string; amount: bigint }[]> {
  const likeliest = contractCalls(changes.block)
    .sort((a, b) => Number(mentions(b, address)) - Number(mentions(a, address)))
    .slice(0, TRACES_PER_BLOCK)
  const payments: { hash?: string; amount: bigint }[] = []
  let rest = changes.indirect
  let traces = 0
  for (const { hash } of likeliest) {
    const amount = rest === 0n ? undefined : await tracedGain(node, hash, address)
    if (amount === undefined) break
    traces += 1
    if (amount !== 0n) payments.push({ hash, amount })
    rest -= amount
  }
  if (rest === 0n) return payments
  return [...payments, { hash: traces === 0 ? soleSource(changes, address) : undefined, amount: rest }]
}

function entry(
  node: Endpoint,
  account: string,
  key: string,
  hash: string | undefined,
  amount: bigint,
  fee = 0n,
): HistoryEntry {
  const asset = node.network.nativeAsset.id
  const operations: Operation[] = [
    { kind: 'transfer', account, asset, amount },
    { kind: 'fee', account, asset, amount: -fee },
  ]
  return {
    id: `${asset}/${account}/${key}`,
    ...(hash && { hash }),
    operations: operations.filter((operation) => operation.amount !== 0n),
  }
}
