import type { Listing } from '../../providers/exchanges/catalogue.ts'
import type { Params } from '../../src/api/messages.ts'
import type { ListingView, ProviderView } from '../../src/api/views.ts'
import { invalid } from '../../src/core/errors.ts'
import { hostOf, isLoopback, parseBaseUrl } from '../../src/core/url.ts'
import type { Platform } from '../platform.ts'
import type { SettingsStore } from '../settings/settings.ts'
import { Shelf } from '../storage/shelf.ts'
import type { Connections, Provider } from './connections.ts'

type Whereabouts = Params<'findProvider'>

/** Finds out what is at a provider's address. */
export class Directory {
  /** What the user was last shown, so that a password goes to the host that the form named. */
  private readonly shown: Shelf<Provider>

  constructor(
    private readonly platform: Platform,
    private readonly connections: Connections,
    private readonly settings: SettingsStore,
  ) {
    this.shown = new Shelf(platform.session, 'providersFound', 5)
  }

  async exchanges(): Promise<ListingView[]> {
    const { CATALOGUE } = await this.platform.loadScript('catalogue')
    return CATALOGUE.map(({ id, name, kind }) => ({ id, name, movesMoney: kind !== 'ccxt' }))
  }

  async find(whereabouts: Whereabouts): Promise<ProviderView> {
    const provider = await this.discover(await this.locate(whereabouts))
    await this.shown.set(provider.url, provider)
    const { capabilities, signInOptions } = await this.connections.connector(provider)
    const listing = provider.exchange ? await this.listing(provider.exchange) : undefined
    return {
      host: hostOf(provider.url),
      name: listing?.name ?? provider.profile?.name,
      deduplicates: capabilities.deduplicatesForMs !== undefined,
      options: signInOptions,
      exchange: listing && { id: listing.id, movesMoney: listing.kind !== 'ccxt' },
    }
  }

  async asShown(whereabouts: Whereabouts): Promise<Provider> {
    const located = checkWorld(await this.locate(whereabouts))
    const shown = await this.shown.get(located.url)
    return shown ? { ...located, profile: shown.profile } : this.discover(located)
  }

  private async discover(provider: Provider): Promise<Provider> {
    if (provider.kind !== 'provider-api') return provider
    checkWorld(provider)
    const { discover } = await this.platform.loadScript(provider.kind)
    return { ...provider, profile: await discover(provider.url, this.platform.http, provider.profile) }
  }

  private async locate({ id, exchange, url: typed }: Whereabouts): Promise<Provider> {
    if (id) {
      const { kind, exchange, isTest, url, name, hosts, profile } = await this.connections.get(id)
      return { kind, exchange, isTest, url, name, profile, hosts: exchange ? hosts : undefined }
    }
    const { sandbox } = await this.settings.get()
    const isTest = sandbox !== undefined
    const standIn = sandbox?.standIns?.find(({ id }) => id === exchange)
    const place = exchange ? await this.atExchange(exchange, typed.trim() || standIn?.url) : atAddress(typed)
    // Typing a connected provider's address again must not lose what is known of it.
    const known = (await this.connections.list()).find(({ url }) => url === place.url)
    return { ...place, isTest, profile: known?.profile }
  }

  private async atExchange(exchange: string, typed: string | undefined): Promise<Omit<Provider, 'isTest'>> {
    const { kind, name, hosts } = await this.listing(exchange)
    const usual = `https://${hosts[0]}`
    const url = typed ? parseBaseUrl(typed) : usual
    return { kind, exchange, name, url, hosts: url === usual ? hosts : [] }
  }

  private async listing(exchange: string): Promise<Listing> {
    const listing = (await this.platform.loadScript('catalogue')).CATALOGUE.find(({ id }) => id === exchange)
    if (!listing) throw invalid('This version of Gangway does not list that exchange.')
    return listing
  }
}

function atAddress(typed: string): Omit<Provider, 'isTest'> {
  // People paste the address of an endpoint from the provider's docs.
  const url = parseBaseUrl(typed).replace(/\/(api\/v1|\.well-known)(\/.*)?$/, '')
  return { kind: 'provider-api', url, name: hostOf(url) }
}

function checkWorld(provider: Provider): Provider {
  if (!provider.isTest || isLoopback(provider.url)) return provider
  throw invalid(
    'Test mode connects only to providers on this computer. Leave it in Settings to add a real one.',
  )
}
