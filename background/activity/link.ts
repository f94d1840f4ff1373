import type { TransactionLink } from '../../src/api/activity.ts'
import type { Network } from '../chains/network.ts'

/** The hash may be a provider's text, so only a plain one becomes part of an address. */
export function transactionLink(network: Network | undefined, hash: string): TransactionLink {
  const base = /^\w+$/.test(hash) ? network?.explorerTxUrl : undefined
  return { hash, explorerUrl: base && `${base}${hash}` }
}
