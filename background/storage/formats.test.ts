import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { openDB } from 'idb'
import { parseEther, toHex } from 'viem'
import { privateKeyToAddress } from 'viem/accounts'
import { describe, expect, it } from 'vitest'
import { GangwayError } from '../../src/core/errors.ts'
import { http } from '../../src/net/http.ts'
import { openFamilyPage, openPage } from '../testing/page.ts'
import { chainForSuite, providerOn } from '../testing/test-world.ts'
import { PASSWORD, startWallet, withHistory } from '../testing/wallet.ts'
import { DATABASE_NAME } from './database.ts'
import { MIGRATIONS } from './migrations.ts'
import { storesOf } from './testing/stored.ts'

withHistory()

const chain = chainForSuite()

const fileOf = (version) => new URL(`fixtures/${version}.json`, import.meta.url)

const encode = (_key, value) => {
  if (typeof value === 'bigint') return { $bigint: `${value}` }
  return value instanceof Map ? { $map: [...value] } : value
}
const decode = (_key, value) =>
  value?.$bigint ? BigInt(value.$bigint) : value?.$map ? new Map(value.$map) : value

/** What the user must find again. */
const essentials = ({ accounts, currency, connections, assets, activity }) => ({
  accounts: accounts.map(({ id, name, address }) => ({ id, name, address })),
  currency,
  connections: connections.map(({ name, signedIn, holdings }) => [
    name,
    signedIn,
    holdings.map(({ amount }) => amount),
  ]),
  assets: assets.map(({ symbol, amount }) => [symbol, amount]),
  activity: activity.map(({ id, status, source, amount }) => [id, status, (source ?? amount).amount]),
})

const historyOf = async (wallet) => ({
  rows: (await wallet.ask('readTimeline')).items.flatMap(({ row }) =>
    row ? [[row.name, row.changes[0].amount]] : [],
  ),
  books: (await wallet.ask('readReconciliation')).map(({ state, checks }) => [state, checks[0].live]),
})

const detailsOf = async (wallet) => {
  const { accounts, contacts, sites, activity } = wallet.view()
  const orders = activity.flatMap(({ orders }) => orders?.fill ?? [])
  // The last point moves with each look.
  const chart = (await wallet.ask('portfolioChart')).slice(0, -1)
  return JSON.parse(JSON.stringify({ accounts, contacts, sites, orders, chart }))
}

const VERSION = MIGRATIONS.length

async function record() {
  const { wallet, scene } = await (await import('./testing/recording.ts')).wellUsedWallet()
  const [history, details] = [await historyOf(wallet), await detailsOf(wallet)]
  const fixture = {
    shows: essentials(wallet.view()),
    history,
    details,
    scene,
    local: [...wallet.local],
    stores: await storesOf(wallet),
  }
  writeFileSync(fileOf(VERSION), `${JSON.stringify(fixture, encode, 1)}\n`)
}

const gone = () => Promise.reject(new GangwayError('unreachable', 'The servers of the fixture are gone.'))

/** Unlocked, a minute after it was recorded. */
async function opened(version) {
  // Only the present format can be recorded, and a fixture is never recorded twice.
  if (process.env.RECORD_FORMAT && version === VERSION && !existsSync(fileOf(version))) await record()
  const { local, stores, ...fixture } = JSON.parse(readFileSync(fileOf(version), 'utf8'), decode)
  const wallet = Object.assign(startWallet(), { intercept: gone })
  const at = fixture.scene?.at ?? Math.max(...stores.sends.map(([, { changedAt }]) => changedAt))
  wallet.passMinutes((at - Date.now()) / 60_000 + 1)
  const database = await openDB(DATABASE_NAME, version, {
    async upgrade(opened, _from, _to, transaction) {
      for (const migrate of MIGRATIONS.slice(0, version)) await migrate(opened, transaction)
    },
  })
  for (const [name, rows] of Object.entries(stores)) {
    const hasOwnKeys = database.transaction(name).store.keyPath !== null
    for (const [key, value] of rows) await database.put(name, value, hasOwnKeys ? undefined : key)
  }
  database.close()
  for (const [key, value] of local) wallet.local.set(key, value)
  await wallet.unlock()
  return { wallet, ...fixture }
}

it('opens what format 1 stored', async () => {
  const { wallet, shows } = await opened(1)
  expect(essentials(wallet.view())).toEqual(shows)
  expect(shows.activity.map(([, status]) => status)).toEqual(['pending', 'challenge', 'arrived'])
})

describe.each(MIGRATIONS.map((_migration, index) => index + 1).slice(1))(
  'what format %i stored',
  (version) => {
    it('opens whole', async () => {
      const { wallet, shows, history, details } = await opened(version)
      expect([essentials(wallet.view()), await historyOf(wallet), await detailsOf(wallet)]).toEqual([
        shows,
        history,
        details,
      ])
      expect(shows.activity.map(([, status]) => status).sort()).toEqual([
        'arrived',
        'challenge',
        'signed',
        'stranded',
        'succeeded',
      ])
      for (const [kind, items] of Object.entries({ ...history, ...details }))
        expect(items, kind).not.toEqual([])

      const [main, second, imported] = details.accounts
      const reveal = ({ id }, kind) => wallet.ask('revealSecret', { id, kind, password: PASSWORD })
      expect((await reveal(second, 'phrase')).passphrase).toBe('extra')
      expect(privateKeyToAddress(`0x${(await reveal(imported, 'key')).secret}`)).toBe(main.address)
      const { secret: phrase } = await reveal(main, 'phrase')
      expect((await wallet.ask('checkRecovery', { phrase })).accounts).toEqual([
        { name: 'Main', address: main.address },
      ])
      expect(await openPage(wallet).request('eth_accounts')).toEqual([main.address.toLowerCase()])
      expect(Object.values(main.addresses)).toContain(
        (await openFamilyPage(wallet, 'nuls').request('state')).account.address,
      )

      await wallet.ask('leaveTestMode')
      expect(wallet.view().networks.filter(({ added }) => added)).toMatchObject([
        { name: 'Quay', enabled: true },
      ])
      expect((await wallet.ask('listTokens')).map(({ symbol }) => symbol)).toContain('BUOY')
      expect(wallet.requests.some(({ headers }) => headers?.authorization?.startsWith('Basic '))).toBe(true)
    })

    it('carries on with its open send and its open transfer', async () => {
      const { wallet, scene } = await opened(version)
      const { address } = wallet.view().account
      const provider = await providerOn(chain)
      await chain.rpc('anvil_setBalance', address, toHex(parseEther('0.5')))
      await chain.mine(scene.height)
      await chain.rpc('anvil_setNextBlockBaseFeePerGas', '0x1')
      await chain.mine()
      const standIns = { [new URL(scene.rpcUrl).origin]: chain.rpcUrl, [scene.providerUrl]: provider.url }
      wallet.intercept = (request) => {
        const { origin } = new URL(request.url)
        return standIns[origin]
          ? http({ ...request, url: request.url.replace(origin, standIns[origin]) })
          : gone()
      }
      await wallet.wake()
      await wallet.ask('answerTransfer', { id: 'open transfer', response: '123456' })
      await chain.mine()
      wallet.passMinutes(1)
      await wallet.wake()
      expect([wallet.item('open send').status, wallet.item('open transfer').status]).toEqual([
        'succeeded',
        'arrived',
      ])
      expect([await chain.balance(scene.payee), provider.cad]).toEqual([parseEther('0.01'), 400])
    })
  },
)
