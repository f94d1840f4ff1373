// What the user is shown of dapps. Amounts are exact decimal text.
import type { FeeOptions, FeeView, Money, RouteView, TagView } from './activity.ts'

export interface SiteView {
  readonly origin: string
  /** Missing for EVM. */
  readonly family?: string
  readonly accountId: string
  readonly networkId: string
}

/** A request that waits for the user. */
export interface ApprovalView {
  readonly id: string
  readonly origin: string
}

export interface RiskView {
  readonly id: string
  /** `danger` has to be acknowledged. `unchecked`: the rule could not be run, which is not a pass. */
  readonly level: 'danger' | 'warning' | 'unchecked'
  readonly text: string
}

export interface TokenView {
  /** Any family's fungible token counts as `erc20`. */
  readonly standard: 'native' | 'erc20' | 'erc721' | 'erc1155'
  /** For a token that is not listed, this is its own claim. */
  readonly name: string
  readonly isListed: boolean
  readonly contract?: string
  readonly tokenId?: string
  /** Its decimal places are not known, so amounts are in its smallest unit. */
  readonly isInUnits: boolean
}

export interface ChangeView {
  readonly token: TokenView
  readonly direction: 'out' | 'in'
  readonly amount: string
  readonly value?: string
  /** Where what leaves goes. */
  readonly recipients: readonly string[]
}

export interface GrantView {
  readonly token: TokenView
  readonly spender: string
  /** Missing when there is no limit. */
  readonly amount?: string
  readonly isIncrease: boolean
  readonly endsAt?: number
  /** The call in which the user can lower it. */
  readonly call?: number
}

export interface ShortfallView {
  readonly assetId: string
  readonly amount: Money
  readonly canTopUp: boolean
  /** Only the site says that it is needed. */
  readonly isClaimed: boolean
}

export interface FieldView {
  readonly name: string
  readonly value?: string
  readonly fields?: readonly FieldView[]
}

export interface CallsSubject {
  readonly kind: 'calls'
  readonly check: 'simulated' | 'decoded' | 'tried' | 'reverts' | 'unchecked'
  /** It waits behind an earlier transaction, so it is worth checking again soon. */
  readonly isBehind: boolean
  readonly changes: readonly ChangeView[]
  readonly grants: readonly GrantView[]
  readonly tag?: TagView
  readonly fee?: FeeView
  readonly feeOptions?: FeeOptions
  readonly shortfalls: readonly ShortfallView[]
  readonly calls: readonly { to?: string; value: Money; data: string; name?: string }[]
}

export interface MessageSubject {
  readonly kind: 'message'
  readonly form: 'text' | 'bytes' | 'typed'
  readonly text?: string
  readonly signIn?: { readonly domain: string }
  readonly typed?: { primaryType: string; domain: readonly FieldView[]; fields: readonly FieldView[] }
  readonly grants: readonly GrantView[]
}

interface ConnectSubject {
  readonly kind: 'connect'
  /** The accounts that can be connected, each with the address that the site would see. */
  readonly choices: readonly { id: string; name: string; address: string }[]
  /** The one that it has now. */
  readonly chosenId?: string
  /** Missing for EVM, whose networks share an address. */
  readonly networkName?: string
}

export type Subject =
  | CallsSubject
  | MessageSubject
  | ConnectSubject
  | { readonly kind: 'network'; isNew: boolean; chainId: string; symbol: string; rpcUrls: readonly string[] }
  | { readonly kind: 'token'; symbol: string; name: string; contract: string; decimals: number }

export interface ApprovalReviewView {
  readonly id: string
  readonly networkName?: string
  readonly account?: { readonly name: string; readonly address: string }
  readonly subject: Subject
  readonly risks: readonly RiskView[]
  readonly canConfirm: boolean
}

export interface TopUpView {
  /** What would arrive: the shortfall with some room, or more where providers send no less. */
  readonly amount: Money
  /** Cheapest first, and then those that cannot be used. */
  readonly routes: readonly RouteView[]
}
