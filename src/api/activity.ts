import type { Prompt } from '../core/prompt.ts'
import type { Params } from './messages.ts'

export interface Money {
  readonly amount: string
  readonly symbol: string
  /** In the user's currency. */
  readonly value?: string
}

export interface TransferReviewView {
  readonly id: string
  readonly expiresAt: number
  /** The provider holds this price until `expiresAt`. Otherwise it is an estimate. */
  readonly isFirm: boolean
  /** The whole debit. */
  readonly pay: Money
  /** Missing when there is no estimate. */
  readonly receive?: Money
  /** What the debit would buy at market prices, with no fee. */
  readonly atMarket?: string
  readonly rate?: string
  readonly fees: readonly { kind: 'provider' | 'network'; amount: string; symbol?: string }[]
  /** Present where the wallet buys and withdraws with the user's key. With a purchase, `pay` is the most. */
  readonly orders?: {
    /** In the exchange's own words. */
    readonly networkName: string
    readonly purchase?: { readonly size: string; readonly limit: string }
    /** The exchange takes a network fee beside `pay`, and does not say how much. */
    readonly isFeeAdded: boolean
    readonly feeGuess?: Money
  }
  /** What it most likely uses up of the source, with every fee. */
  readonly cost?: Money
  readonly isCostRough: boolean
  readonly costPercent?: string
  readonly gasWarning?: string
  readonly address: string
  /** Where the wallet will look for the arrival. */
  readonly networkNames: readonly string[]
  readonly providerPicksNetwork: boolean
  readonly warnings: readonly string[]
}

export type TransferReviewStep = { readonly review: TransferReviewView } | { readonly prompt: Prompt }

/** One way to get an amount into the wallet. */
export interface RouteView {
  /** What the Add funds form would say. */
  readonly form: Params<'reviewTransfer'>
  readonly label: string
  /** Missing where the provider picks it. */
  readonly networkName?: string
  readonly cost?: Money
  readonly isCostRough?: boolean
  /** The cost above the market's price, in the user's currency. */
  readonly extra?: string
  readonly gasWarning?: string
  /** Why it has no price. */
  readonly obstacle?: string
}

export type TransferStatus =
  | 'requesting'
  | 'buying'
  /** Bought and not withdrawn. The user finishes it, or leaves the coin at the exchange: `kept`. */
  | 'stranded'
  | 'kept'
  | 'challenge'
  | 'sign_in'
  | 'processing'
  | 'held'
  | 'sent'
  /** A reply was lost, and the provider is being asked what became of the transfer. */
  | 'finding'
  | 'unknown'
  | 'arrived'
  | 'short'
  | 'misdirected'
  | 'reverted'
  | 'refused'
  | 'refunded'
  | 'cancelled'
  | 'unwatched'

export interface TransactionLink {
  readonly hash: string
  readonly explorerUrl?: string
}

export interface TransferView {
  readonly kind: 'transfer'
  readonly id: string
  readonly status: TransferStatus
  readonly open: boolean
  readonly createdAt: number
  readonly acceptedAt?: number
  readonly endedAt?: number
  /** Missing when that user is no longer connected. */
  readonly connectionId?: string
  readonly providerName: string
  readonly providerHost: string
  readonly address: string
  readonly source: Money
  readonly destinationSymbol: string
  readonly estimate?: string
  readonly atMarket?: string
  readonly received?: string
  readonly isFirm: boolean
  /** Present where the wallet buys and withdraws with the user's key. */
  readonly orders?: {
    /** In the exchange's own words. */
    readonly networkName: string
    readonly isFeeAdded: boolean
    readonly buys: boolean
    readonly fill?: { readonly bought: string; readonly cost: string }
    /** For the form that finishes it: where the coin is, where it was to go, and how much. */
    readonly accountId: string
    readonly assetId?: string
    readonly rest: string
  }
  readonly wasChallenged: boolean
  readonly canCancel: boolean
  /** Its status cannot be read until the user signs in again. */
  readonly needsSignIn: boolean
  readonly isChargedTwice: boolean
  readonly isFinal: boolean
  readonly prompt?: Prompt
  /** The cause of the status, or what holds it up. */
  readonly detail?: string
  /** What the provider's balance says about a transfer in doubt. */
  readonly sourceBalance?: 'unchanged' | 'dropped' | 'unchecked'
  /** The challenge has waited so long that the estimate may no longer hold. */
  readonly isPriceOld: boolean
  readonly networkName?: string
  readonly transaction?: TransactionLink
  readonly reference?: string
  /** Payments that came in meanwhile, but are too unlike the estimate to be counted without asking. */
  readonly candidates: readonly { id: string; amount: string; networkName: string }[]
}

export interface FeeView {
  readonly likely: Money
  readonly max: Money
  /** A rollup's fee for its data on the network beneath it. It is part of the two above. */
  readonly dataFee?: Money
  /** The price is below what the network asks now. */
  readonly isLow: boolean
}

export type FeeChoice =
  | { readonly level: 'slow' | 'normal' | 'fast' }
  | { readonly level: 'custom'; readonly cap: string; readonly tip: string; readonly decimalComma: boolean }

export interface FeeOptions {
  readonly level: FeeChoice['level']
  readonly levels: Readonly<Record<'slow' | 'normal' | 'fast', Money>>
  /** The chosen price, for the custom fields. */
  readonly price: { readonly unit: string; readonly cap: string; readonly tip?: string }
}

export type DepositAddressStep =
  | { readonly prompt: Prompt }
  | {
      readonly address: string
      readonly tag?: string
      readonly networkName?: string
      readonly minimum?: string
    }

/** The provider to whose deposit address a send goes. */
interface PayeeView {
  readonly providerName: string
  readonly providerHost: string
  /** In the provider's own words. */
  readonly networkName?: string
}

export interface TagView {
  /** The chain's own word for it. */
  readonly name: string
  readonly text: string
}

/** One of a transaction's several recipients. */
export interface ShareView {
  readonly to: string
  readonly amount: Money
}

export interface SendReviewView {
  readonly deposit?: PayeeView
  readonly id: string
  readonly expiresAt: number
  readonly from: string
  readonly to: string
  readonly shares?: readonly ShareView[]
  readonly tag?: TagView
  readonly networkName: string
  readonly amount: Money
  readonly fee: FeeView
  readonly feeOptions?: FeeOptions
  readonly warnings: readonly string[]
}

/** The review of a cancellation or a speed-up. */
export interface RemedyView {
  readonly id: string
  readonly fee: FeeView
  readonly warnings?: readonly string[]
}

export type SendStatus =
  | 'signed'
  /** It waits behind an earlier send of the same account. */
  | 'queued'
  | 'pending'
  /** In a block, with too few confirmations. */
  | 'included'
  | 'dropped'
  | 'cancelling'
  | 'succeeded'
  | 'failed'
  | 'replaced'
  | 'expired'
  | 'unknowable'
  | 'cancelled'
  /** Dropped, and the user has given it up without cancelling it. */
  | 'abandoned'
  | 'rejected'

export interface SendView {
  readonly kind: 'send'
  readonly id: string
  readonly status: SendStatus
  readonly open: boolean
  readonly createdAt: number
  readonly endedAt?: number
  readonly from: string
  readonly to: string
  readonly shares?: readonly ShareView[]
  readonly tag?: TagView
  readonly networkName: string
  readonly amount: Money
  readonly feePaid?: Money
  readonly transaction: TransactionLink
  /** Whether the user has asked to cancel it. Resending then resends the cancellation. */
  readonly cancelRequested: boolean
  /** For a dapp's transaction, with its place in its batch. `to` is empty if it creates a contract. */
  readonly call?: { origin: string; name?: string; hasData: boolean; place: number; count: number }
  readonly canCancel: boolean
  readonly canSpeedUp: boolean
  readonly canAbandon: boolean
  /** A node has taken it, and has yet to say whether it is valid. */
  readonly isAnnounced?: boolean
  /** Its network says that its block can no longer be replaced. */
  readonly isFinal: boolean
  readonly deposit?: PayeeView & {
    readonly progress: 'unseen' | 'confirming' | 'held' | 'credited' | 'rejected'
    readonly credited?: string
    /** The provider reports no deposits, so only its balance shows this one. */
    readonly isByBalance: boolean
    readonly detail?: string
  }
  readonly detail?: string
}

export type ActivityView = TransferView | SendView
