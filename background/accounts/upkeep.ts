import type { Params, Result } from '../../src/api/messages.ts'
import { invalid } from '../../src/core/errors.ts'
import { NETWORKS } from '../chains/registry.ts'
import type { Shared } from '../services.ts'
import type { VaultEditor } from '../vault/editor.ts'
import { type Account, firstScope } from './accounts.ts'
import { type Contents, findAccount, isSameName, secretIn, withAccounts } from './contents.ts'
import { loadScope } from './scopes.ts'
import { parseName } from './typed.ts'

const addressesOf = ({ identities }: Account): string[] =>
  Object.values(identities).map(({ address }) => address)

/** What the user does to an account that is in the wallet. */
export class Upkeep {
  constructor(
    private readonly deps: Shared,
    private readonly editor: VaultEditor<Contents>,
  ) {}

  async edit({ id, name: typed, isHidden }: Params<'editAccount'>): Promise<void> {
    await this.editor.edit((contents) => {
      const old = findAccount(contents, id)
      const others = contents.accounts.filter((other) => other !== old)
      const name = typed === undefined ? old.name : parseName(typed)
      if (others.some((other) => isSameName(other.name, name))) {
        throw invalid(`Another account is already called “${name}”.`)
      }
      if (isHidden && others.every((other) => other.isHidden)) throw invalid('One account must stay in view.')
      const next = { ...old, name, isHidden: isHidden ?? old.isHidden }
      return { ...contents, accounts: contents.accounts.map((other) => (other === old ? next : other)) }
    })
    if (isHidden) await this.deselect(id)
  }

  /** Gives the addresses that no account has any more. */
  async remove({ id, password }: Params<'removeAccount'>): Promise<string[]> {
    let gone: string[] = []
    await this.editor.edit(async (contents) => {
      const account = findAccount(contents, id)
      const others = contents.accounts.filter((other) => other !== account)
      if (others.length === 0) throw invalid('This is your only account. Add another before you remove it.')
      await this.requireIdle(account)
      // First: after a stop, no site may be left with an account that is gone.
      await this.disconnectSites((accountId) => accountId === id)
      const kept = others.flatMap(addressesOf)
      gone = addressesOf(account).filter((address) => !kept.includes(address))
      const areAllHidden = others.every(({ isHidden }) => isHidden)
      return withAccounts(
        contents,
        areAllHidden ? others.map((one) => ({ ...one, isHidden: false })) : others,
      )
    }, password)
    await this.deselect(id)
    return gone
  }

  async reveal({ id, password, kind, keyScope }: Params<'revealSecret'>): Promise<Result<'revealSecret'>> {
    const contents = await this.editor.read(password)
    const account = findAccount(contents, id)
    const secret = secretIn(contents, account)
    if (!secret) throw invalid(`“${account.name}” is watch-only. Gangway holds no secret for it.`)
    if (kind === 'key') {
      const { network, family } = await loadScope(this.deps.chains, keyScope ?? firstScope(account), [
        ...NETWORKS,
        ...(await this.deps.settings.world()).knownNetworks,
      ])
      return {
        secret: await this.deps.accounts.signWith(account, network, (key) => family.formatKey(key, network)),
      }
    }
    if ('key' in secret) throw invalid(`“${account.name}” came from a private key, and has no phrase.`)
    return { secret: secret.phrase, passphrase: secret.passphrase }
  }

  /** In both worlds, since they share their accounts. */
  async disconnectSites(isGone: (accountId: string) => boolean): Promise<void> {
    const { sites, settings } = this.deps
    for (const site of await sites.list(await settings.world())) {
      if (isGone(site.accountId)) await sites.disconnect(site.origin, site.family)
    }
    await sites.keepOnly(({ accountId }) => !isGone(accountId))
  }

  private deselect(id: string): Promise<void> {
    return this.deps.settings.update(({ accountId }) => (accountId === id ? { accountId: undefined } : {}))
  }

  /** Test mode shares its accounts with the real world, whose payments and sites it cannot reach. */
  private async requireIdle(account: Account): Promise<void> {
    const { id, name } = account
    const { settings, sites, sendJournal, transferJournal } = this.deps
    const world = await settings.world()
    const addresses = addressesOf(account)
    for (const worldId of new Set([world.id, 'real'])) {
      const [sends, transfers] = await Promise.all([sendJournal.open(worldId), transferJournal.open(worldId)])
      if (
        sends.some(({ accountId }) => accountId === id) ||
        transfers.some(({ request }) => addresses.includes(request.destinationAddress))
      ) {
        const where = worldId === world.id ? '' : ' outside test mode'
        throw invalid(`“${name}” has a payment under way${where}. Remove it once that has ended.`)
      }
    }
    const realSites = world.isTest ? await sites.list({ ...world, isTest: false }) : []
    if (realSites.some(({ accountId }) => accountId === id)) {
      throw invalid(`“${name}” is connected to sites outside test mode. Leave test mode to remove it.`)
    }
  }
}
