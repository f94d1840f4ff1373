import type { Http } from '../src/net/http.ts'
import type { LoadScript } from './scripts.ts'
import type { KdfCost } from './vault/kdf.ts'

/** An area of extension storage. It holds JSON. */
export interface StorageArea {
  get(key: string): Promise<unknown>
  set(key: string, value: unknown): Promise<void>
  /** All of the keys, or none. */
  remove(...keys: string[]): Promise<void>
}

export type AlarmName = 'lock' | 'work'

/** All that the wallet needs of the browser, IndexedDB and WebCrypto aside. */
export interface Platform {
  now(): number
  readonly http: Http
  /** In memory only, but outlives the worker. */
  readonly session: StorageArea
  readonly local: StorageArea
  readonly loadScript: LoadScript
  readonly kdfCost: KdfCost
  /** Undefined clears the alarm. */
  setAlarm(
    name: AlarmName,
    schedule: { when: number } | { periodInMinutes: number } | undefined,
  ): Promise<void>
}
