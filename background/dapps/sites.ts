import type { PageState } from '../../src/api/page.ts'
import type { NetworkId } from '../../src/core/caip.ts'
import type { Accounts } from '../accounts/accounts.ts'
import type { Identity } from '../chains/family.ts'
import type { Network } from '../chains/network.ts'
import { HOME_NETWORK } from '../chains/registry.ts'
import { Locks } from '../locks.ts'
import type { Platform } from '../platform.ts'
import type { SettingsStore } from '../settings/settings.ts'
import { findNetwork, type World } from '../settings/world.ts'
import type { Database } from '../storage/database.ts'
import { Shelf } from '../storage/shelf.ts'
import type { KeyHolder } from '../vault/key-holder.ts'
import { chainIdText } from './presets.ts'

/** A site that may see one account. It is not in the vault: its network is answered while the wallet is locked. */
export interface Site {
  readonly origin: string
  readonly isTest: boolean
  /** Missing for EVM. A site that is connected to one family learns nothing of the others. */
  readonly family?: string
  /** For EVM, this is its address too. */
  readonly accountId: string
  /** For any other family: the account on that network. */
  readonly identity?: Identity
  readonly networkId: NetworkId
  readonly connectedAt: number
}

export interface Standing {
  readonly world: World
  readonly site?: Site
  /** Missing when it is switched off. */
  readonly network?: Network
  readonly networkId: NetworkId
}

const KEY = 'sites'

const networksOf = (networks: readonly Network[], name = HOME_NETWORK.family): Network[] =>
  networks.filter(({ family }) => family === name)

export const evmNetworksOf = ({ networks }: World): Network[] => networksOf(networks)

/** As a site's record names it. */
export const siteFamily = ({ family }: Pick<Network, 'family'>): string | undefined =>
  family === HOME_NETWORK.family ? undefined : family

const visitOf = (origin: string, family: string | undefined): string =>
  family ? `${origin} ${family}` : origin

interface Records {
  readonly world: World
  readonly sites: readonly Site[]
  readonly visits: ReadonlyMap<string, NetworkId>
}

function standingIn({ world, sites, visits }: Records, origin: string, family?: string): Standing {
  const site = sites.find(
    (other) => other.origin === origin && other.isTest === world.isTest && other.family === family,
  )
  const visited = findNetwork(world.networks, visits.get(visitOf(origin, family)))
  // A connected site stays on a network that is switched off: it must not find itself on another unasked.
  const networkId = site?.networkId ?? (visited ?? networksOf(world.networks, family)[0] ?? HOME_NETWORK).id
  return { world, site, networkId, network: findNetwork(world.networks, networkId) }
}

/** The account and the network of each origin, for each family. */
export class Sites {
  private readonly locks = new Locks()
  /** The networks of origins that are not connected, which leave nothing on disk. */
  private readonly visitors: Shelf<NetworkId>

  constructor(
    private readonly platform: Platform,
    private readonly database: Database,
    private readonly settings: SettingsStore,
    private readonly keyHolder: KeyHolder,
    private readonly accounts: Accounts,
    private readonly changed: () => Promise<void>,
  ) {
    this.visitors = new Shelf(platform.session, 'visitors', 100)
  }

  async list(world: World): Promise<Site[]> {
    return (await this.all()).filter(({ isTest }) => isTest === world.isTest)
  }

  async standing(origin: string, family?: string): Promise<Standing> {
    return standingIn(await this.records(), origin, family)
  }

  /** Tells the browser each origin's chain anew. */
  preset(): Promise<void> {
    return this.locks.run(KEY, () => this.presetNow())
  }

  /** From storage alone. A locked wallet shows no account. */
  async state(origin: string): Promise<PageState> {
    const [{ site, networkId, world }, lockAt] = await Promise.all([
      this.standing(origin),
      this.keyHolder.lockAt(),
    ])
    return {
      chainId: chainIdText(networkId),
      accounts: site && lockAt !== undefined ? [site.accountId.toLowerCase()] : [],
      isConnected: evmNetworksOf(world).length > 0,
    }
  }

  /** Throws if the account has no address on the site's network. */
  connect(origin: string, accountId: string, family?: string): Promise<void> {
    return this.change(origin, family, async ({ world, site, networkId }) => {
      const identity = await this.identityOn(world, networkId, accountId)
      return {
        ...{ origin, family, accountId, networkId, isTest: world.isTest },
        identity: family ? identity : undefined,
        connectedAt: site?.connectedAt ?? this.platform.now(),
      }
    })
  }

  switchNetwork(origin: string, networkId: NetworkId, family?: string): Promise<void> {
    return this.change(origin, family, async ({ world, site }) => {
      await this.visitors.set(visitOf(origin, family), networkId)
      const identity = site?.identity && (await this.identityOn(world, networkId, site.accountId))
      return site && { ...site, networkId, identity }
    })
  }

  disconnect(origin: string, family?: string): Promise<void> {
    return this.change(origin, family, async () => undefined)
  }

  /** Drops records in both worlds, and tells no page. */
  keepOnly(isKept: (site: Site) => boolean): Promise<void> {
    return this.locks.run(KEY, async () =>
      this.database.put('records', (await this.all()).filter(isKept), KEY),
    )
  }

  private async identityOn(world: World, networkId: NetworkId, accountId: string): Promise<Identity> {
    const network = findNetwork(world.knownNetworks, networkId) ?? HOME_NETWORK
    return this.accounts.identity(await this.accounts.get(accountId), network)
  }

  private async all(): Promise<Site[]> {
    return (await this.database.get<Site[]>('records', KEY)) ?? []
  }

  private async records(): Promise<Records> {
    const [world, sites, visits] = await Promise.all([
      this.settings.world(),
      this.all(),
      this.visitors.entries(),
    ])
    return { world, sites, visits: new Map(visits) }
  }

  private async presetNow(): Promise<void> {
    const records = await this.records()
    const chainOf = (origin: string): string => chainIdText(standingIn(records, origin).networkId)
    const visitors = [...records.visits.keys()].filter((visit) => !visit.includes(' '))
    const usual = chainOf('')
    const others = [...new Set([...records.sites.map(({ origin }) => origin), ...visitors])]
      .map((origin) => [origin, chainOf(origin)] as const)
      .filter(([, chainId]) => chainId !== usual)
    await this.platform.pages.preset({ usual, others })
  }

  private change(
    origin: string,
    family: string | undefined,
    change: (standing: Standing) => Promise<Site | undefined>,
  ): Promise<void> {
    return this.locks.run(KEY, async () => {
      // Withdrawn first, so that a stop midway leaves no page a wrong one.
      if (!family) await this.platform.pages.preset(undefined)
      try {
        const standing = await this.standing(origin, family)
        const next = await change(standing)
        if (standing.site || next) {
          const others = (await this.all()).filter(
            (other) =>
              other.origin !== origin || other.isTest !== standing.world.isTest || other.family !== family,
          )
          await this.database.put('records', next ? [...others, next] : others, KEY)
        }
        // A site that is disconnected keeps its network.
        if (standing.site && !next) await this.visitors.set(visitOf(origin, family), standing.networkId)
      } finally {
        if (!family) await this.presetNow()
      }
      this.platform.pages.nudgeAll()
      await this.changed()
    })
  }
}
