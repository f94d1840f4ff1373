import type { Environment } from '../providers/connector.ts'
import type { PresetChains } from './dapps/presets.ts'
import type { LoadScript } from './scripts.ts'
import type { KdfCost } from './vault/cost.ts'

/** An area of extension storage. It holds JSON. */
export interface StorageArea {
  get(key: string): Promise<unknown>
  set(key: string, value: unknown): Promise<void>
  /** All of the keys, or none. */
  remove(...keys: string[]): Promise<void>
}

type AlarmName = 'lock' | 'work'

/** All that the wallet needs of the browser, IndexedDB and WebCrypto aside. */
export interface Platform extends Pick<Environment, 'http' | 'now' | 'isolate'> {
  /**
   * Each provider has its own, with its domain in it. One that names another's issuer as its own cannot then
   * collect that issuer's codes.
   */
  redirectUriFor(providerUrl: string): string
  /** Gives the address at which the window ended. A visit to `capture.from` is sent to `capture.to`, and ends it. */
  openSignInWindow(url: string, capture?: { from: string; to: string }): Promise<string>
  /** In memory only, but outlives the worker. */
  readonly session: StorageArea
  readonly local: StorageArea
  readonly pages: {
    /** Has one frame ask for what is new. Gives the calls that it still waits for, or undefined if it is too busy to say. */
    nudge(frame: { tabId: number; frameId: number }): Promise<readonly string[] | undefined>
    nudgeAll(): void
    /** From now on, pages get the providers of just these families beside the EVM one. */
    offer(families: readonly string[]): Promise<void>
    /** From now on, a new page knows its chain id without the worker. Undefined: none does. It never throws. */
    preset(chains: PresetChains | undefined): Promise<void>
    /** Opens the wallet on a payment. */
    showInWallet(id: string): Promise<void>
  }
  readonly approvalWindow: {
    /** Gives its id. */
    open(): Promise<number>
    exists(id: number): Promise<boolean>
    focus(id: number): Promise<void>
    close(id: number): Promise<void>
  }
  /** A system notification. One with the same id takes the earlier one's place. It never throws. */
  notify(id: string, title: string, message: string): Promise<void>
  readonly loadScript: LoadScript
  readonly kdfCost: KdfCost
  /** Undefined clears the alarm. */
  setAlarm(
    name: AlarmName,
    schedule: { when: number } | { periodInMinutes: number } | undefined,
  ): Promise<void>
}
