import type { Params } from '../../src/api/messages.ts'
import type { ProviderView } from '../../src/api/views.ts'
import { GangwayError } from '../../src/core/errors.ts'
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

  async find(whereabouts: Whereabouts): Promise<ProviderView> {
    const provider = await this.discover(await this.locate(whereabouts))
    await this.shown.set(provider.url, provider)
    const { capabilities, signInOptions } = await this.connections.connector(provider)
    return {
      host: hostOf(provider.url),
      name: provider.profile?.name,
      deduplicates: capabilities.deduplicatesForMs !== undefined,
      options: signInOptions,
    }
  }

  async asShown(whereabouts: Whereabouts): Promise<Provider> {
    const located = await this.locate(whereabouts)
    const shown = await this.shown.get(located.url)
    return shown ? { ...located, profile: shown.profile } : this.discover(located)
  }

  private async discover(provider: Provider): Promise<Provider> {
    const { discover } = await this.platform.loadScript(provider.kind)
    return { ...provider, profile: await discover(provider.url, this.platform.http, provider.profile) }
  }

  private async locate({ id, url: typed }: Whereabouts): Promise<Provider> {
    if (id) {
      const { kind, isTest, url, name, profile } = await this.connections.get(id)
      return { kind, isTest, url, name, profile }
    }
    // People paste the address of an endpoint from the provider's docs.
    const url = parseBaseUrl(typed).replace(/\/(api\/v1|\.well-known)(\/.*)?$/, '')
    const { isTest } = await this.settings.world()
    if (isTest && !isLoopback(url)) {
      const message =
        'Test mode connects only to providers on this computer. Leave it in Settings to add a real one.'
      throw new GangwayError('invalid_input', message)
    }
    return { kind: 'provider-api', isTest, url, name: hostOf(url) }
  }
}
