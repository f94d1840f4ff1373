import type { TestModeView } from '../../src/api/views.ts'
import type { AssetId } from '../../src/core/caip.ts'
import type { Asset, Network } from '../chains/network.ts'
import { Locks } from '../locks.ts'
import type { StorageArea } from '../platform.ts'
import type { Database } from '../storage/database.ts'
import { Mirror } from '../storage/mirror.ts'
import { type World, worldOf } from './world.ts'

/** What a sandbox says of itself, checked. */
export interface Sandbox extends TestModeView {
  readonly providerName: string
  readonly rpcUrl: string
  readonly tokens: readonly Asset[]
  /** Its stand-in nodes, each in the place of a test network's. The first asset is the network's own coin. */
  readonly chains?: readonly (Pick<Network, 'id' | 'rpcUrls' | 'indexUrl'> & {
    readonly assets: readonly Asset[]
  })[]
  readonly ratesUrl: string
  readonly tokenPricesUrl: string
  readonly phishingListUrl?: string
}

/** Networks and price sources hold only what the user changed, so a release can mend a default. */
export interface Settings {
  readonly currency: string
  readonly autoLockMinutes: number
  readonly accountId?: string
  readonly hidesBalances?: boolean
  readonly notifies?: boolean
  readonly networks: Readonly<
    Record<string, { enabled?: boolean; rpcUrls?: readonly string[]; indexUrl?: string }>
  >
  readonly priceSources: Readonly<Record<string, { enabled?: boolean; url?: string }>>
  readonly phishingList?: { readonly enabled?: boolean; readonly url?: string }
  readonly addedNetworks?: readonly Network[]
  /** Those that the user added, by world. */
  readonly tokens?: Readonly<Record<string, readonly Asset[]>>
  readonly addedNfts?: readonly AssetId[]
  /** Tokens and collections that are left out of every list and total. */
  readonly hiddenAssets?: readonly string[]
  /** Present in test mode. */
  readonly sandbox?: Sandbox
}

export const DEFAULTS: Settings = { currency: 'USD', autoLockMinutes: 15, networks: {}, priceSources: {} }
const KEY = 'settings'

export class SettingsStore {
  private readonly locks = new Locks()
  private readonly stored = new Mirror<Settings>(async (key) => {
    const found = (await this.database.get('records', key)) ?? (await this.local.get(key))
    return found ? { ...DEFAULTS, ...found } : undefined
  })

  constructor(
    private readonly database: Database,
    private readonly local: StorageArea,
  ) {}

  async get(): Promise<Settings> {
    return (await this.stored.get(KEY)) ?? DEFAULTS
  }

  async world(): Promise<World> {
    return worldOf(await this.get())
  }

  update(change: (settings: Settings) => Partial<Settings>): Promise<void> {
    return this.locks.run(KEY, async () => {
      const settings = await this.get()
      const next = { ...settings, ...change(settings) }
      await this.stored.change(KEY, () => this.database.put('records', next, KEY))
      // Beside the vault's second copy: a wallet that lost its database must not wake up on other hosts.
      await this.local.set(KEY, next)
    })
  }
}
