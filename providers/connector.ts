import type { AssetId, NetworkId } from '../src/core/caip.ts'
import type { Decimal } from '../src/core/decimal.ts'
import type { JsonObject } from '../src/core/json.ts'
import type { Prompt } from '../src/core/prompt.ts'

export interface Challenge {
  readonly prompt: Prompt
  /** What the connector needs to go on. It is stored between the question and the answer: never a secret. */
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

export interface SignedIn {
  readonly credentials: Credentials
  /** Who signed in, so that the wallet can tell when it is someone else. */
  readonly userId: string
}

export interface Holding {
  readonly accountId: string
  /** The provider's own name for the currency. It is not an asset id, and is never treated as one. */
  readonly symbol: string
  readonly label: string
  /** Missing when the provider's figure cannot be read. */
  readonly amount?: Decimal
}

export interface Route {
  readonly sourceSymbol: string
  readonly destinationSymbol: string
  readonly asset: AssetId
  readonly minimum?: Decimal
  readonly maximum?: Decimal
}

export interface TransferRequest {
  readonly accountId: string
  readonly sourceSymbol: string
  readonly sourceAmount: Decimal
  readonly destinationSymbol: string
  readonly destinationAddress: string
  /** Set only for a connector that names networks. */
  readonly asset?: AssetId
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
}

/** The provider's word that it took the transfer. It proves nothing: the wallet checks the chain. */
export interface Receipt {
  readonly hash?: string
  readonly network?: NetworkId
  readonly reference?: string
}

export type ProviderStatus =
  | { readonly state: 'processing' | 'sent'; readonly receipt: Receipt }
  | { readonly state: 'failed' | 'unheard_of'; readonly reason: string }

export interface Capabilities {
  /** Whether the server carries out a transfer once however often its key is sent. If not, never resend. */
  readonly deduplicates: boolean
  /** Whether a transfer says which network to pay on. If not, the provider picks. */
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
  signIn(fields: Readonly<Record<string, string>>, answer?: Answer): Promise<Step<SignedIn>>
  holdings(session: Session, answer?: Answer): Promise<Step<readonly Holding[]>>
  /** Undefined when the provider gives no estimates. */
  quote(session: Session, request: TransferRequest, answer?: Answer): Promise<Step<Quote | undefined>>
  /** `key` is the same for every call about one transfer. */
  transfer(session: Session, request: TransferRequest, key: string, answer?: Answer): Promise<Step<Receipt>>
  /** The calls below are absent where the provider has nothing like them. */
  routes?(session: Session, answer?: Answer): Promise<Step<readonly Route[]>>
  status?(session: Session, key: string, answer?: Answer): Promise<Step<ProviderStatus>>
  depositAddress?(
    session: Session,
    asset: AssetId,
    answer?: Answer,
  ): Promise<Step<{ readonly address: string; readonly tag?: string }>>
}
