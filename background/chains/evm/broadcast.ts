import { GangwayError } from '../../../src/core/errors.ts'
import type { Bytes } from '../family.ts'
import type { Network } from '../network.ts'
import type { Endpoint } from './endpoint.ts'
import { declined, isShortOfFunds, type NodeError, nonsense, readHash } from './replies.ts'
import { isNodeFault, type Rpc } from './rpc.ts'
import { locate } from './status.ts'
import { readSigned } from './transaction.ts'

const REMEMBERED_TRANSACTIONS = 200
const ALREADY_KNOWN =
  /already ?(?:known|imported|exists|in (?:the )?(?:mem)?pool)|\bknown transaction|same hash/i
const NONCE_USED =
  'Another transaction from this account has already used this one’s place in line (its nonce).'

/** Only these count as a definite no. Any other error may come from a gateway that passed the bytes on. */
const REFUSALS: readonly (readonly [RegExp, string])[] = [
  [/nonce (?:is )?too low|old ?nonce|nonce (?:has )?already (?:been )?used/i, NONCE_USED],
  [
    /replacement|same nonce/i,
    'Another transaction from this account is waiting in its place, and the fee is too low to replace it.',
  ],
  [
    /underpriced|fee ?too ?low|(?:price|fee|tip).*(?:too low|below)|less than (?:the )?block base fee/i,
    'The fee is too low for the network right now.',
  ],
  [/nonce (?:is )?too high|nonce ?gap/i, 'An earlier transaction from this account has to go through first.'],
  [
    /intrinsic gas|gas (?:is )?too low|exceeds block gas limit/i,
    'The network does not accept this gas limit.',
  ],
  [/exceeds the configured cap/i, 'The fee is higher than the node allows.'],
  [/pool is full|account limit exceeded/i, 'The node has too many transactions waiting.'],
  [
    /invalid (?:sender|signature|chain ?id)|type not (?:supported|valid)|oversized data/i,
    'The network does not accept this kind of transaction.',
  ],
]

export function createBroadcaster(rpc: Rpc): (signed: Bytes) => Promise<void> {
  const { network } = rpc
  /** For each recent hash, the nodes that were sent the bytes and have not turned them down since. */
  const recent = new Map<string, Set<Endpoint>>()

  function holdersOf(hash: string): Set<Endpoint> {
    const holders = recent.get(hash) ?? new Set()
    recent.set(hash, holders)
    const [oldest] = recent.keys()
    if (oldest && recent.size > REMEMBERED_TRANSACTIONS) recent.delete(oldest)
    return holders
  }

  return async (signed) => {
    const transaction = readSigned(signed, network)
    const holders = holdersOf(transaction.hash)

    /** The reason for a refusal, or undefined when the node has the transaction. */
    const offer = async (node: Endpoint): Promise<string | undefined> => {
      await node.verify()
      holders.add(node)
      const [{ result, error }] = await node.ask([['eth_sendRawTransaction', signed]])
      if (!error && readHash(result) !== transaction.hash) throw nonsense()
      if (!error || ALREADY_KNOWN.test(error.message)) return undefined
      const reason = refusalReason(error, network)
      if (!reason) throw declined(error)
      holders.delete(node)
      return reason
    }

    const reason = await rpc.run(offer, (refusal) => !refusal || holders.size === 0).catch(asUnreachable)
    if (!reason) return
    // Nodes also turn down a transaction because it is already in a block.
    const { state } = await locate(rpc, transaction).catch(asUnreachable)
    if (state === 'replaced') throw new GangwayError('refused', NONCE_USED)
    if (state !== 'dropped' && state !== 'unclear') return
    if (state === 'dropped' && reason !== NONCE_USED && holders.size === 0)
      throw new GangwayError('refused', reason)
    throw new GangwayError('unreachable', `It is not yet known whether ${network.name} took the transaction.`)
  }
}

function refusalReason(error: NodeError, { nativeAsset }: Network): string | undefined {
  if (isShortOfFunds(error))
    return `The account has too little ${nativeAsset.symbol} for the amount and the fee.`
  return REFUSALS.find(([pattern]) => pattern.test(error.message))?.[1]
}

function asUnreachable(error: unknown): never {
  throw isNodeFault(error) ? new GangwayError('unreachable', error.message, { cause: error }) : error
}
