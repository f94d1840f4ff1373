import type { Basis } from '../../src/api/history.ts'
import type { AssetId } from '../../src/core/caip.ts'
import { groupOperations } from '../../src/core/ledger/groups.ts'
import type { LedgerOperation } from '../../src/core/ledger/operation.ts'
import type { Decoded } from '../chains/records.ts'

export interface RowOperation extends LedgerOperation<AssetId> {
  readonly kind: 'transfer' | 'internal' | 'mint' | 'fee' | 'refund' | 'approval' | 'call'
  readonly basis?: Basis
  /** The explorer's name for the leg, so that a page that is read twice counts once. */
  readonly key?: string
}

/** One payment inside a transaction. A side is missing where nobody is known to be on it. */
export interface Leg extends Pick<RowOperation, 'kind' | 'hasFailed' | 'basis' | 'key'> {
  readonly from?: string
  readonly to?: string
  readonly asset: AssetId
  readonly amount: bigint
}

interface Grant {
  readonly asset: AssetId
  readonly spender: string
  readonly amount: bigint | 'all'
  readonly isPermit2?: boolean
}

/** What a contract says of itself, fit to show. */
export interface Label {
  readonly symbol?: string
  readonly decimals?: number
  readonly contract?: string
  readonly tokenId?: bigint
}

/** One transaction, as it bears on one address. */
export interface Entry {
  /** The hash, where there is one. */
  readonly key: string
  readonly hash?: string
  readonly block: number
  readonly blockHash?: string
  readonly position: number
  readonly time: number
  readonly from?: string
  readonly to?: string
  /** What the sender paid, whoever that is. */
  readonly fee?: bigint
  readonly operations: readonly RowOperation[]
  readonly grants: readonly Grant[]
  /** The chain's own name for a transaction that is no plain transfer or call. */
  readonly typeName?: string
  readonly tag?: string
  readonly call?: Decoded
  readonly events: readonly Decoded[]
  readonly labels: Readonly<Record<AssetId, Label>>
  /** Other names by which a provider's transfer may have counted it. */
  readonly claims?: readonly string[]
  /** The node does not have it. */
  readonly isUnconfirmed?: boolean
}

export interface Row extends Entry {
  readonly id: string
  readonly book: string
}

export const rowId = (book: string, key: string): string => `${book} ${key}`

/** Adds a debit and its credit for each leg. */
export function withLegs(operations: readonly RowOperation[], legs: readonly Leg[]): RowOperation[] {
  const all = [...operations]
  for (const { from, to, amount, ...shared } of legs) {
    all.push(
      { ...shared, account: from, amount: -amount },
      { ...shared, account: to, amount, related: [all.length] },
    )
  }
  return all
}

export function legsOf({ operations }: Pick<Entry, 'operations'>): Leg[] {
  return groupOperations(operations).flatMap(({ operations: [debit, credit] }) => {
    if (!debit || !credit?.asset || credit.amount === undefined) return []
    const { kind, asset, amount, hasFailed, basis, key } = credit
    return { kind, from: debit.account, to: credit.account, asset, amount, hasFailed, basis, key }
  })
}
