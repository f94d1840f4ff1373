// The UI's requests. The worker checks each against its schema; the UI imports only the types.
import * as z from 'zod/mini'
import type { Problem } from '../core/errors.ts'
import { ACCOUNT_REQUESTS, type AccountResults } from './accounts.ts'
import type {
  DepositAddressStep,
  RemedyView,
  RouteView,
  SendReviewView,
  TransferReviewStep,
} from './activity.ts'
import type { ApprovalReviewView, TopUpView } from './approvals.ts'
import { ASSET_REQUESTS, type AssetResults } from './assets.ts'
import { byId, confirmation, feeChoice, id, none, typed } from './fields.ts'
import { HISTORY_REQUESTS, type HistoryResults } from './history.ts'
import type { AssetView, ChartPoint, ListingView, ProviderView, Snapshot } from './views.ts'

const answer = z.object({ id, response: typed })

/** A connected provider by its `id`, an `exchange` of the catalogue with any other base `url`, or else a `url`. */
const whereabouts = z.object({ id: z.optional(id), exchange: z.optional(id), url: typed })

const sendExtras = { tag: z.optional(typed), extraFee: z.optional(typed) }

export const REQUESTS = {
  ...ACCOUNT_REQUESTS,
  ...ASSET_REQUESTS,
  ...HISTORY_REQUESTS,

  /** Sent while a window is open: moves open work on, and refreshes what is due. */
  tick: none,
  refresh: z.object({ skipsHistory: z.optional(z.boolean()) }),
  /** The user is here: postpones auto-lock. */
  touch: none,

  unlock: z.object({ password: typed }),
  lock: none,

  listAssets: none,
  portfolioChart: none,
  setDisplay: z.object({ hidesBalances: z.optional(z.boolean()), notifies: z.optional(z.boolean()) }),
  setCurrency: z.object({ currency: id }),
  setAutoLock: z.object({ minutes: z.int().check(z.minimum(1), z.maximum(1440)) }),
  setPriceSource: z.object({ id, enabled: z.optional(z.boolean()), url: z.optional(typed) }),
  enterTestMode: z.object({ url: typed }),
  leaveTestMode: none,

  listExchanges: none,
  findProvider: whereabouts,
  /** `attemptId` comes back as the connection's `signInId`. */
  signIn: z.extend(whereabouts, {
    attemptId: id,
    name: typed,
    option: z.int(),
    canWithdraw: z.boolean(),
    fields: z.record(z.string().check(z.maxLength(40)), z.string().check(z.maxLength(4096))),
  }),
  answerSignIn: z.object({ response: typed }),
  cancelSignIn: none,
  answerHoldings: answer,
  retryHoldings: byId,
  disconnect: byId,

  compareRoutes: z.object({ symbol: id, amount: typed, decimalComma: z.boolean() }),
  reviewTransfer: z.object({
    connectionId: id,
    accountId: id,
    sourceSymbol: id,
    destinationSymbol: id,
    /** The wallet's account that receives, if not the current one. */
    ownerId: z.optional(id),
    /** For a provider that names networks. Such a one can also quote by what is to arrive. */
    assetId: z.optional(id),
    side: z.optional(z.literal(['source', 'destination'])),
    amount: typed,
    decimalComma: z.boolean(),
    /** Answers the challenge that the same request got before. */
    response: z.optional(typed),
    /** `again` asks the provider anew; `skip` goes on without an estimate. */
    estimate: z.optional(z.literal(['again', 'skip'])),
  }),
  confirmTransfer: confirmation,
  finishTransfer: confirmation,
  answerTransfer: answer,
  cancelTransfer: byId,
  acceptCandidate: z.object({ id, candidateId: id }),
  stopWatching: byId,

  /** `allowances` are those that the user lowered, by the place of their call. */
  reviewApproval: z.object({
    id,
    allowances: z.record(z.string(), typed),
    fee: feeChoice,
    decimalComma: z.boolean(),
  }),
  /** `accountId` is the one to connect. */
  confirmApproval: z.extend(confirmation, { acceptsDanger: z.boolean(), accountId: z.optional(id) }),
  rejectApprovals: z.object({ ids: z.array(id) }),
  offerTopUp: z.extend(confirmation, { assetId: id }),
  setSite: z.object({
    origin: id,
    family: z.optional(id),
    accountId: z.optional(id),
    networkId: z.optional(id),
  }),
  disconnectSite: z.object({ origin: id, family: z.optional(id) }),
  setPhishingList: z.object({ enabled: z.optional(z.boolean()), url: z.optional(typed) }),

  findDepositAddress: z.object({ connectionId: id, assetId: id, response: z.optional(typed) }),
  maxSend: z.object({ assetId: id, recipient: typed, ...sendExtras, decimalComma: z.optional(z.boolean()) }),
  reviewSend: z.object({
    assetId: id,
    recipient: typed,
    /** In the place of `recipient`: the provider whose deposit address is to be paid. */
    connectionId: z.optional(id),
    amount: typed,
    /** Further recipients of the same transaction. */
    others: z.optional(z.array(z.object({ recipient: typed, amount: typed })).check(z.maxLength(100))),
    ...sendExtras,
    /** Sends all that can be sent, whatever the fee turns out to be. */
    max: z.boolean(),
    fee: feeChoice,
    decimalComma: z.boolean(),
  }),
  confirmSend: confirmation,
  resend: byId,
  abandonSend: byId,
  reviewCancel: byId,
  confirmCancel: confirmation,
  reviewSpeedUp: byId,
  confirmSpeedUp: confirmation,
}

/** Requests that are not listed give nothing: their effect shows in the snapshot. */
interface Results extends AccountResults, AssetResults, HistoryResults {
  listExchanges: readonly ListingView[]
  findProvider: ProviderView
  reviewApproval: ApprovalReviewView
  offerTopUp: TopUpView
  compareRoutes: readonly RouteView[]
  findDepositAddress: DepositAddressStep
  reviewTransfer: TransferReviewStep
  maxSend: string
  reviewSend: SendReviewView
  reviewCancel: RemedyView
  reviewSpeedUp: RemedyView
  listAssets: readonly AssetView[]
  portfolioChart: readonly ChartPoint[]
}

export type Method = keyof typeof REQUESTS
export type Params<M extends Method> = z.output<(typeof REQUESTS)[M]>
// biome-ignore lint/suspicious/noConfusingVoidType: it is the result of a function that returns nothing
export type Result<M extends Method> = M extends keyof Results ? Results[M] : void

export interface Request<M extends Method = Method> {
  readonly method: M
  readonly params: Params<M>
}

/** The snapshot rides along, so that the UI never acts on a result while it shows an older state. */
export type Response<M extends Method = Method> = { readonly snapshot?: Snapshot } & (
  | { readonly ok: true; readonly result: Result<M> }
  | { readonly ok: false; readonly problem: Problem }
)
