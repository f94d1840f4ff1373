// What an exchange writes, and what it gets. Amounts are decimal strings, such as "0.5".
import type { SignInMethod } from '../protocol/discovery.ts'
import type { Database, Sql } from './storage/database.ts'

type Eventually<Value> = Value | Promise<Value>

export interface Identity {
  readonly userId: string
  readonly username?: string
  readonly canWithdraw: boolean
}

export interface Holding {
  readonly accountId: string
  readonly currencySymbol: string
  /** What can be sent now. */
  readonly amount: string
  readonly label?: string
}

export interface Route {
  readonly sourceCurrencySymbol: string
  readonly destinationCurrencySymbol: string
  /** CAIP-19, with hex in lower case. */
  readonly asset: string
  /** Bounds of the total debit. */
  readonly minimum: string
  readonly maximum?: string
  /** The decimal places that a source amount may have. */
  readonly precision: number
  /** The usual one, in the destination currency. */
  readonly networkFee: string
  /** `none` when left out. */
  readonly tag?: 'none' | 'optional' | 'required'
  /** When present, even empty, only these addresses may be paid. */
  readonly allowedAddresses?: readonly string[]
}

export interface Destination {
  readonly userId: string
  readonly accountId: string
  readonly sourceCurrencySymbol: string
  readonly destinationCurrencySymbol: string
  readonly asset: string
  /** The kit checks an EVM address. Check any other in `price`. */
  readonly destinationAddress: string
  readonly destinationTag?: string
}

/** It has exactly one of the two amounts. */
export type PriceRequest = Destination &
  (
    | { readonly sourceAmount: string; readonly destinationAmount?: undefined }
    | { readonly sourceAmount?: undefined; readonly destinationAmount: string }
  )

/** The amount that was asked for must come back unchanged. */
export interface Price {
  /** The whole debit, fees included. */
  readonly sourceAmount: string
  /** What arrives. */
  readonly destinationAmount: string
  /** Source units for one destination unit. */
  readonly exchangeRate?: string
  /** In the source currency. */
  readonly providerFee?: string
  /** In the destination currency. */
  readonly networkFee?: string
  /** Replaces the option of that name for this price. */
  readonly quoteSeconds?: number
}

/** A request that has passed its route's rules, with its price. */
export type Order = Destination & Omit<Price, 'quoteSeconds'>

/** Its `id` stays the same however often it is resumed. */
export type Transfer = Order & { readonly id: string }

/** A `reason` is a sentence for the user. */
export type Outcome =
  | { readonly status: 'processing'; readonly cancellable?: boolean }
  | { readonly status: 'held'; readonly reason: string; readonly cancellable?: boolean }
  | { readonly status: 'sent'; readonly transactionHash: string }
  | { readonly status: 'refunded'; readonly reason: string }

export type ChallengeType = 'code' | 'device' | 'page' | 'signature'

/** `read` is the call for assets. */
export type Call =
  | { readonly kind: 'login' | 'read' | 'estimate'; readonly userId: string }
  | { readonly kind: 'transfer'; readonly userId: string; readonly transfer: Transfer }

export type Challenge = { readonly id: string; readonly call: Call; readonly expiresAt: Date } & (
  | { readonly type: 'code'; readonly code: string }
  | { readonly type: 'device' | 'page' }
)

export interface Limits {
  /** For one user, on each replica. */
  readonly requestsPerMinute: number
  /** For one username, on all replicas together. */
  readonly loginsPerMinute: number
  /** For one user, on all replicas together. */
  readonly challengesPerMinute: number
  /** For one user, over all their challenges. */
  readonly wrongAnswersPerDay: number
}

export interface Settings {
  readonly tokenSeconds: number
  readonly quoteSeconds: number
  readonly challengeSeconds: number
  readonly challengeAttempts: number
  /** How often `maintain` runs by itself. With 0 it never does. */
  readonly maintenanceSeconds: number
}

/**
 * A function that gets `sql` must reach the kit's database through it alone: it may be a transaction, which
 * holds the only connection of PGlite. Throw a `Refusal` to say no.
 */
export interface ProviderOptions extends Partial<Settings> {
  readonly name: string
  /** The public address of the API. */
  readonly url: string
  /** The hosts that serve the discovery document, which an address proof must name. By default that of `url`. */
  readonly domains?: readonly string[]
  /** By default PostgreSQL at `DATABASE_URL`, or else PGlite in memory. */
  readonly database?: Database
  readonly limits?: Partial<Limits>
  /** By default the password alone. */
  readonly signInMethods?: readonly SignInMethod[]

  /** The user's id, when the password is theirs. Needed for the `password` method. */
  authenticate?(login: { username: string; password: string }, sql: Sql): Eventually<string | undefined>
  /** Whose a token issued elsewhere is. Needed for every other method. */
  verifyToken?(token: string): Eventually<Identity | undefined>
  holdings(userId: string, sql: Sql): Eventually<readonly Holding[]>
  /** A request that names no asset takes the first route that matches its symbols. */
  routes(userId: string, sql: Sql): Eventually<readonly Route[]>
  price(request: PriceRequest, sql: Sql): Eventually<Price>
  /**
   * Takes the money, and refuses an overdraft. What it writes through `sql` commits together with the outcome,
   * exactly once. After a crash or any throw but a `Refusal` it is called again, so whatever it does elsewhere
   * must be deduplicated on `transfer.id`.
   */
  payOut(transfer: Transfer, sql: Sql): Eventually<Outcome>
  /** Runs once a `processing` outcome has committed, and the reply waits for it. It may be missed or repeated. */
  afterPayOut?(transfer: Transfer): Eventually<void>
  /** Gives back the money of a `cancellable` transfer, in the kit's transaction. False when it is too late. */
  cancel?(transfer: Transfer, sql: Sql): Eventually<boolean>
  /** What the user must pass first, in order. Only a transfer to an EVM chain may ask for `signature`. */
  challenges?(call: Call, sql: Sql): Eventually<readonly ChallengeType[]>
  /** Delivers a code, or asks for approval. A `page` must give its `url`. `message` replaces the kit's words. */
  sendChallenge?(challenge: Challenge, sql: Sql): Eventually<{ message?: string; url?: string } | undefined>
  /** Undefined for an asset that cannot be deposited. */
  depositAddress?(
    request: { userId: string; asset: string },
    sql: Sql,
  ): Eventually<{ address: string; tag?: string } | undefined>
  /** Gets every unexpected error. By default `console.error`. */
  onError?(error: unknown): void
}

/** Where a method takes `sql`, it joins that transaction. */
export interface Provider {
  readonly database: Database
  fetch(request: Request): Promise<Response>
  /** Says what became of a transfer that `payOut` took. Throws if that cannot follow from its status. */
  report(transferId: string, outcome: Outcome, sql?: Sql): Promise<void>
  /** Passes a `device` or `page` challenge. False when it is no longer waiting. */
  approve(challengeId: string, sql?: Sql): Promise<boolean>
  /** Ends a challenge, and fails its transfer. False when it is no longer waiting. */
  decline(challengeId: string, sql?: Sql): Promise<boolean>
  /** Signs a user out of every token that the kit issued, and ends their unfinished logins. */
  revokeTokens(userId: string, sql?: Sql): Promise<void>
  /** Resumes interrupted transfers and sweeps expired rows. */
  maintain(): Promise<void>
  /** Stops the maintenance, and closes the database if the kit opened it. */
  close(): Promise<void>
}
