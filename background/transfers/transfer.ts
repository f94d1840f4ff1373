import type { Challenge, Receipt, TransferRequest } from '../../providers/connector.ts'
import type { Attempt, Orders } from '../../providers/legs.ts'
import type { NetworkId } from '../../src/core/caip.ts'
import type { Decimal } from '../../src/core/decimal.ts'
import { claimOfHash } from '../activity/claim-of-hash.ts'
import type { Block, Cursor } from '../chains/family.ts'
import type { Asset } from '../chains/network.ts'
import type { Paced } from '../pauses.ts'
import type { JournalEntry } from '../storage/journal.ts'

/** A payment to our address, as our own node shows it. */
export interface Arrival {
  /** Names it among all transfers, so that it is counted for one of them only. */
  readonly claim: string
  readonly network: NetworkId
  readonly networkName: string
  readonly asset: Asset
  readonly amount: bigint
  readonly hash?: string
}

export type TransferState =
  /** The user has confirmed. No request is out, so nothing can have moved. */
  | { readonly name: 'approved' }
  /** Stored before each request. Found after a restart, it means that the reply is lost. */
  | { readonly name: 'sending' }
  /** The provider said "no" or "answer again". Its balance must agree before that is believed. */
  | { readonly name: 'checking'; readonly challenge?: Challenge; readonly reason?: string }
  | { readonly name: 'challenge'; readonly challenge: Challenge }
  | { readonly name: 'sign_in' }
  /** A purchase is under way or, with a reason, in doubt. */
  | { readonly name: 'buying' }
  | { readonly name: 'buying'; readonly reason: string; readonly wasRefused: boolean }
  /** The coin is bought and not withdrawn. The user finishes the transfer, or leaves the coin there: `kept`. */
  | { readonly name: 'stranded'; readonly reason: string }
  /** The provider took it. The wallet looks for it on the chain. */
  | { readonly name: 'sent' }
  /** It may have been carried out. The wallet looks for it on the chain, and repeats it only under its key. */
  | { readonly name: 'unknown'; readonly reason: string; readonly wasRefused?: boolean }
  | { readonly name: 'arrived' | 'short'; readonly arrival: Arrival }
  | { readonly name: 'misdirected' | 'reverted'; readonly network: NetworkId; readonly networkName: string }
  | { readonly name: 'refused' | 'refunded'; readonly reason: string }
  | { readonly name: 'cancelled' | 'unwatched' | 'kept' }

/** What the user saw and approved. */
export interface Terms {
  readonly userId?: string
  readonly providerName: string
  readonly providerUrl: string
  readonly request: TransferRequest
  /** Which networks share the destination address. */
  readonly keyScope: string
  /** What the provider said would arrive. */
  readonly estimate?: Decimal
  /** What the amount would buy at market prices: the yardstick when there is no estimate. */
  readonly atMarket?: Decimal
  /** Present when the quote is firm and the provider deduplicates: until when each of the two holds. */
  readonly keyed?: { readonly quoteEndsAt: number; readonly keyEndsAt: number; readonly canCancel: boolean }
  /** Present where the wallet takes each step itself. */
  readonly orders?: Orders
}

export interface StoredAttempt extends Attempt {
  /** What the debited account had available before it. */
  readonly balance: Decimal
  readonly preparedAt: number
  /** When its last request went out, and how many did. */
  readonly sentAt: number
  readonly sends: number
  /** For how long history has been seen to lack it, and when that was last seen. */
  readonly absence?: { readonly ms: number; readonly at: number }
}

export interface Watch {
  /** The end of the address's history before the provider was asked. Missing if the node was down then. */
  readonly start?: Cursor
  /** How far the history has been read. */
  readonly cursor?: Cursor
}

export interface Transfer extends JournalEntry, Terms, Paced {
  readonly state: TransferState
  /** Counts its changes of state. */
  readonly step: number
  /** When it entered its state. */
  readonly changedAt: number
  readonly acceptedAt?: number
  /** Where its arrival was last seen. */
  readonly block?: Block
  /** That block can no longer be replaced. */
  readonly isFinal?: boolean
  /** The source's balance before the first request. */
  readonly balanceBefore?: Decimal
  readonly wasChallenged: boolean
  /** An earlier request may have been carried out. `dropped`: the source's balance has gone down since. */
  readonly doubt?: 'dropped' | 'unchecked'
  readonly receipt?: Receipt
  /** The provider named it, but it is from before the request. */
  readonly staleHash?: string
  readonly watches: Readonly<Record<NetworkId, Watch>>
  readonly candidates: readonly Arrival[]
  /** What holds up the search on the chain. */
  readonly obstacle?: string
  /** The source went down by twice the amount: the request may have reached the provider twice. */
  readonly isChargedTwice?: boolean
  /** An answer got no reply, so it may yet land, whatever a look-up shows. */
  readonly isAnswerOut?: boolean
  /** Nor did the transfer's own request. */
  readonly isRequestOut?: boolean
  /** For a keyed transfer: how often asking the provider has failed in a row. */
  readonly failures?: number
  /** For one with orders: the try at the present leg, and what the purchase gave. */
  readonly attempt?: StoredAttempt
  readonly fill?: { readonly bought: Decimal; readonly cost: Decimal }
}

const PRICE_LASTS_MS = 10 * 60_000

/** Whether the price that the user saw is too old to act on without them. */
export const isPriceOld = ({ createdAt, keyed }: Transfer, now: number): boolean =>
  !keyed && Math.abs(now - createdAt) > PRICE_LASTS_MS

/** Whether the amount to arrive is exact, and the provider can be asked how the transfer stands. */
export const isFollowed = ({ keyed, orders }: Pick<Terms, 'keyed' | 'orders'>): boolean =>
  keyed !== undefined || orders !== undefined

export const isWatched = ({ state }: Transfer): boolean => state.name === 'sent' || state.name === 'unknown'

export const waitsForUser = ({ state }: Transfer): boolean =>
  state.name === 'challenge' || state.name === 'sign_in' || state.name === 'stranded'

/** The user approves elsewhere, and the wallet has to ask whether they have. */
export const isPolled = ({ state }: Transfer): boolean =>
  state.name === 'challenge' && state.challenge.prompt.type === 'approval'

export const isOpen = (transfer: Transfer): boolean =>
  isWatched(transfer) ||
  waitsForUser(transfer) ||
  ['approved', 'sending', 'checking', 'buying'].includes(transfer.state.name)

export const arrivalOf = ({ state }: Transfer): Arrival | undefined =>
  'arrival' in state ? state.arrival : undefined

export function claimsOf(transfer: Transfer): string[] {
  const named = transfer.receipt?.hash
  return [
    arrivalOf(transfer)?.claim ?? [],
    named && named !== transfer.staleHash ? claimOfHash(named) : [],
  ].flat()
}

export const enter = (transfer: Transfer, state: TransferState, now: number): Transfer => ({
  ...transfer,
  state,
  step: transfer.step + 1,
  changedAt: now,
})
