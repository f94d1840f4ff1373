import type { Http } from '../../src/net/http.ts'
import type { Platform } from '../platform.ts'
import { toBase64 } from '../vault/cipher.ts'
import type { Vault } from '../vault/vault.ts'
import type { ChainFamily, ChainNode } from './family.ts'
import type { Network } from './network.ts'

/** `username:password`, by a node's origin. */
export type Logins = Readonly<Record<string, string>>

const LOGINS = 'nodeLogins'

export class Chains {
  /** A node remembers which of its URLs works, so it is kept until its settings change. */
  private readonly nodes = new Map<string, ChainNode>()

  constructor(
    private readonly platform: Platform,
    private readonly vault: Vault,
  ) {}

  async family(network: Pick<Network, 'family'>): Promise<ChainFamily> {
    return (await this.platform.loadScript(`chain-${network.family}`)).family
  }

  async node(network: Network): Promise<ChainNode> {
    const family = await this.family(network)
    const key = JSON.stringify([
      network.id,
      network.confirmations,
      network.indexUrl,
      network.rpcUrls,
      network.options,
      network.tokens.map(({ id }) => id),
    ])
    const node = this.nodes.get(key) ?? family.connect(network, this.httpFor(network))
    this.nodes.set(key, node)
    return node
  }

  async keepLogins(logins: Logins): Promise<void> {
    await this.vault.update<Logins>(LOGINS, (old) => ({ ...old, ...logins }))
  }

  /** Adds a node's login. While the wallet is locked the request goes without, and a node that needs one does not answer. */
  httpFor({ takesLogin }: Network, untried: Logins = {}): Http {
    const { http } = this.platform
    if (!takesLogin) return http
    return async (request) => {
      const kept = await this.vault.read<Logins>(LOGINS).catch(() => undefined)
      const login = { ...kept, ...untried }[new URL(request.url).origin]
      const authorization = login && `Basic ${toBase64(new TextEncoder().encode(login))}`
      return http(authorization ? { ...request, headers: { ...request.headers, authorization } } : request)
    }
  }
}
