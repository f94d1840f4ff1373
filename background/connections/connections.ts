import type { Profile } from '../../providers/client/discovery.ts'
import type {
  Access,
  Connector,
  Credentials,
  Session,
  SignedIn,
  WithNonce,
} from '../../providers/connector.ts'
import type { Listing } from '../../providers/exchanges/catalogue.ts'
import { GangwayError, hasCode } from '../../src/core/errors.ts'
import { displayText } from '../../src/core/text.ts'
import { Locks } from '../locks.ts'
import type { Platform } from '../platform.ts'
import type { SettingsStore } from '../settings/settings.ts'
import type { Vault } from '../vault/vault.ts'
import { noncesIn } from './nonces.ts'
import { targetsOf } from './targets.ts'

/** A provider that the user has added. It lives in the vault; its password is never stored. */
export interface Connection extends Partial<Access> {
  readonly id: string
  /** Names the connector. */
  readonly kind: 'provider-api' | Listing['kind']
  /** Its id in the catalogue, for one that is reached with an API key. */
  readonly exchange?: string
  readonly isTest: boolean
  readonly url: string
  readonly name: string
  /** Those that it calls beside its own. */
  readonly hosts?: readonly string[]
  /** This, the fields below and those of `Access` are missing until the first sign-in. */
  readonly profile?: Profile
  /** Whether transfers name their network. This and the next are kept here, so that showing them loads no script. */
  readonly namesNetwork?: boolean
  readonly takesDeposits?: boolean
  /** Missing while signed out. Its id tells one sign-in from the next. */
  readonly signIn?: { readonly id: string; readonly credentials: Credentials }
}

export type Provider = Pick<Connection, 'kind' | 'exchange' | 'isTest' | 'url' | 'name' | 'hosts' | 'profile'>

export interface SignInAttempt {
  readonly attemptId: string
  readonly provider: Provider
  /** The listed connection that the user is signing in to again. */
  readonly connectionId?: string
}

/** The same user at the same provider, even if it was disconnected and connected again. */
export function connectionFor(
  { providerUrl, userId }: { readonly providerUrl: string; readonly userId?: string },
  connections: readonly Connection[],
): Connection | undefined {
  return connections.find((other) => other.url === providerUrl && other.userId === userId)
}

const ENTRY = 'connections'
const MAX_CONNECTIONS = 50

export class Connections {
  private readonly renewals = new Locks()
  private readonly withNonce: WithNonce

  constructor(
    private readonly platform: Platform,
    private readonly vault: Vault,
    private readonly settings: SettingsStore,
  ) {
    this.withNonce = noncesIn(platform.local)
  }

  /** Those of the present world. */
  async list(): Promise<Connection[]> {
    const [all = [], { isTest }] = await Promise.all([
      this.vault.read<Connection[]>(ENTRY),
      this.settings.world(),
    ])
    return all.filter((connection) => connection.isTest === isTest)
  }

  async find(id: string): Promise<Connection | undefined> {
    return (await this.list()).find((connection) => connection.id === id)
  }

  async get(id: string): Promise<Connection> {
    const connection = await this.find(id)
    if (!connection) throw new GangwayError('refused', 'That provider is no longer connected.')
    return connection
  }

  async connector({ kind, exchange, url, profile }: Provider): Promise<Connector> {
    const { http, now, isolate, redirectUriFor, loadScript } = this.platform
    const targets = targetsOf(await this.settings.world())
    const environment = {
      http,
      now,
      isolate,
      targets,
      withNonce: this.withNonce,
      redirectUri: redirectUriFor(url),
    }
    if (kind !== 'provider-api')
      return (await loadScript(kind)).createConnector({ url, exchange }, environment)
    const { createConnector, basicProfile } = await loadScript(kind)
    return createConnector(profile ?? basicProfile(url), environment)
  }

  /** Makes a call as the signed-in user. When the provider says that the sign-in is over, it is forgotten. */
  async call<Value>(
    connection: Connection,
    call: (connector: Connector, session: Session) => Promise<Value>,
  ): Promise<Value> {
    const { signIn, name } = connection
    if (!signIn) throw new GangwayError('signed_out', `Sign in to ${name} again.`)
    // A slow call must not undo a newer sign-in.
    const replace = (next: Connection['signIn']): Promise<unknown> =>
      this.change((all) =>
        all.map((other) => (other.signIn?.id === signIn.id ? { ...other, signIn: next } : other)),
      )
    const session: Session = {
      credentials: signIn.credentials,
      save: async (credentials) => void (await replace({ ...signIn, credentials })),
      renew: (renew) =>
        this.renewals.run(signIn.id, async () => {
          const latest = (await this.find(connection.id))?.signIn
          if (latest?.id !== signIn.id) throw new GangwayError('signed_out', `Sign in to ${name} again.`)
          const credentials = await renew(latest.credentials)
          if (credentials !== latest.credentials) await session.save(credentials)
          return credentials
        }),
    }
    try {
      return await call(await this.connector(connection), session)
    } catch (error) {
      if (hasCode(error, 'signed_out')) await replace(undefined)
      throw error
    }
  }

  /** Lists a sandbox's provider, ready for its first sign-in. */
  async offer(url: string, name: string): Promise<void> {
    await this.change((all) =>
      all.some((other) => other.isTest && other.url === url)
        ? all
        : [...all, { id: crypto.randomUUID(), kind: 'provider-api', isTest: true, url, name }],
    )
  }

  /** The same user at the same provider stays one connection, or their money would be counted twice. */
  async saveSignIn(attempt: SignInAttempt, signedIn: SignedIn): Promise<string> {
    const { attemptId, provider, connectionId } = attempt
    const { userId, credentials } = signedIn
    const { capabilities, signInOptions, depositAddress } = await this.connector(provider)
    const user = {
      ...accessOf(signedIn),
      namesNetwork: capabilities.namesNetwork,
      takesDeposits: depositAddress !== undefined,
      hosts: provider.hosts ?? signInOptions.map(({ host }) => host),
    }
    const signIn = { id: attemptId, credentials }
    let id: string = crypto.randomUUID()
    let replaced: Connection | undefined
    await this.change((all) => {
      const here = all.filter(({ isTest, url }) => isTest === provider.isTest && url === provider.url)
      const old =
        here.find((other) => other.userId === userId) ??
        here.find((other) => other.id === connectionId) ??
        here.find((other) => other.userId === undefined)
      id = old?.id ?? id
      replaced = old
      const next = { ...provider, id, name: old?.name ?? provider.name, ...user, signIn }
      if (old) return all.map((other) => (other === old ? next : other))
      if (all.length < MAX_CONNECTIONS) return [...all, next]
      throw new GangwayError(
        'invalid_input',
        `Gangway holds at most ${MAX_CONNECTIONS} providers. Disconnect one.`,
      )
    })
    // Not awaited: the new sign-in stands whatever becomes of the old one.
    if (replaced)
      this.signOut(replaced, replaced.userId === userId ? credentials : undefined).catch(() => undefined)
    return id
  }

  /** A key's owner can change what it may do, and the key stays the same. */
  async readAccess(connection: Connection): Promise<void> {
    const access = await this.call(connection, async (connector, session) => connector.access?.(session))
    if (!access) return
    // Transfers find their connection by the user's id, so that stays.
    const read = { ...accessOf(access), userId: connection.userId }
    await this.change((all) =>
      all.map((other) => (other.signIn?.id === connection.signIn?.id ? { ...other, ...read } : other)),
    )
  }

  /** Has the provider revoke the tokens of a connection that is already removed or replaced. */
  async signOut(removed: Connection, successor?: Credentials): Promise<void> {
    if (removed.signIn)
      await this.call(removed, async (connector, session) => connector.signOut?.(session, successor))
  }

  async remove(id: string): Promise<void> {
    await this.change((all) => all.filter((connection) => connection.id !== id))
  }

  private change(change: (all: Connection[]) => Connection[]): Promise<Connection[]> {
    return this.vault.update<Connection[]>(ENTRY, (all = []) => change(all))
  }
}

function accessOf({ userId, username, canWithdraw, canBuy, notes }: Access): Access {
  return { userId, username: displayText(username, 256), canWithdraw, canBuy, notes }
}
