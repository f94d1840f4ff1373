import * as z from 'zod/mini'
import { isRecord } from '../../src/core/json.ts'
import type { StorageArea } from '../platform.ts'
import { type Database, newerDataError } from '../storage/database.ts'
import { digest } from './cipher.ts'

export const VAULT_FORMAT = 2
const PROOF_SECRET = 'vaultProofSecret'

export const storedVault = z.object({
  format: z.literal([1, VAULT_FORMAT]),
  /** The same under every password. Format 1 has neither this nor `recovery`. */
  id: z.optional(z.string()),
  /** What each phrase opens when the password is forgotten. */
  recovery: z.optional(z.array(z.string())),
  revision: z.int(),
  kdf: z.object({
    name: z.literal('argon2id'),
    memoryKiB: z.int(),
    passes: z.int(),
    lanes: z.int(),
    salt: z.string(),
  }),
  wrappedKey: z.string(),
  entries: z.record(z.string(), z.string()),
})

export type StoredVault = z.output<typeof storedVault>

type Place = Pick<StorageArea, 'get' | 'set'>

export const idOf = (vault: StoredVault): string => vault.id ?? vault.kdf.salt

/** Tells damage from a wrong password. Storage may reorder keys, so the order is fixed here. */
function checksumOf(vault: StoredVault): Promise<string> {
  const { format, revision, kdf, wrappedKey, entries } = vault
  const sorted = Object.entries(entries).sort(([a], [b]) => (a < b ? -1 : 1))
  const cost = [kdf.name, kdf.memoryKiB, kdf.passes, kdf.lanes, kdf.salt]
  const added = format > 1 ? [vault.id, vault.recovery] : []
  return digest(JSON.stringify([format, revision, cost, wrappedKey, sorted, ...added]))
}

async function intact(stored: unknown): Promise<StoredVault | undefined> {
  if (!isRecord(stored)) return undefined
  if (typeof stored.format === 'number' && stored.format > VAULT_FORMAT) throw newerDataError()
  const vault = storedVault.safeParse(stored).data
  return vault && stored.checksum === (await checksumOf(vault)) ? vault : undefined
}

/**
 * Keeps the vault in two places that the browser stores apart, and mends one from the other. A content script may
 * be able to write the second, so that one outranks the first only with a proof made from a secret in the database.
 */
export class VaultCopies {
  private readonly places: readonly [Place, Place]

  constructor(
    private readonly database: Database,
    private readonly local: StorageArea,
  ) {
    const records: Place = {
      get: (key) => database.get('records', key),
      set: (key, value) => database.put('records', value, key),
    }
    this.places = [records, local]
  }

  /** `none`: no wallet was ever set up. `lost`: one was, and no copy can be read. */
  async load(): Promise<StoredVault | 'none' | 'lost'> {
    // A database that will not open, or is newer, is not a lost vault.
    await this.database.open()
    const first = await this.read(this.places[0], false)
    const copies = [first, await this.read(this.local, first.vault !== undefined)]
    const [newest] = copies.flatMap(({ vault }) => vault ?? []).sort((a, b) => b.revision - a.revision)
    if (!newest) return copies.some(({ hasTrace }) => hasTrace) ? 'lost' : 'none'
    const behind = copies.filter(({ vault }) => vault?.revision !== newest.revision)
    // One good copy is enough to go on with, even if the other cannot be mended now.
    await Promise.allSettled(behind.map(({ place }) => this.write(place, newest)))
    return newest
  }

  /** One copy must be written. The next load brings the other up to date. Gives whether both were. */
  async save(vault: StoredVault): Promise<boolean> {
    const failures: unknown[] = []
    for (const place of this.places) await this.write(place, vault).catch((error) => failures.push(error))
    if (failures.length === this.places.length) throw failures[0]
    return failures.length === 0
  }

  private async read(
    place: Place,
    needsProof: boolean,
  ): Promise<{ place: Place; vault?: StoredVault; hasTrace: boolean }> {
    const found = await Promise.all([place.get('vault'), place.get('hasVault')]).catch(() => undefined)
    if (!found) return { place, hasTrace: true }
    const [stored] = found
    const isBelieved =
      !needsProof || (isRecord(stored) && stored.proof && stored.proof === (await this.proofOf(stored)))
    const vault = isBelieved ? await intact(stored) : undefined
    return { place, vault, hasTrace: found.some((value) => value !== undefined) }
  }

  private async write(place: Place, vault: StoredVault): Promise<void> {
    const [old, hasVault] = await Promise.all([place.get('vault'), place.get('hasVault')])
    const oldVault = await intact(old).catch(() => undefined)
    // A damaged copy, another wallet's or an unproven later one may be rescued. One under an earlier password must go.
    if (
      old !== undefined &&
      (!oldVault || idOf(oldVault) !== idOf(vault) || oldVault.revision > vault.revision)
    ) {
      await this.database.put('setAside', { kind: 'vault', value: old })
    }
    const copy = { ...vault, checksum: await checksumOf(vault) }
    await place.set('vault', place === this.local ? { ...copy, proof: await this.proofOf(copy) } : copy)
    if (!hasVault) await place.set('hasVault', true)
  }

  /** Undefined while the database fails, which must not keep the second copy from being written. */
  private async proofOf({ format, checksum }: Record<string, unknown>): Promise<string | undefined> {
    try {
      const known = await this.database.get<string>('records', PROOF_SECRET)
      const secret = known ?? crypto.randomUUID()
      if (!known) await this.database.put('records', secret, PROOF_SECRET)
      return await digest(JSON.stringify([format, checksum, secret]))
    } catch {
      return undefined
    }
  }
}
