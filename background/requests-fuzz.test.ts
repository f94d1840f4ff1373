import { readFileSync } from 'node:fs'
import { encryptKeystoreJsonSync } from 'ethers'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { MAX_FILE_BYTES } from '../src/api/accounts.ts'
import { REQUESTS } from '../src/api/messages.ts'
import { mutate, mutation, place, runs } from '../src/net/testing/mutations.ts'
import { readBackup } from './accounts/backup-file.ts'
import { newKey, password, walletWith } from './accounts/testing/wallets.ts'
import { addedNetwork } from './chains/evm/added-network.ts'
import { choicesOf } from './storage/testing/stored.ts'
import { seal } from './vault/cipher.ts'
import { stretch } from './vault/password.ts'

const platform = { loadScript: () => import('./vault/kdf.ts') }
const backupFile = readFileSync(new URL('accounts/fixtures/backup-1.json', import.meta.url), 'utf8')

/** A refusal is one of ours and changes nothing. Either way the wallet can still be shown. */
async function expectSound(wallet, method, params, about = JSON.stringify(params)) {
  const before = await choicesOf(wallet)
  const { ok, problem, snapshot } = await wallet.send({ method, params })
  const told = `${method} ${about?.slice(0, 2500)}: ${(problem ?? snapshot.problem)?.message}`
  expect([problem?.code === 'internal', snapshot.phase], told).toEqual([false, 'unlocked'])
  if (!ok) expect(await choicesOf(wallet), told).toEqual(before)
}

/** Values of the schema's shape, so that they reach the handler. */
function shapedLike({ _zod: { def } }, text) {
  const inner = (schema) => shapedLike(schema, text)
  const makers = {
    string: () => text,
    boolean: () => fc.boolean(),
    number: () => fc.integer({ min: -1, max: 2000 }),
    literal: () => fc.constantFrom(...def.values),
    optional: () => fc.option(inner(def.innerType), { nil: undefined, freq: 2 }),
    union: () => fc.oneof(...def.options.map(inner)),
    array: () => fc.array(inner(def.element), { maxLength: 2 }),
    record: () => fc.dictionary(text, inner(def.valueType), { maxKeys: 2 }),
    object: () =>
      fc.record(Object.fromEntries(Object.entries(def.shape).map(([name, part]) => [name, inner(part)]))),
  }
  return makers[def.type]?.() ?? fc.jsonValue()
}

it('answers any request of the UI with a result or a refusal of ours', async () => {
  const { wallet, address } = await walletWith()
  const known = [
    address,
    'eip155:1',
    'eip155:1/slip44:60',
    'EUR',
    '1',
    '',
    'constructor',
    '__proto__',
    'https://a.example',
  ]
  const text = fc.oneof(fc.constantFrom(...known), fc.string({ unit: 'binary' }))
  const requests = Object.entries(REQUESTS)
    .filter(([method]) => method !== 'lock' && method !== 'setAutoLock')
    .map(([method, schema]) =>
      fc.tuple(
        fc.constant(method),
        fc.oneof(
          { weight: 9, arbitrary: shapedLike(schema, text) },
          { weight: 1, arbitrary: fc.jsonValue() },
        ),
      ),
    )
  const property = fc.asyncProperty(fc.noBias(fc.oneof(...requests)), ([method, params]) =>
    expectSound(wallet, method, params),
  )
  await fc.assert(property, runs(100))
})

it('takes a damaged backup or keystore whole or not at all', async () => {
  const envelope = JSON.parse(backupFile)
  const key = await stretch(platform, password, envelope.kdf)
  const { accounts, contacts, connections } = await readBackup(platform, backupFile, password)
  const url = 'https://own.example'
  const network = addedNetwork({
    id: 'eip155:4242',
    name: 'Own',
    symbol: 'OWN',
    rpcUrls: [url],
    explorer: url,
  })
  const token = { id: `eip155:4242/erc20:0x${'a'.repeat(40)}`, symbol: 'A', name: 'A', decimals: 6 }
  const contents = JSON.stringify({
    // Deriving from a phrase is slow.
    accounts: accounts.filter(({ secret }) => !secret?.phrase),
    contacts,
    connections: [{ ...connections[0], hosts: ['a.example'], notes: ['a'], profile: { apiUrl: url } }],
    settings: {
      ...{
        currency: 'CAD',
        autoLockMinutes: 5,
        hiddenAssets: ['a'],
        addedNfts: ['a'],
        addedNetworks: [network],
        tokens: { real: [token] },
      },
      networks: { [network.id]: { enabled: false, rpcUrls: [url] } },
    },
  })
  const { key: privateKey, address } = newKey()
  const keystore = encryptKeystoreJsonSync({ address, privateKey }, password, { scrypt: { N: 16 } })
  const property = fc.asyncProperty(place, mutation, async (chosen, change) => {
    const { wallet } = await walletWith()
    if (chosen % 4 === 0)
      return expectSound(wallet, 'importKeystore', { file: mutate(keystore, change), password })
    if (chosen % 4 === 1)
      return expectSound(wallet, 'restoreBackup', { file: mutate(backupFile, change), password })
    const inside = mutate(contents, change)
    const file = JSON.stringify({ ...envelope, data: await seal(key, 'gangway-backup 1', inside) })
    await expectSound(wallet, 'restoreBackup', { file, password }, inside)
  })
  await fc.assert(property, runs(16))
})

it.each(['restoreBackup', 'importKeystore'])(
  '%s refuses a file that is too large or too deep',
  async (method) => {
    const { wallet } = await walletWith()
    const open = (file) => wallet.ask(method, { file, password })
    await expect(open(' '.repeat(MAX_FILE_BYTES + 1))).rejects.toThrow('file is too long')
    await expect(open(`{"a":${'['.repeat(50_000)}${']'.repeat(50_000)}}`)).rejects.toThrow(
      'nested more than 128',
    )
  },
)
