import type { ACCOUNT_REQUESTS, Contact } from '../../src/api/accounts.ts'
import { invalid } from '../../src/core/errors.ts'
import type { FeatureContext, HandlersOf } from '../feature.ts'
import type { Settings } from '../settings/settings.ts'
import { VaultEditor } from '../vault/editor.ts'
import { readable } from '../vault/vault.ts'
import { readBackup } from './backup-file.ts'
import { Backups } from './backups.ts'
import { withContact } from './contacts.ts'
import {
  type Contents,
  EMPTY,
  findPhrase,
  type Newcomer,
  phrasesIn,
  twinOf,
  withAccount,
} from './contents.ts'
import { firstSettings } from './first-settings.ts'
import { openKeystore } from './keystore.ts'
import { merge, mergeSettings } from './merge.ts'
import { Names } from './names.ts'
import { fromAddress, fromKey, fromPhrase, placeOf, typedPhrase } from './newcomers.ts'
import { newPhrase } from './phrase.ts'
import { recoverWith, recoveryOf, recoveryView } from './recovery.ts'
import { withCheckedSettings } from './restored-settings.ts'
import { loadScope } from './scopes.ts'
import { eraseTraces } from './traces.ts'
import { MAX_NAME_LENGTH, parseName } from './typed.ts'
import { Upkeep } from './upkeep.ts'

const NEW_PHRASE_SLOT = 'newPhrase'

export function createFeature({ services, start }: FeatureContext) {
  const { platform, vault, settings, accounts, chains, testMode } = services
  const editor = new VaultEditor(services, recoveryOf)
  const upkeep = new Upkeep(services, editor)
  const backups = new Backups(services, editor)
  const names = new Names(services)

  const phrasesShown = async () =>
    ((await platform.session.get(NEW_PHRASE_SLOT)) ?? {}) as Record<number, string>

  async function setUp(
    contents: Contents,
    { password, sandboxUrl }: { password: string; sandboxUrl?: string },
    restore = (own: Settings) => own,
  ): Promise<void> {
    const sandbox = sandboxUrl === undefined ? undefined : await testMode.find(sandboxUrl)
    // Before the vault exists: a test wallet must never start on real networks, nor its phrase lie in the clear.
    await editor.create(password, contents, async () => {
      const own = await firstSettings(services.database, await settings.get())
      await settings.update(() => ({ ...restore(own), sandbox }))
      await platform.session.remove(NEW_PHRASE_SLOT)
    })
    if (sandbox) await testMode.enter(sandbox)
  }

  /** Adds an account, and makes it the one in use. */
  async function add(make: (contents: Contents) => Newcomer): Promise<void> {
    let id = ''
    await editor.edit((contents) => {
      const newcomer = make(contents)
      const { secret } = newcomer
      id = newcomer.id
      const wasShown =
        secret && 'phrase' in secret && Object.values(contents.newPhrases ?? {}).includes(secret.phrase)
      return withAccount(wasShown ? { ...contents, newPhrases: undefined } : contents, newcomer)
    })
    await accounts.select(id)
  }

  const handlers: HandlersOf<keyof typeof ACCOUNT_REQUESTS> = {
    /** The same words again after a reload: the user may have written half of them down. */
    async newPhrase({ words }) {
      if ((await vault.state()) === 'present') throw invalid('A wallet is already set up here.')
      const kept = await phrasesShown()
      const phrase = kept[words] ?? newPhrase(words)
      await platform.session.set(NEW_PHRASE_SLOT, { ...kept, [words]: phrase })
      return phrase
    },
    checkPhrase: async (typed) => ({ address: fromPhrase(typedPhrase(typed), placeOf(typed.path)).id }),
    checkSandbox: async ({ url }) => void (await testMode.find(url)),
    async setUp(typed) {
      const secret = typedPhrase(typed)
      // Others may know a phrase that came from elsewhere.
      const opensAll = Object.values(await phrasesShown()).includes(secret.phrase)
      await setUp(withAccount(EMPTY, fromPhrase({ ...secret, opensAll }, placeOf(typed.path))), typed)
    },
    async setUpFromBackup(params) {
      const backup = await withCheckedSettings(
        await readBackup(platform, params.file, params.password),
        chains,
      )
      await setUp((await merge(EMPTY, backup, chains)).contents, params, (own) =>
        mergeSettings(own, backup.settings, 'backup'),
      )
    },

    checkRecovery: (typed) =>
      vault.exclusive(async (stored) => {
        const found = await recoverWith(readable(stored), typedPhrase(typed))
        if ('contents' in found) return recoveryView(found.contents, false)
        return recoveryView(await editor.open(readable(stored), found.key), true)
      }),
    recover: (typed) =>
      editor.recover(typed.password, async (stored) => {
        const found = await recoverWith(stored, typedPhrase(typed))
        if ('key' in found) return found
        if (!typed.acceptsLoss)
          throw invalid('That phrase brings back only its own accounts. Nothing was changed.')
        await upkeep.disconnectSites((accountId) =>
          found.contents.accounts.every(({ id }) => id !== accountId),
        )
        return found
      }),

    async anotherPhrase({ words }) {
      const made = newPhrase(words)
      const kept = await vault.update<Record<number, string>>('newPhrases', (old) => ({
        [words]: made,
        ...old,
      }))
      return kept[words] ?? made
    },
    importPhrase: (typed) => add(() => fromPhrase(typedPhrase(typed), placeOf(typed.path))),
    listPhrases: async () =>
      phrasesIn(await editor.read()).map(({ id, secret, accounts }) => ({
        id,
        accountIds: accounts.map((account) => account.id),
        hasPassphrase: secret.passphrase !== undefined,
        opensAll: secret.opensAll === true,
      })),
    deriveAccount: ({ phraseId, path }) =>
      add((contents) => {
        const { secret, accounts } = findPhrase(contents, phraseId)
        const place = placeOf(path)
        if (place) return fromPhrase(secret, place)
        for (let index = 0; ; index += 1) {
          if (accounts.some((account) => account.index === index)) continue
          const newcomer = fromPhrase(secret, { index })
          if (!twinOf(contents, newcomer)) return newcomer
        }
      }),
    async importKey({ key, keyScope }) {
      const scope = await loadScope(chains, keyScope)
      await add(() => fromKey(scope.family.parseKey(key, scope.network), scope))
    },
    async importKeystore({ file, password }) {
      const newcomer = fromKey(await openKeystore(file, password), await loadScope(chains))
      await add(() => newcomer)
    },
    async watchAddress({ address: typed }) {
      const { address, name, keyScope } = await names.addressOrName(typed)
      await add(() => ({
        ...fromAddress(address, keyScope),
        name: name && name.length <= MAX_NAME_LENGTH ? name : undefined,
      }))
    },

    async selectAccount({ id }) {
      if ((await accounts.get(id)).isHidden) await upkeep.edit({ id, isHidden: false })
      await accounts.select(id)
    },
    editAccount: (params) => upkeep.edit(params),
    async removeAccount(params) {
      // Not awaited: a reading that is under way has to end first.
      start(eraseTraces(services, await upkeep.remove(params)))
    },
    revealSecret: (params) => upkeep.reveal(params),
    async setOpensAll({ phraseId, opensAll, password }) {
      await editor.edit(
        (contents) => ({ ...contents, [phraseId]: { ...findPhrase(contents, phraseId).secret, opensAll } }),
        password,
      )
    },
    async changePassword({ password, newPassword }) {
      if (password === newPassword) throw invalid('The new password is the same as the present one.')
      await editor.changePassword(password, newPassword)
    },

    makeBackup: ({ password }) => backups.make(password),
    restoreBackup: (params) => backups.restore(params),
    hasSetAside: () => backups.hasSetAside(),
    restoreSetAside: (params) => backups.restoreSetAside(params),

    async saveContact({ name, address: typed, replaces }) {
      const { address, keyScope } = await names.addressOrName(typed)
      const contact = { name: parseName(name), address, keyScope }
      await vault.update<Contact[]>('contacts', (all = []) => withContact(all, contact, replaces))
    },
    async removeContact({ address }) {
      await vault.update<Contact[]>('contacts', (all = []) => all.filter((one) => one.address !== address))
    },
    resolveName: ({ name, networkId }) => names.resolve(name, networkId),
    lookUpName: ({ address }) => names.lookUp(address),
  }
  return { handlers }
}
