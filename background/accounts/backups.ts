import type { Restored } from '../../src/api/accounts.ts'
import type { Params } from '../../src/api/messages.ts'
import { GangwayError, hasCode } from '../../src/core/errors.ts'
import type { Shared } from '../services.ts'
import { type StoredVault, storedVault } from '../vault/copies.ts'
import type { VaultEditor } from '../vault/editor.ts'
import { unwrapKey } from '../vault/password.ts'
import { distinct, readSetAside } from '../vault/set-aside.ts'
import type { PhraseSecret } from './accounts.ts'
import { type Backup, isBearable, readBackup, writeBackup } from './backup-file.ts'
import type { Contents } from './contents.ts'
import { backupOf, merge, mergeSettings } from './merge.ts'
import { typedPhrase } from './newcomers.ts'
import { recoverWith, withRightsOf } from './recovery.ts'
import { withCheckedSettings } from './restored-settings.ts'

/** Backup files, and wallets that were set aside. Either is only ever added to the wallet. */
export class Backups {
  constructor(
    private readonly deps: Shared,
    private readonly editor: VaultEditor<Contents>,
  ) {}

  async make(password: string): Promise<string> {
    const backup = backupOf(await this.editor.read(password), await this.deps.settings.get())
    return writeBackup(this.deps.platform, backup, password)
  }

  async restore({ file, password }: Params<'restoreBackup'>): Promise<Restored> {
    const backup = await withCheckedSettings(
      await readBackup(this.deps.platform, file, password),
      this.deps.chains,
    )
    const added = await this.add([backup])
    await this.deps.settings.update((own) => mergeSettings(own, backup.settings, 'wallet'))
    return added
  }

  async hasSetAside(): Promise<boolean> {
    return (await this.setAside()).length > 0
  }

  async restoreSetAside(params: Params<'restoreSetAside'>): Promise<Restored> {
    const opener = 'phrase' in params ? typedPhrase(params) : params.password
    const opened: Contents[] = []
    for (const vault of await this.setAside()) {
      try {
        opened.push(await this.open(vault, opener))
      } catch (error) {
        if (!hasCode(error, 'wrong_password', 'damaged_data', 'invalid_input')) throw error
      }
    }
    if (opened.length === 0) {
      const what = 'phrase' in params ? 'phrase' : 'password'
      throw new GangwayError('wrong_password', `That ${what} opens nothing that was set aside.`)
    }
    return this.add(
      opened.map((contents) => backupOf(contents, {})),
      (contents) => ({
        ...withRightsOf(contents, opened),
        setAside: distinct([contents, ...opened].flatMap(({ setAside = [] }) => setAside)),
      }),
    )
  }

  private async open(vault: StoredVault, opener: string | PhraseSecret): Promise<Contents> {
    const found =
      typeof opener === 'string'
        ? { key: await unwrapKey(this.deps.platform, vault, opener) }
        : await recoverWith(vault, opener)
    return 'key' in found ? this.editor.open(vault, found.key) : found.contents
  }

  private async add(
    backups: readonly Backup[],
    finish = (contents: Contents) => contents,
  ): Promise<Restored> {
    const total = { accounts: 0, contacts: 0, connections: 0 }
    await this.editor.edit(async (old) => {
      let contents = old
      for (const backup of backups) {
        const merged = await merge(contents, backup, this.deps.chains)
        contents = merged.contents
        for (const kind of ['accounts', 'contacts', 'connections'] as const) total[kind] += merged.added[kind]
      }
      return finish(contents)
    })
    return total
  }

  private async setAside(): Promise<StoredVault[]> {
    const { values } = await readSetAside(this.deps.database)
    const held = (await this.deps.vault.read<unknown[]>('setAside')) ?? []
    return distinct([...values, ...held])
      .flatMap((value) => storedVault.safeParse(value).data ?? [])
      .filter(({ kdf }) => isBearable(kdf))
  }
}
