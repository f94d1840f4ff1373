// The messages between a page's content script and the worker. None of them names an origin: the browser does.
import type { Json } from '../core/json.ts'
import type { RpcFailure } from '../core/rpc-error.ts'

export const MAX_REQUEST_LENGTH = 128 * 1024

/** A call's `id` is made by the content script, so that the same call can be offered again after a worker's stop. */
export type PageMessage =
  | { readonly page: 'call'; readonly id: string; readonly text: string; readonly hasGesture: boolean }
  | { readonly page: 'collect'; readonly id: string }
  | { readonly page: 'state'; readonly preset?: string }

/** The global, in the content script's world, on which the browser may have left the page's chain id. */
export const PRESET_GLOBAL = 'gangwayChain'

export interface PageState {
  readonly chainId: string
  readonly accounts: readonly string[]
  /** Whether calls can reach a network. */
  readonly isConnected: boolean
}

/** For a provider of a family other than EVM. It has no account unless it is connected and the wallet unlocked. */
export type FamilyState = {
  readonly networkId: string
  readonly account?: { readonly address: string; readonly publicKey: string }
}

export type Outcome = { readonly result: Json } | { readonly error: RpcFailure }

/** With no outcome, the call waits for the user. */
export interface PageReply {
  readonly outcome?: Outcome
  readonly state?: PageState
}

/**
 * All that the worker ever sends to a page. It carries nothing, since the frame may hold another site by now:
 * the content script asks for what is new, and answers with the ids of the calls that it still waits for.
 */
export const NUDGE = 'gangway-nudge'
