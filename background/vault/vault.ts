import { GangwayError } from '../../src/core/errors.ts'
import { Locks } from '../locks.ts'
import type { Platform } from '../platform.ts'
import { fromBase64, randomBytes, seal, toBase64, unseal } from './cipher.ts'
import { type StoredVault, VAULT_FORMAT, type VaultCopies } from './copies.ts'
import type { KeyHolder } from './key-holder.ts'

const MIN_PASSWORD_LENGTH = 8
const MAX_PASSWORD_LENGTH = 1024
const DATA_KEY = 'data key'

type Entries = Readonly<Record<string, unknown>>

/** Named secrets, each sealed on its own: reading a provider's token does not bring a phrase into memory. */
export class Vault {
  private readonly locks = new Locks()
  private loaded: StoredVault | undefined

  constructor(
    private readonly platform: Platform,
    private readonly copies: VaultCopies,
    private readonly keyHolder: KeyHolder,
  ) {}

  state(): Promise<'none' | 'lost' | 'present'> {
    return this.locks.run('vault', async () => {
      const vault = await this.load()
      return typeof vault === 'string' ? vault : 'present'
    })
  }

  /** Makes the vault, whole in one write, and leaves it unlocked. `before` runs once it is sure to be the only one. */
  create(password: string, entries: Entries, before: () => Promise<void>): Promise<void> {
    const length = [...password].length
    if (length < MIN_PASSWORD_LENGTH || length > MAX_PASSWORD_LENGTH) {
      const message = `A password has ${MIN_PASSWORD_LENGTH} to ${MAX_PASSWORD_LENGTH} characters.`
      throw new GangwayError('invalid_input', message)
    }
    return this.locks.run('vault', async () => {
      if (typeof (await this.load()) !== 'string') {
        throw new GangwayError('invalid_input', 'A wallet is already set up here. Nothing was changed.')
      }
      const key = randomBytes(32)
      const kdf = { name: 'argon2id' as const, ...this.platform.kdfCost, salt: toBase64(randomBytes(16)) }
      const wrappedKey = await seal(await this.stretch(password, kdf), DATA_KEY, toBase64(key))
      await before()
      // Starting from the clock, it outranks a copy of an earlier wallet that turns out to be readable.
      const revision = this.platform.now()
      await this.save({ format: VAULT_FORMAT, revision, kdf, wrappedKey, entries: {} }, key, entries)
      await this.keyHolder.hold(key)
    })
  }

  async unlock(password: string): Promise<void> {
    const { kdf, wrappedKey } = await this.locks.run('vault', () => {
      this.loaded = undefined
      return this.require()
    })
    const isPossible = password !== '' && [...password].length <= MAX_PASSWORD_LENGTH
    const key = isPossible && (await unseal(await this.stretch(password, kdf), DATA_KEY, wrappedKey))
    if (!key) throw new GangwayError('wrong_password', 'That is not the password of this wallet.')
    await this.keyHolder.hold(fromBase64(key))
  }

  read<Value>(name: string): Promise<Value | undefined> {
    return this.locks.run('vault', () => this.open<Value>(name))
  }

  /** Changes an entry, with nothing in between the read and the write. `alongside` joins the same write. */
  update<Value>(
    name: string,
    change: (old: Value | undefined) => Value,
    alongside?: Entries,
  ): Promise<Value> {
    return this.locks.run('vault', async () => {
      const value = change(await this.open<Value>(name))
      await this.save(await this.require(), await this.keyHolder.key(), { ...alongside, [name]: value })
      return value
    })
  }

  private async open<Value>(name: string): Promise<Value | undefined> {
    const key = await this.keyHolder.key()
    const sealed = (await this.require()).entries[name]
    if (sealed === undefined) return undefined
    const text = await unseal(key, name, sealed)
    if (text === undefined) throw new GangwayError('damaged_data', 'Part of the vault cannot be decrypted.')
    return JSON.parse(text)
  }

  private async save(vault: StoredVault, key: Uint8Array, changes: Entries): Promise<void> {
    const entries = { ...vault.entries }
    for (const [name, value] of Object.entries(changes))
      entries[name] = await seal(key, name, JSON.stringify(value))
    const next = { ...vault, revision: vault.revision + 1, entries }
    this.loaded = undefined
    await this.copies.save(next)
    this.loaded = next
  }

  private async load(): Promise<StoredVault | 'none' | 'lost'> {
    const vault = this.loaded ?? (await this.copies.load())
    if (typeof vault !== 'string') this.loaded = vault
    return vault
  }

  private async require(): Promise<StoredVault> {
    const vault = await this.load()
    if (typeof vault === 'string') throw new GangwayError('damaged_data', 'The vault cannot be read.')
    return vault
  }

  private async stretch(password: string, kdf: StoredVault['kdf']): Promise<Uint8Array> {
    const { stretchPassword } = await this.platform.loadScript('kdf')
    return stretchPassword(password, fromBase64(kdf.salt), kdf)
  }
}
