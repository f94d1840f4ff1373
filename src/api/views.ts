// What the worker shows the UI. All of it is plain JSON; amounts are exact decimal text, and a missing
// amount or value is unknown, never zero.
import type { AssetId, NetworkId } from '../core/caip.ts'
import type { Problem } from '../core/errors.ts'
import type { Freshness } from '../core/freshness.ts'
import type { Prompt } from '../core/prompt.ts'
import type { SignInOption } from '../core/sign-in-option.ts'
import type { AccountsView } from './accounts.ts'
import type { ActivityView } from './activity.ts'
import type { ApprovalView, SiteView } from './approvals.ts'
import type { HistoryView } from './history.ts'

/** Where in `storage.session` the worker keeps the snapshot from which the UI paints. */
export const SNAPSHOT_KEY = 'snapshot'

export type Screenful =
  /** `recovery`: a wallet was set up here, and neither copy of its vault can be read. */
  | { readonly phase: 'new' | 'recovery' | 'locked' }
  | { readonly phase: 'unavailable'; readonly problem: Problem }
  | { readonly phase: 'unlocked'; readonly lockAt: number; readonly wallet: WalletView }

export type Snapshot = Screenful & { readonly revision: number }

export interface NetworkView extends Freshness {
  readonly id: NetworkId
  readonly name: string
  readonly testnet: boolean
  readonly enabled: boolean
  readonly rpcUrls: readonly string[]
  /** Empty when it is switched off, and missing where the network needs none. */
  readonly indexUrl?: string
  readonly family: string
  /** Networks with the same scope give an account the same address. */
  readonly keyScope: string
  readonly feeSymbol: string
  readonly sending: {
    readonly tag?: { name: string; hint: string }
    readonly maxRecipients?: number
    readonly takesExtraFee?: boolean
  }
  readonly caveat?: string
  readonly hints?: { readonly key?: string; readonly token?: string; readonly node?: string }
  readonly hasNfts?: boolean
  /** For one that the user added. */
  readonly added?: { readonly symbol: string; readonly explorer: string }
  /** The current account's address, on a network that is switched on. */
  readonly address?: string
}

export interface PriceSourceView extends Freshness {
  readonly id: string
  readonly name: string
  readonly purpose: string
  readonly url: string
  readonly enabled: boolean
}

export interface BalanceView {
  readonly assetId: AssetId
  readonly networkId: NetworkId
  readonly networkName: string
  readonly amount: string
  /** Present when some of it is locked or reserved. */
  readonly spendable?: string
  readonly value?: string
  readonly stale: boolean
}

/** One coin, across the networks on which the account holds it. */
export interface AssetView {
  readonly key: string
  readonly name: string
  readonly symbol: string
  readonly amount: string
  readonly value?: string
  /** Names its bundled picture. */
  readonly icon?: string
  readonly isListed: boolean
  /** On a test network outside test mode: shown, but worth nothing. */
  readonly worthless: boolean
  readonly balances: readonly BalanceView[]
}

export interface HoldingView {
  readonly accountId: string
  readonly symbol: string
  readonly name: string
  readonly label: string
  readonly icon?: string
  /** What is available. `total` adds what is held and staked, and `value` is the total's. */
  readonly amount?: string
  readonly held?: string
  readonly staked?: string
  readonly total?: string
  readonly value?: string
  /** What Max puts in the amount field. Missing when there is nothing to move. */
  readonly max?: string
}

export interface ConnectionView extends Freshness {
  readonly id: string
  readonly name: string
  readonly host: string
  readonly url: string
  /** Missing until the first sign-in. */
  readonly username?: string
  readonly signedIn: boolean
  /** The attempt that signed it in. */
  readonly signInId?: string
  readonly canWithdraw: boolean
  /** Stated only where buying is a permission of its own. */
  readonly canBuy?: boolean
  readonly takesDeposits: boolean
  readonly notes: readonly string[]
  /** Present when it is reached with the user's API key. */
  readonly exchange?: { readonly movesMoney: boolean }
  /** Its own first, and then every other that it calls. */
  readonly hosts: readonly string[]
  readonly namesNetwork: boolean
  /** Missing when it gives no list. */
  readonly routes?: readonly { sourceSymbol: string; assetId: AssetId }[]
  /** The provider's question before it shows balances. */
  readonly prompt?: Prompt
  readonly holdings: readonly HoldingView[]
}

export interface TotalView {
  readonly all?: string
  readonly inWallet?: string
  readonly atProviders?: string
  /** Sources and assets that the total lacks, by name. */
  readonly leftOut: readonly string[]
  /** Sources whose last known values the total uses, by name. */
  readonly stale: readonly string[]
  readonly loading: boolean
}

/** In the user's currency. */
export interface ChartPoint {
  readonly at: number
  readonly inWallet: string
  readonly atProviders: string
}

export interface TestModeView {
  readonly url: string
  readonly inboxUrl: string
  readonly providerUrl: string
  readonly login: { readonly username: string; readonly password: string }
  /** The sandbox's imitations of exchanges, each with a demo key by its connect form's fields. */
  readonly standIns?: readonly { id: string; url: string; key: Readonly<Record<string, string>> }[]
}

/** An exchange that can be connected with an API key. */
export interface ListingView {
  readonly id: string
  readonly name: string
  /** Otherwise it only shows balances. */
  readonly movesMoney: boolean
}

/** A provider as it is found, before any sign-in. Its name is its own claim, so it is shown with its host. */
export interface ProviderView {
  readonly host: string
  readonly name?: string
  readonly deduplicates: boolean
  readonly options: readonly SignInOption[]
  readonly exchange?: { readonly id: string; readonly movesMoney: boolean }
}

export interface SignInView {
  readonly attemptId: string
  readonly name: string
  readonly host: string
  /** What it waits for, or else why it ended. */
  readonly prompt?: Prompt
  readonly problem?: Problem
}

interface DestinationView {
  readonly assetId: AssetId
  readonly symbol: string
  readonly networkName: string
}

export interface WalletView extends AccountsView, HistoryView {
  readonly currency: string
  readonly autoLockMinutes: number
  readonly hidesBalances: boolean
  readonly notifies: boolean
  readonly testMode?: TestModeView
  readonly total: TotalView
  /** The most valuable of them. `listAssets` gives all. */
  readonly assets: readonly AssetView[]
  readonly assetCount: number
  readonly networks: readonly NetworkView[]
  readonly priceSources: readonly PriceSourceView[]
  readonly connections: readonly ConnectionView[]
  readonly signIn?: SignInView
  readonly sites: readonly SiteView[]
  /** Oldest first. */
  readonly approvals: readonly ApprovalView[]
  readonly phishingList: { readonly url: string; readonly enabled: boolean }
  /** The coins whose arrival the wallet can check. */
  readonly destinations: readonly DestinationView[]
  /** Newest first: everything still open, and the latest of the rest. */
  readonly activity: readonly ActivityView[]
}
