import { GangwayError, hasCode } from '../../../src/core/errors.ts'
import type { HistoryEntry, HistoryPage } from '../family.ts'
import { type Position, writeCursor } from './cursor.ts'
import type { Endpoint } from './endpoint.ts'
import { addressTopic, type Log, netTransferred, TRANSFER_TOPIC, tokenTransfers } from './erc20.ts'
import { readLog } from './records.ts'
import { readCount, readHash, readList, readRecord, resultOf, toQuantity } from './replies.ts'
import { isNodeFault } from './rpc.ts'
import { gallop } from './search.ts'
import { tokenAsset } from './settings.ts'

const WIDEST_SPAN = 10_000
/** Enough to halve the widest span down to one block, with some to spare. */
const RANGES_PER_PAGE = 24
const SILENCES_PER_PAGE = 2

interface PlacedLog extends Log {
  readonly hash: string
  readonly block: number
  readonly index: number
}

export async function tokenHistory(
  node: Endpoint,
  address: string,
  contract: string,
  after: Position,
  last: number,
): Promise<HistoryPage> {
  const read = (from: number, to: number) => readRange(node, address, contract, from, to)
  const logs: PlacedLog[][] = []
  let { block } = after
  // Doubled, so that one bad moment does not narrow the range for good.
  let span = Math.min((after.span ?? WIDEST_SPAN) * 2, WIDEST_SPAN)
  let silences = 0
  let gap: string | undefined
  for (let ranges = 0; ranges < RANGES_PER_PAGE && block < last && !gap; ranges += 1) {
    const width = Math.min(span, last - block)
    try {
      const found = await read(block + 1, block + width)
      if (found) {
        logs.push(found)
        block += width
      } else if (width > 1) {
        span = Math.ceil(width / 2)
      } else {
        const skipped = await lastRefusedBlock(block + 1, last, async (one) => !(await read(one, one)))
        gap = `The node would not show token transfers in blocks ${block + 1} to ${skipped}.`
        block = skipped
        span = WIDEST_SPAN
      }
    } catch (error) {
      if (!isNodeFault(error)) throw error
      // A timeout or an oversized reply may also be down to the range, but is never a reason to skip.
      const silent = hasCode(error, 'unreachable')
      if (silent) silences += 1
      if (width === 1 || silences > SILENCES_PER_PAGE) {
        if (block === after.block) throw error
        break
      }
      // Each silence costs seconds, so it narrows the range faster.
      span = Math.ceil(width / (silent ? 16 : 2))
    }
  }
  return {
    entries: toEntries(logs.flat(), node, address, contract),
    cursor: writeCursor({ block, span }),
    caughtUp: block === last,
    ...(gap && { gap }),
  }
}

async function lastRefusedBlock(first: number, last: number, isRefused: (block: number) => Promise<boolean>) {
  // Such a node is behind, or serves no logs at all. Skipping would lose what another could show later.
  if (first === last || (await isRefused(last))) {
    throw new GangwayError('bad_reply', 'The node does not show token transfers.')
  }
  return gallop(first, last, isRefused)
}

/** Undefined when the node turns the range down. */
async function readRange(node: Endpoint, address: string, contract: string, from: number, to: number) {
  const range = { address: contract, fromBlock: toQuantity(from), toBlock: toQuantity(to) }
  const [head, received, sent] = await node.ask([
    ['eth_blockNumber'],
    ['eth_getLogs', { ...range, topics: [TRANSFER_TOPIC, null, addressTopic(address)] }],
    ['eth_getLogs', { ...range, topics: [TRANSFER_TOPIC, addressTopic(address)] }],
  ])
  if (received.error || sent.error) return undefined
  // Nodes answer for blocks they do not have yet with an empty list.
  if (readCount(resultOf(head)) < to) throw new GangwayError('bad_reply', 'The node has fallen behind.')
  return [...readList(received.result), ...readList(sent.result)]
    .map(readPlacedLog)
    .filter(({ block }) => block >= from && block <= to)
}

function readPlacedLog(value: unknown): PlacedLog {
  const { transactionHash, blockNumber, logIndex } = readRecord(value)
  return {
    ...readLog(value),
    hash: readHash(transactionHash),
    block: readCount(blockNumber),
    index: readCount(logIndex),
  }
}

/** One entry a transaction, with its net amount. */
function toEntries(logs: PlacedLog[], node: Endpoint, account: string, contract: string): HistoryEntry[] {
  const asset = tokenAsset(contract, node.network)
  const totals = new Map<string, bigint>()
  const counted = new Set<string>()
  for (const log of logs.sort((a, b) => a.block - b.block || a.index - b.index)) {
    const key = `${log.hash}/${log.index}`
    if (log.removed || counted.has(key)) continue
    counted.add(key)
    totals.set(
      log.hash,
      (totals.get(log.hash) ?? 0n) + netTransferred(tokenTransfers([log], contract), account),
    )
  }
  return [...totals]
    .filter(([, amount]) => amount !== 0n)
    .map(([hash, amount]) => ({
      id: `${asset}/${account}/${hash}`,
      hash,
      operations: [{ kind: 'transfer', account, asset, amount }],
    }))
}
