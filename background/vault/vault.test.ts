import { createDecipheriv, createHash } from 'node:crypto'
import { argon2id } from 'hash-wasm'
import { openDB } from 'idb'
import { mnemonicToAccount } from 'viem/accounts'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { DATABASE_NAME, Database } from '../storage/database.ts'
import { newPhrase, PASSWORD, startWallet } from '../testing/wallet.ts'

async function setUp() {
  const wallet = startWallet()
  const phrase = newPhrase()
  const { address } = await wallet.setUp({ phrase })
  return { wallet, phrase, address, database: await wallet.database() }
}

const damage = (vault) => ({ ...vault, wrappedKey: `AAAA${vault.wrappedKey.slice(4)}` })
const localVault = (wallet) => JSON.parse(wallet.local.get('vault'))

async function phaseAfterRestart(wallet) {
  wallet.restartBrowser()
  return (await wallet.wake()).phase
}

describe('the stored vault', () => {
  it('opens with Argon2id and AES-256-GCM, by the parameters stored in it', async () => {
    const { wallet, phrase, address } = await setUp()
    const { kdf, wrappedKey, entries } = localVault(wallet)
    function open(key, name, sealed) {
      const bytes = Buffer.from(sealed, 'base64')
      const decipher = createDecipheriv('aes-256-gcm', key, bytes.subarray(0, 12)).setAAD(Buffer.from(name))
      return `${decipher.setAuthTag(bytes.subarray(-16)).update(bytes.subarray(12, -16))}${decipher.final()}`
    }
    const stretched = await argon2id({
      password: PASSWORD,
      salt: Buffer.from(kdf.salt, 'base64'),
      memorySize: kdf.memoryKiB,
      iterations: kdf.passes,
      parallelism: kdf.lanes,
      hashLength: 32,
      outputType: 'binary',
    })
    const dataKey = Buffer.from(open(stretched, 'data key', wrappedKey), 'base64')
    const entry = (name) => JSON.parse(open(dataKey, name, entries[name]))
    const [{ id, secret }] = entry('accounts')
    expect([id, entry(secret).phrase]).toEqual([address, phrase])
  })

  it.each(['damaged', 'missing'])('is mended from the second copy when the first is %s', async (fault) => {
    const { wallet, address, database } = await setUp()
    const vault = await database.get('records', 'vault')
    await (fault === 'damaged' ? database.put('records', damage(vault), 'vault') : database.clear('records'))
    expect(await phaseAfterRestart(wallet)).toBe('locked')
    await wallet.unlock()
    expect(wallet.view().account.address).toBe(address)
    expect(await database.get('records', 'vault')).toEqual(vault)
    expect(await database.count('setAside')).toBe(fault === 'damaged' ? 1 : 0)
  })

  it('goes on with the second copy when the first cannot even be read', async () => {
    const { wallet } = await setUp()
    const { get } = Database.prototype
    const spy = vi.spyOn(Database.prototype, 'get').mockImplementation(function (store, key) {
      return key === 'vault' ? Promise.reject(new Error('NotReadableError')) : get.call(this, store, key)
    })
    onTestFinished(() => spy.mockRestore())
    expect(await phaseAfterRestart(wallet)).toBe('locked')
    await wallet.unlock()
    await wallet.ask('importPhrase', { phrase: newPhrase() })
    expect(wallet.view().accounts).toHaveLength(2)
  })

  it('keeps the settings when the database is lost', async () => {
    const { wallet, database } = await setUp()
    await wallet.ask('setNetwork', { id: 'eip155:1', enabled: false })
    await database.clear('records')
    await phaseAfterRestart(wallet)
    await wallet.unlock()
    expect(wallet.view().networks[0]).toMatchObject({ id: 'eip155:1', enabled: false })
  })

  it('takes no node and no token from settings that were planted before set-up', async () => {
    const wallet = startWallet()
    const networks = { 'eip155:1': { rpcUrls: ['https://planted.example'] }, 'eip155:10': { enabled: false } }
    const token = { id: `eip155:1/erc20:0x${'a'.repeat(40)}`, symbol: 'planted', decimals: 6, coin: 'tether' }
    wallet.local.set(
      'settings',
      JSON.stringify({ networks, tokens: { real: [token] }, autoLockMinutes: 1e6 }),
    )
    await wallet.setUp()
    expect(JSON.stringify([wallet.view(), wallet.requests])).not.toContain('planted')
    expect(wallet.view().autoLockMinutes).toBe(15)
    expect(wallet.view().networks.find(({ id }) => id === 'eip155:10').enabled).toBe(false)
  })

  it('takes the newer of two copies', async () => {
    const { wallet, database } = await setUp()
    const older = await database.get('records', 'vault')
    await wallet.ask('importPhrase', { phrase: newPhrase() })
    await database.put('records', older, 'vault')
    await phaseAfterRestart(wallet)
    await wallet.unlock()
    expect(wallet.view().accounts).toHaveLength(2)
  })

  /** All that a content script could do: the checksum needs no secret. */
  function outranking(vault, proof) {
    const { format, kdf, wrappedKey, entries, id, recovery } = vault
    const revision = vault.revision + 100
    const cost = [kdf.name, kdf.memoryKiB, kdf.passes, kdf.lanes, kdf.salt]
    const sorted = Object.entries(entries).sort(([a], [b]) => (a < b ? -1 : 1))
    const text = JSON.stringify([format, revision, cost, wrappedKey, sorted, id, recovery])
    return { ...vault, revision, proof, checksum: createHash('sha256').update(text).digest('base64') }
  }

  it.each([
    ['an earlier one', (earlier, present) => outranking(earlier, present.proof)],
    ['an emptied one', (_earlier, present) => outranking({ ...present, entries: {} }, undefined)],
    ['one of a newer format', (_earlier, present) => ({ ...present, format: 99 })],
  ])('sets aside %s that is planted as the second copy', async (_name, forge) => {
    const { wallet, database } = await setUp()
    const earlier = localVault(wallet)
    await wallet.ask('importPhrase', { phrase: newPhrase() })
    const present = localVault(wallet)
    const planted = JSON.stringify(forge(earlier, present))
    wallet.local.set('vault', planted)
    expect(await phaseAfterRestart(wallet)).toBe('locked')
    await wallet.unlock()
    expect([wallet.view().accounts.length, localVault(wallet)]).toEqual([2, present])
    expect(await database.getAll('setAside')).toEqual([{ kind: 'vault', value: JSON.parse(planted) }])
  })

  it('asks for recovery, never first-run, when both copies are missing', async () => {
    const { wallet, database } = await setUp()
    await database.delete('records', 'vault')
    wallet.local.clear()
    expect(await phaseAfterRestart(wallet)).toBe('recovery')
  })

  it('sets both damaged copies aside when the wallet is restored', async () => {
    const { wallet, phrase, address, database } = await setUp()
    const damaged = damage(localVault(wallet))
    await database.put('records', damaged, 'vault')
    wallet.local.set('vault', '"garbage"')
    expect(await phaseAfterRestart(wallet)).toBe('recovery')
    await wallet.setUp({ phrase })
    expect(wallet.view().account.address).toBe(address)
    expect((await database.getAll('setAside')).map(({ value }) => value)).toEqual([damaged, 'garbage'])
  })

  it.each(['vault', 'database'])('is left alone when a newer version wrote the %s', async (part) => {
    const { wallet, database } = await setUp()
    wallet.stopWorker()
    database.close()
    if (part === 'vault') await (await wallet.database()).put('records', { format: 99 }, 'vault')
    else await openDB(DATABASE_NAME, 99)
    const before = wallet.local.get('vault')
    expect(await wallet.wake()).toMatchObject({ phase: 'unavailable', problem: { code: 'newer_data' } })
    await expect(wallet.setUp()).rejects.toMatchObject({ code: 'newer_data' })
    if (part === 'vault')
      expect(await (await wallet.database()).get('records', 'vault')).toEqual({ format: 99 })
    expect(wallet.local.get('vault')).toBe(before)
  })

  it('is not replaced by a second set-up, even at the same moment', async () => {
    const wallet = startWallet()
    const results = await Promise.allSettled([wallet.setUp(), wallet.setUp()])
    const made = results.filter(({ status }) => status === 'fulfilled')
    expect(made.map(({ value }) => value.address)).toEqual([wallet.view().account.address])
  })

  it('gains a second phrase and loses nothing', async () => {
    const { wallet, phrase, address } = await setUp()
    const second = newPhrase()
    await wallet.ask('importPhrase', { phrase: second })
    await expect(wallet.ask('importPhrase', { phrase })).rejects.toThrow('already here, as “Main”')
    expect(wallet.view().accounts.map((account) => account.address)).toEqual([
      address,
      mnemonicToAccount(second).address,
    ])
  })
})

describe('the lock', () => {
  it('takes only the password, however its accents were typed', async () => {
    const wallet = startWallet()
    await expect(wallet.ask('setUp', { phrase: newPhrase(), password: 'short' })).rejects.toThrow('8 to 1024')
    await wallet.ask('setUp', { phrase: newPhrase(), password: 'caf\u00e9 au lait' })
    await wallet.ask('lock')
    for (const password of ['', 'cafe au lait']) {
      await expect(wallet.ask('unlock', { password })).rejects.toMatchObject({ code: 'wrong_password' })
    }
    await wallet.ask('unlock', { password: 'cafe\u0301 au lait' })
    expect(wallet.snapshot().phase).toBe('unlocked')
  })

  it('keeps its deadline across a stop and ticks, and moves it only for the user', async () => {
    const { wallet } = await setUp()
    const { lockAt } = wallet.snapshot()
    wallet.stopWorker()
    wallet.passMinutes(10)
    await wallet.ask('tick')
    expect([wallet.snapshot().lockAt, wallet.alarms.get('lock').when]).toEqual([lockAt, lockAt])
    await wallet.ask('touch')
    expect(wallet.snapshot().lockAt).toBeGreaterThanOrEqual(lockAt + 10 * 60_000)
  })

  it.each([16, -5])('closes when the clock has moved %i minutes, with no alarm', async (minutes) => {
    const { wallet } = await setUp()
    wallet.passMinutes(minutes)
    await wallet.ask('touch')
    await expect(wallet.ask('setCurrency', { currency: 'EUR' })).rejects.toMatchObject({ code: 'locked' })
    expect([...wallet.session.keys()]).toEqual(['snapshot'])
    expect(wallet.snapshot()).toEqual({ phase: 'locked', revision: expect.any(Number) })
  })

  it('shows the same new phrase until set-up, and never after', async () => {
    const wallet = startWallet()
    const phrase = await wallet.ask('newPhrase', { words: 24 })
    wallet.stopWorker()
    expect(await wallet.ask('newPhrase', { words: 24 })).toBe(phrase)
    expect(wallet.requests).toEqual([])
    await wallet.setUp({ phrase })
    await expect(wallet.ask('newPhrase', { words: 24 })).rejects.toThrow('already set up')
    expect([...wallet.session.values()].join()).not.toContain(phrase)
  })
})
