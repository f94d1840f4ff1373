import { isRecord } from '../../../src/core/json.ts'
import type { Endpoint } from './endpoint.ts'
import { nonsense, readAddress, readList, readOptionalQuantity, readRecord } from './replies.ts'
import { isNodeFault } from './rpc.ts'

/** A delegated call shows a value too, but moves none. */
const MOVES_COIN = /^(?:call|create2?|selfdestruct|suicide)$/i

/**
 * What the calls inside a transaction paid to the address, less what they took from it. The
 * transaction's own value is not counted. Undefined when the node gives no trace, as most public ones do not.
 */
export async function tracedGain(node: Endpoint, hash: string, address: string): Promise<bigint | undefined> {
  const own = address.toLowerCase()
  const readers = [
    async () => gainInCallTree(await node.get('debug_traceTransaction', hash, { tracer: 'callTracer' }), own),
    async () => gainInFlatTrace(await node.get('trace_transaction', hash), own),
  ]
  for (const read of readers) {
    try {
      return await read()
    } catch (error) {
      if (!isNodeFault(error)) throw error
    }
  }
  return undefined
}

function gain(own: string, kind: unknown, from: unknown, to: unknown, value: unknown): bigint {
  if (typeof kind !== 'string') throw nonsense()
  const amount = MOVES_COIN.test(kind) ? (readOptionalQuantity(value) ?? 0n) : 0n
  if (amount === 0n) return 0n
  return (readAddress(to) === own ? amount : 0n) - (readAddress(from) === own ? amount : 0n)
}

function gainInCallTree(trace: unknown, own: string): bigint {
  const root = readRecord(trace)
  if (typeof root.type !== 'string') throw nonsense()
  if (root.error) return 0n
  const frames = [...readList(root.calls ?? [])]
  let total = 0n
  while (frames.length > 0) {
    const { type, from, to, value, error, calls } = readRecord(frames.pop())
    // A failed call undoes everything beneath it.
    if (error) continue
    total += gain(own, type, from, to, value)
    for (const call of readList(calls ?? [])) frames.push(call)
  }
  return total
}

function gainInFlatTrace(trace: unknown, own: string): bigint {
  const [root, ...steps] = readList(trace).map(readRecord)
  if (!root || readList(root.traceAddress).length > 0) throw nonsense()
  if (root.error) return 0n
  let failedDepth = Number.POSITIVE_INFINITY
  let total = 0n
  // Steps come depth first, so those beneath a failed call follow it directly.
  for (const { type, action, result, error, traceAddress } of steps) {
    const depth = readList(traceAddress).length
    if (depth > failedDepth) continue
    failedDepth = error ? depth : Number.POSITIVE_INFINITY
    if (error) continue
    const { callType, from, to, value, address, refundAddress, balance } = readRecord(action)
    const created = isRecord(result) ? result.address : undefined
    total += gain(own, callType ?? type, from ?? address, to ?? refundAddress ?? created, value ?? balance)
  }
  return total
}
