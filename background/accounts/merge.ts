// Between a wallet and its backup. Where both hold the same thing, the wallet's stays.
import type { Restored } from '../../src/api/accounts.ts'
import { invalid } from '../../src/core/errors.ts'
import { isRecord } from '../../src/core/json.ts'
import { displayText } from '../../src/core/text.ts'
import type { Chains } from '../chains/chains.ts'
import { NETWORKS } from '../chains/registry.ts'
import type { Connection } from '../connections/connections.ts'
import type { Settings } from '../settings/settings.ts'
import { fromBase64 } from '../vault/cipher.ts'
import { firstScope } from './accounts.ts'
import type { Backup } from './backup-file.ts'
import { withContact } from './contacts.ts'
import { type Contents, freeName, type Newcomer, secretIn, twinOf, withAccount } from './contents.ts'
import { fromAddress, fromKey, fromPhrase, placeOf, typedPhrase } from './newcomers.ts'
import { loadScope, type Scope, storedScope } from './scopes.ts'
import { MAX_NAME_LENGTH } from './typed.ts'

export function backupOf(contents: Contents, settings: Partial<Settings>): Backup {
  const { sandbox: _sandbox, ...portable } = settings
  return {
    accounts: contents.accounts.map((account) => {
      const { id, name, isHidden, index, path } = account
      const keyScope = storedScope(firstScope(account))
      return { address: id, keyScope, name, isHidden, index, path, secret: secretIn(contents, account) }
    }),
    contacts: [...(contents.contacts ?? [])],
    // An API key is kept. A provider's tokens are not: they expire, and a second use can end the first's sign-in.
    connections: (contents.connections ?? []).map((connection) => ({
      ...connection,
      signIn: connection.kind === 'provider-api' ? undefined : connection.signIn,
    })),
    settings: portable as Backup['settings'],
  }
}

const nameOf = (name: string): string => displayText(name, MAX_NAME_LENGTH) || 'Unnamed'

/** The address is made again from the secret: money must never be sent to one that the wallet cannot sign for. */
function newcomerOf(saved: Backup['accounts'][number], scope: Scope, keepsOpensAll: boolean): Newcomer {
  const { secret, index = 0, path, isHidden } = saved
  const { address } = scope.family.parseAddress(saved.address, scope.network)
  const made = !secret
    ? fromAddress(address, saved.keyScope)
    : 'key' in secret
      ? fromKey(fromBase64(secret.key), scope)
      : fromPhrase(
          { ...typedPhrase(secret), opensAll: keepsOpensAll && secret.opensAll },
          placeOf(path) ?? { index },
        )
  const name = nameOf(saved.name)
  if (made.id !== address)
    throw invalid(`The secret of “${name}” does not give its address. Nothing was changed.`)
  return { ...made, name, isHidden }
}

export async function merge(
  old: Contents,
  backup: Backup,
  chains: Chains,
): Promise<{ contents: Contents; added: Restored }> {
  let contents = old
  const added = { accounts: 0, contacts: 0, connections: 0 }
  for (const saved of backup.accounts) {
    // Another wallet's phrase must not come to open this one's secrets.
    const newcomer = newcomerOf(saved, await loadScope(chains, saved.keyScope), old.accounts.length === 0)
    if (twinOf(contents, newcomer)) continue
    contents = withAccount(contents, newcomer)
    added.accounts += 1
  }
  let contacts = old.contacts ?? []
  for (const saved of backup.contacts) {
    const { network, family } = await loadScope(chains, saved.keyScope)
    const { address: plain, tag } = family.parseAddress(saved.address, network)
    const address = tag === undefined ? plain : saved.address
    if (contacts.some((other) => other.address === address)) continue
    contacts = withContact(contacts, {
      name: freeName(contacts, nameOf(saved.name)),
      address,
      keyScope: saved.keyScope,
    })
    added.contacts += 1
  }
  const connections = [...(old.connections ?? [])]
  for (const saved of backup.connections as unknown as Connection[]) {
    const isSame = ({ id, isTest, url, userId }: Connection): boolean =>
      id === saved.id || (isTest === saved.isTest && url === saved.url && userId === saved.userId)
    if (connections.some(isSame)) continue
    connections.push({ ...saved, name: displayText(saved.name, MAX_NAME_LENGTH) })
    added.connections += 1
  }
  return { contents: { ...contents, contacts, connections }, added }
}

const identityOf = (item: unknown): unknown => (isRecord(item) ? item.id : item)

/** `first` wins, and `second` fills its gaps. Lists are joined, but a network's nodes are one choice. */
function filled(first: unknown, second: unknown, name?: string): unknown {
  if (Array.isArray(first) && Array.isArray(second) && name !== 'rpcUrls') {
    const known = new Set(first.map(identityOf))
    return [...first, ...second.filter((item) => !known.has(identityOf(item)))]
  }
  if (!isRecord(first) || !isRecord(second)) return first ?? second
  const [firsts, seconds] = [new Map(Object.entries(first)), new Map(Object.entries(second))]
  const keys = new Set([...firsts.keys(), ...seconds.keys()])
  return Object.fromEntries([...keys].map((key) => [key, filled(firsts.get(key), seconds.get(key), key)]))
}

/** A default is stored as nothing, so a file would otherwise replace hosts that this wallet relies on. */
function withoutHosts(
  { phishingList: _list, priceSources: _sources, ...saved }: Partial<Settings>,
  own: Settings,
) {
  const isNew = (id: string): boolean =>
    [...NETWORKS, ...(own.addedNetworks ?? [])].every((one) => one.id !== id)
  const added = Object.entries(saved.networks ?? {}).filter(([id]) => isNew(id))
  // Such a server is trusted with that network's keys, so the user switches it on, and reads its warning.
  const trusted = (saved.addedNetworks ?? [])
    .filter(({ id, asksNodeForAddress }) => asksNodeForAddress && isNew(id))
    .map(({ id }) => [id, { ...saved.networks?.[id], enabled: false }] as const)
  return { ...saved, networks: Object.fromEntries([...added, ...trusted]) }
}

/** A file never switches test mode on or off. */
export function mergeSettings(
  own: Settings,
  saved: Backup['settings'],
  winner: 'wallet' | 'backup',
): Settings {
  const merged = (
    winner === 'wallet' ? filled(own, withoutHosts(saved as Partial<Settings>, own)) : filled(saved, own)
  ) as Settings
  return { ...merged, sandbox: own.sandbox, ...(winner === 'wallet' && { accountId: own.accountId }) }
}
