import type { Gap } from '../../src/api/history.ts'
import type { AssetId } from '../../src/core/caip.ts'
import { balanceChanges } from '../../src/core/ledger/balance-changes.ts'
import type { Network } from '../chains/network.ts'
import type { Mark, Point } from '../chains/records.ts'
import type { Paced } from '../pauses.ts'
import type { World } from '../settings/world.ts'
import type { Walk } from './reader.ts'
import type { Entry, Label } from './row.ts'
import type { Seen } from './seen.ts'

/** Running sums for one asset, so that reconciling never reads the rows. */
export interface Tally {
  readonly since: Point
  /** The node's balance at `since`. Missing until it has been read. */
  readonly opening?: bigint
  /** The operations up to `since`, and those after it. */
  readonly earlier: bigint
  readonly moved: bigint
  readonly label?: Label
  /** It moved in a transaction that the user sent. */
  readonly isUsed?: boolean
  readonly askedAt?: number
  /** The figures as they stood at the last comparison. */
  readonly check?: { readonly block: number; readonly moved: bigint; readonly live: bigint }
}

/** How far one address's history on one network has been read, and what it adds up to. */
export interface Book extends Pick<Paced, 'pause'> {
  readonly id: string
  readonly address: string
  readonly opening: Point
  /** The chain's newest block at the first reading. Only what came later is news. */
  readonly firstHead: number
  /** Oldest first. Empty until the first reading. */
  readonly trail: readonly Mark[]
  readonly isCaughtUp: boolean
  readonly gaps: readonly Gap[]
  readonly tallies: Readonly<Record<AssetId, Tally>>
  readonly grants: Seen['grants']
  /** The arrivals that the user has yet to be told of. */
  readonly news: readonly { readonly key: string; readonly foundAt: number }[]
  readonly mendedAt?: number
  readonly problem?: string
  readonly explorer?: Pick<Paced, 'pause'> & { readonly walk?: Walk; readonly problem?: string }
}

export interface Subject {
  readonly world: World
  readonly network: Network
  readonly address: string
}

export interface OpenBook extends Subject {
  readonly book: Book
}

const GENESIS: Point = { block: 0, time: 0 }

export const bookId = ({ world, network, address }: Subject): string => `${world.id} ${network.id} ${address}`

export const emptyBook = (id: string, address: string): Book => ({
  id,
  address,
  opening: GENESIS,
  firstHead: 0,
  trail: [],
  isCaughtUp: false,
  gaps: [],
  tallies: {},
  grants: [],
  news: [],
})

export const talliesOf = ({ tallies }: Book) => Object.entries(tallies) as [AssetId, Tally][]

export const newTally = ({ opening }: Book): Tally => ({ since: opening, earlier: 0n, moved: 0n })

/** Adds the entries to the sums, or takes them out again. */
export function post(book: Book, entries: readonly Entry[], { isOrphaned = false } = {}): Book {
  const tallies = { ...book.tallies }
  const grants = new Map(book.grants.map((grant) => [JSON.stringify(grant), grant]))
  for (const entry of entries) {
    for (const { account, asset, amount } of balanceChanges(entry.operations, { isOrphaned })) {
      if (account !== book.address) continue
      const tally = tallies[asset] ?? newTally(book)
      const sum = entry.block > tally.since.block ? 'moved' : 'earlier'
      const isPaidByUser = entry.from === book.address && !isOrphaned
      tallies[asset] = {
        ...tally,
        [sum]: tally[sum] + amount,
        label: { ...tally.label, ...entry.labels[asset] },
        isUsed: tally.isUsed || isPaidByUser,
        askedAt: undefined,
      }
    }
    for (const { asset, spender, amount, isPermit2 } of entry.grants) {
      const grant = { asset, spender, ...(isPermit2 && { isPermit2 }) }
      if (amount !== 0n) grants.set(JSON.stringify(grant), grant)
    }
  }
  return { ...book, tallies, grants: [...grants.values()] }
}

/** Keeps the oldest mark of each doubling of age: few marks, and one not far behind a fork of any depth. */
export function extendTrail(trail: readonly Mark[], tip: Mark): Mark[] {
  const older = trail.filter(({ block }) => block < tip.block)
  const ages = older.map(({ block }) => Math.floor(Math.log2(tip.block - block)))
  return [...older.filter((_mark, index) => ages[index] !== ages[index - 1]), tip]
}

const MAX_GAPS = 40

export function addGaps(gaps: readonly Gap[], added: readonly Gap[]): Gap[] {
  const all = [...gaps]
  for (const gap of added) {
    // Past the limit, gaps are joined: that claims less than is known, never more.
    const isFull = all.length >= MAX_GAPS
    const place = all.findLastIndex(
      ({ lacks, from, to }) => lacks === gap.lacks && (isFull || (from <= gap.to + 1 && gap.from <= to + 1)),
    )
    const last = all[place]
    if (last) all[place] = { ...last, from: Math.min(last.from, gap.from), to: Math.max(last.to, gap.to) }
    else all.push(gap)
  }
  return all
}

/** Undoes the orphaned entries, and forgets all that was learnt after the fork. */
export function rewind(book: Book, fork: Mark, orphans: readonly Entry[]): Book {
  const undone = post(book, orphans, { isOrphaned: true })
  const tallies = talliesOf(undone).map(([asset, tally]): [AssetId, Tally] => [
    asset,
    {
      ...tally,
      ...(tally.since.block > fork.block && { since: fork, opening: undefined }),
      check: undefined,
      askedAt: undefined,
    },
  ])
  return {
    ...undone,
    tallies: Object.fromEntries(tallies),
    trail: book.trail.filter(({ block }) => block <= fork.block),
    gaps: book.gaps
      .filter(({ from }) => from <= fork.block)
      .map((gap) => ({ ...gap, to: Math.min(gap.to, fork.block) })),
    isCaughtUp: false,
    explorer: undefined,
  }
}

/** After the explorer's last page: the gaps up to `top` are closed, and the sums start at the first block. */
export function completeWalk(book: Book, { top }: Walk): Book {
  const tallies = talliesOf(book).map(([asset, tally]): [AssetId, Tally] => {
    if (tally.since.block === 0) return [asset, tally]
    const { label, isUsed, earlier, moved } = tally
    return [asset, { since: GENESIS, earlier: 0n, moved: earlier + moved, label, isUsed }]
  })
  return {
    ...book,
    opening: book.opening.block === 0 ? book.opening : GENESIS,
    tallies: Object.fromEntries(tallies),
    gaps: book.gaps
      .filter(({ to }) => to > top)
      .map((gap) => ({ ...gap, from: Math.max(gap.from, top + 1) })),
  }
}

export const isWhole = ({ trail, opening, gaps, isCaughtUp }: Book): boolean =>
  trail.length > 0 && isCaughtUp && opening.block === 0 && gaps.every(({ lacks }) => lacks === 'coin')
