import type { AssetId, NetworkId } from '../src/core/caip.ts'
import type { Decimal } from '../src/core/decimal.ts'
import type { JsonObject } from '../src/core/json.ts'
import type { Prompt } from '../src/core/prompt.ts'
import type { SignInOption } from '../src/core/sign-in-option.ts'
import type { Http } from '../src/net/http.ts'
import type { Legs, Orders } from './legs.ts'

/** An asset whose arrival the wallet can check. */
export interface Target {
  readonly asset: AssetId
  readonly symbol: string
  /** The network as an exchange knows it. In test mode the local chain passes for Ethereum. */
  readonly network: NetworkId
  /** A token's address in lower case, or empty for the network's own coin. */
  readonly contract: string
}

/**
 * Runs the calls for one `name` one at a time. Each gets a number that is at least `floor` and above every
 * earlier one, and that was stored first.
 */
export type WithNonce = <Value>(
  name: string,
  floor: bigint,
  call: (nonce: bigint) => Promise<Value>,
) => Promise<Value>

/** Runs a job in a worker of its own, which holds no wallet key and reaches the network only through `http`. */
export type Isolate = (job: JsonObject, http: Http) => Promise<unknown>

export interface Environment {
  readonly http: Http
  now(): number
  /** Where the browser's sign-in window ends. */
  readonly redirectUri: string
  readonly targets: readonly Target[]
  readonly withNonce: WithNonce
  readonly isolate: Isolate
}

export interface Challenge {
  readonly prompt: Prompt
  /** What the connector needs to go on. A sign-in's stays in memory; any other may be stored, so holds no secret. */
  readonly resume: JsonObject
}

/** A challenge is answered by making the same call again, with this added. */
export interface Answer {
  readonly resume: JsonObject
  readonly response: string
}

export type Step<Value> =
  { readonly done: true; readonly value: Value } | { readonly done: false; readonly challenge: Challenge }

/** Tokens or keys. Only the connector reads them, and the wallet keeps them in the vault. */
export type Credentials = JsonObject

export interface Session {
  readonly credentials: Credentials
  /** Stores credentials that changed during a call. */
  save(credentials: Credentials): Promise<void>
  /**
   * For refreshing a token. `renew` is given the credentials as stored now, only one runs at a time for a
   * sign-in, and what it gives is stored before this resolves.
   */
  renew(renew: (latest: Credentials) => Promise<Credentials>): Promise<Credentials>
}

export interface SignInRequest {
  /** The place of the chosen one among `signInOptions`. */
  readonly option: number
  readonly fields: Readonly<Record<string, string>>
  /** Heeded where the option can sign in for reading only. */
  readonly canWithdraw: boolean
}

/** Whose a sign-in or a key is, and what it may do. */
export interface Access {
  /** So that the wallet can tell when it is someone else. */
  readonly userId: string
  readonly username: string
  readonly canWithdraw: boolean
  /** Stated only where buying is a permission of its own. */
  readonly canBuy?: boolean
  /** What else the user should know of it, in our own sentences. */
  readonly notes?: readonly string[]
}

export interface SignedIn extends Access {
  readonly credentials: Credentials
}

export interface Holding {
  readonly accountId: string
  /** The provider's own name for the currency. It is not an asset id, and is never treated as one. */
  readonly symbol: string
  readonly label: string
  /** What is available. Missing when the provider's figure cannot be read. */
  readonly amount?: Decimal
  /** Beside `amount`: tied up in orders or withdrawals. */
  readonly held?: Decimal
  /** Beside `amount`: staked, or earning. */
  readonly staked?: Decimal
}

export interface Route {
  readonly sourceSymbol: string
  readonly destinationSymbol: string
  readonly asset: AssetId
  readonly minimum?: Decimal
  readonly maximum?: Decimal
  /** The decimal places that a source amount may have. */
  readonly precision?: number
  readonly needsTag: boolean
  /** Where the provider keeps an allow-list. */
  readonly allowedAddresses?: readonly string[]
}

export interface TransferRequest {
  readonly accountId: string
  readonly sourceSymbol: string
  readonly sourceAmount: Decimal
  readonly destinationSymbol: string
  readonly destinationAddress: string
  /** Set only for a connector that names networks. */
  readonly asset?: AssetId
  /** The firm quote that it takes up. */
  readonly quoteId?: string
}

/** By what is paid or, where quotes are firm, by what is to arrive. */
export type QuoteRequest = Omit<TransferRequest, 'sourceAmount' | 'quoteId'> & {
  readonly side: 'source' | 'destination'
  readonly amount: Decimal
  /** The wallet's guess at what a payment costs on that network, in the destination's currency. */
  guessFee?(): Promise<Decimal | undefined>
}

export interface QuotedFee {
  readonly kind: 'provider' | 'network'
  readonly amount: Decimal
  /** Missing when the provider does not say. */
  readonly symbol?: string
}

export interface Quote {
  readonly sourceAmount: Decimal
  readonly destinationAmount: Decimal
  /** Source units for one destination unit. */
  readonly rate?: Decimal
  readonly fees: readonly QuotedFee[]
  /** Missing from a mere estimate. */
  readonly firm?: { readonly id: string; readonly goodForMs: number }
  /** From a connector that has `legs`: what they are to carry out. */
  readonly orders?: Orders
  /** Stands for a fee that is added on top and not stated. */
  readonly feeGuess?: Decimal
  readonly warnings?: readonly string[]
}

/** The provider's word that it took the transfer. It proves nothing: the wallet checks the chain. */
export interface Receipt {
  readonly hash?: string
  readonly network?: NetworkId
  /** For showing. */
  readonly reference?: string
  readonly providerId?: string
  /** From a provider that reports status. After the last three, the money is with the provider. */
  readonly progress?: 'processing' | 'held' | 'sent' | 'failed' | 'refunded' | 'cancelled'
  readonly reason?: string
  readonly cancellable?: boolean
  /** The provider's history shows it more than once. */
  readonly isDoubled?: boolean
}

export interface DepositAddress {
  readonly address: string
  readonly tag?: string
  /** The network in the provider's own words. */
  readonly networkName?: string
  /** Less than this may never be credited. */
  readonly minimum?: Decimal
  readonly fee?: Decimal
}

export interface Deposit {
  readonly asset: AssetId
  readonly address: string
  readonly hash: string
  readonly sentAt: number
}

export interface Credit {
  readonly progress: 'unseen' | 'confirming' | 'held' | 'credited' | 'rejected'
  readonly amount?: Decimal
  readonly reason?: string
}

/** The provider's own id is used once it is known, since it outlasts the key. */
export interface TransferHandle {
  readonly key: string
  readonly providerId?: string
}

interface Capabilities {
  /** For how long the server carries out a transfer once, however often its key is sent. Without it, never resend. */
  readonly deduplicatesForMs?: number
  /** Whether a transfer says which network to pay on, at a firm quote. If not, the provider picks. */
  readonly namesNetwork: boolean
}

/**
 * An off-chain provider. A connector keeps no state and never repeats a transfer by itself.
 *
 * Failures are `GangwayError`s. `refused`, `rate_limited` and `signed_out` are the provider saying no.
 * After any other code, a transfer may or may not have been carried out.
 */
export interface Connector {
  readonly capabilities: Capabilities
  readonly signInOptions: readonly SignInOption[]
  signIn(request: SignInRequest, answer?: Answer): Promise<Step<SignedIn>>
  holdings(session: Session, answer?: Answer): Promise<Step<readonly Holding[]>>
  /** Undefined when the provider gives no estimates. */
  quote(session: Session, request: QuoteRequest, answer?: Answer): Promise<Step<Quote | undefined>>
  /**
   * This and the calls below are absent where the provider has nothing like them. `key` is the same for every
   * call about one transfer.
   */
  transfer?(session: Session, request: TransferRequest, key: string, answer?: Answer): Promise<Step<Receipt>>
  /** In the place of `transfer`, where the wallet has to take each step itself. */
  readonly legs?: Legs
  /** Reads anew what a key may do, which its owner can change at any time. */
  access?(session: Session): Promise<Access>
  routes?(session: Session, answer?: Answer): Promise<Step<readonly Route[]>>
  /** The transfer, or its waiting challenge. Undefined if the provider has no such transfer. */
  status?(session: Session, transfer: TransferHandle): Promise<Step<Receipt> | undefined>
  /** Gives the transfer as it then stands, which is not cancelled if it was too late. */
  cancel?(session: Session, transfer: TransferHandle): Promise<Step<Receipt> | undefined>
  /** Has the provider forget the sign-in, unless that could end `successor`, the same user's newer one. */
  signOut?(session: Session, successor?: Credentials): Promise<void>
  depositAddress?(session: Session, asset: AssetId, answer?: Answer): Promise<Step<DepositAddress>>
  credit?(session: Session, deposit: Deposit): Promise<Credit>
}
