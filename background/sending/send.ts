import type { NetworkId } from '../../src/core/caip.ts'
import { claimOfHash } from '../activity/claim-of-hash.ts'
import type { Bytes, Fee, Identity } from '../chains/family.ts'
import type { Asset } from '../chains/network.ts'
import type { JournalEntry } from '../storage/journal.ts'

export interface Signed {
  readonly bytes: Bytes
  readonly hash: string
}

/** What the user saw and approved. */
export interface SendTerms {
  readonly accountId: string
  readonly network: NetworkId
  readonly networkName: string
  readonly sender: Identity
  readonly to: string
  readonly tag?: string
  readonly asset: Asset
  readonly amount: bigint
  readonly feeAsset: Asset
  readonly fee: Fee
}

export type SendState =
  /** The bytes are stored, and no node is known to have them. Only these bytes are ever sent. */
  | { readonly name: 'signed' }
  /** A node took them. Until one has also shown them, its not knowing them may be mere lag. */
  | { readonly name: 'pending'; readonly wasSeen: boolean }
  | { readonly name: 'dropped' | 'replaced' | 'expired' | 'rejected' }
  | { readonly name: 'succeeded' | 'failed' | 'cancelled'; readonly feePaid: bigint }

export interface Send extends JournalEntry, SendTerms {
  readonly state: SendState
  readonly changedAt: number
  readonly payment: Signed
  /** Transactions signed to take the payment's place, oldest first. Any one of them may be the one included. */
  readonly cancellations: readonly Signed[]
  /** What a node last said against it. */
  readonly detail?: string
}

export const isOpen = ({ state }: Send): boolean => ['signed', 'pending', 'dropped'].includes(state.name)

/** The bytes that the user now wants included. */
export const latestOf = (send: Send): Signed => send.cancellations.at(-1) ?? send.payment

export const claimsOf = (send: Send): string[] => [claimOfHash(send.payment.hash)]
