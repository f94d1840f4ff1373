import type { Params } from '../../src/api/messages.ts'
import type { Coin } from '../chain/assets.ts'
import type { Server } from '../network.ts'

/** One debit in a provider's own books. */
export interface Debit {
  readonly kind: 'withdrawal' | 'purchase'
  readonly coin: Coin
  /** What was to be paid out, or was bought. */
  readonly units: bigint
  readonly isReturned: boolean
  /** The transaction that really carried it out. */
  readonly hash?: string
}

export interface Provider extends Server {
  readonly name: string
  readonly url: string
  /** Whether the wallet can ask it how a transfer stands. */
  readonly reportsStatus: boolean
  readonly login: Pick<Params<'signIn'>, 'exchange' | 'fields'>
  /** The second factor. */
  readonly code: string
  debits(): readonly Debit[]
  /** What the user has available there, by symbol. */
  balances(): Readonly<Record<string, string>>
  /** Whether it lied about a transfer of this size in a way that the wallet cannot see through. */
  liedAbout(coin: Coin, units: bigint): boolean
  /** Does what has come due. */
  work(): void | Promise<void>
}
