import { expect, it } from 'vitest'
import { binance } from '../../sandbox/stand-ins/binance/index.ts'
import { coinbase } from '../../sandbox/stand-ins/coinbase/index.ts'
import { kraken } from '../../sandbox/stand-ins/kraken/index.ts'
import { decimal } from '../../src/core/decimal.ts'
import { recorder } from '../testing/fuzz.ts'
import { createConnector as toBinance } from './binance/index.ts'
import { createConnector as toCcxt } from './ccxt/index.ts'
import { createConnector as toCoinbase } from './coinbase/index.ts'
import { trialSession } from './connector.ts'
import { readAssets } from './kraken/assets.ts'
import { history, readPage } from './kraken/history.ts'
import { createConnector as toKraken } from './kraken/index.ts'
import { id } from './replies.ts'
import { benchFor, ETH } from './testing/bench.ts'
import { isolateHere } from './testing/ccxt.ts'

const start = benchFor()
let replays = 0

it.each([
  ['Coinbase', coinbase, toCoinbase],
  ['Kraken', kraken, toKraken],
  ['Binance', binance, toBinance],
])('reads any damaged reply of %s soundly, or refuses it', async (_name, imitation, createConnector) => {
  const { standIn, customer, fields, address, environment } = await start({}, {}, imitation, createConnector)
  customer.savedAddresses.push({ address, isVerified: true })
  const { record, fuzz } = recorder(environment.http)
  let credentials
  const call = (name, run) =>
    record(name, (http, isReplay) => {
      // Answers are remembered by base URL, so each replay has its own. Nothing is sent there.
      const url = isReplay ? `http://replay-${replays++}.invalid` : standIn.url
      return run(createConnector({ url }, { ...environment, http }), trialSession(credentials))
    })

  credentials = (await call('signIn', (it) => it.signIn({ fields }))).value.credentials
  const holdings = (await call('holdings', (it, session) => it.holdings(session))).value
  await call('routes', (it, session) => it.routes(session))
  const { accountId } = holdings.find(({ symbol, amount }) => symbol === 'USD' && amount.units)
  const wish = { accountId, sourceSymbol: 'USD', destinationSymbol: 'ETH', asset: ETH, side: 'source' }
  const request = { ...wish, destinationAddress: address, amount: decimal('200') }
  const { orders } = (await call('quote', (it, session) => it.quote(session, request))).value
  let found
  for (const [leg, order] of Object.entries(orders)) {
    const marks = await call(`prepare ${leg}`, (it, session) => it.legs[leg].prepare(session, order))
    const attempt = { key: crypto.randomUUID(), marks }
    await call(`send ${leg}`, (it, session) => it.legs[leg].send(session, order, attempt))
    await standIn.books.settled()
    found = await call(`find ${leg}`, (it, session) => it.legs[leg].find(session, order, attempt))
    const known = { ...attempt, providerId: found.providerId }
    await call(`follow ${leg}`, (it, session) => it.legs[leg].find(session, order, known))
  }
  const place = (await call('depositAddress', (it, session) => it.depositAddress(session, ETH))).value
  const deposit = { asset: ETH, address: place.address, hash: `0x${'1'.repeat(64)}`, sentAt: Date.now() }
  await call('credit', (it, session) => it.credit(session, deposit))
  await fuzz(80)
})

const OKX_BALANCES = JSON.stringify({
  code: '0',
  data: [{ uTime: '1', details: [{ ccy: 'ETH', eq: '3', availEq: '2', availBal: '2', frozenBal: '1' }] }],
})
const OKX_FUNDING = JSON.stringify({
  code: '0',
  data: [{ ccy: 'BTC', bal: '3', availBal: '2', frozenBal: '1' }],
})
const KEY = { credentials: { apiKey: 'key-of-okx', secret: 'secret-of-okx', password: 'phrase-of-okx' } }
const okx = (environment) => toCcxt({ url: 'http://127.0.0.1:1', exchange: 'okx' }, environment)
const replyOf = (text) => ({ status: 200, headers: new Headers(), text })

it('reads any damaged reply through ccxt soundly, or refuses it', async () => {
  const { record, fuzz } = recorder(async ({ url }) =>
    replyOf(/asset/.test(url) ? OKX_FUNDING : OKX_BALANCES),
  )
  const { value } = await record('holdings', (http) => okx({ http, isolate: isolateHere }).holdings(KEY))
  expect(value.map(({ symbol }) => symbol)).toEqual(['ETH', 'BTC'])
  await fuzz(20)
})

it('makes no negative amount of ccxt’s figures that do not add up', async () => {
  const rows = [
    { symbol: 'ETH', used: '5', total: '3' },
    { symbol: 'BTC', free: '5', total: '3' },
  ]
  const { value } = await okx({ isolate: async () => ({ accounts: [rows] }) }).holdings(KEY)
  expect(value).toMatchObject([
    { amount: undefined, held: decimal('5') },
    { amount: decimal('5'), held: undefined },
  ])
})

it('lets ccxt make twelve requests, to its exchange alone, and give 10,000 rows', async () => {
  const sent = []
  const http = async ({ url }) => replyOf(`${sent.push(url)}`)
  const read = (isolate) => okx({ http, isolate }).holdings(KEY)
  const asking = (url) => async (_job, relay) => {
    for (let count = 0; count < 13; count++) await relay({ url })
  }
  await expect(read(asking('https://other.invalid/'))).rejects.toMatchObject({ code: 'refused' })
  expect(sent).toEqual([])
  await expect(read(asking('https://www.okx.com/a'))).rejects.toMatchObject({ code: 'refused' })
  expect(sent).toEqual(Array(12).fill('http://127.0.0.1:1/a'))
  const accounts = [Array(10_001).fill({ symbol: 'ETH' })]
  await expect(read(async () => ({ accounts }))).rejects.toMatchObject({ code: 'bad_reply' })
})

it('takes no number of decimal places that would take long to work with', () => {
  const assets = (decimals) => ({ XETH: { altname: 'ETH', decimals } })
  expect(() => readAssets(assets('100'))).not.toThrow()
  expect(() => readAssets(assets('101'))).toThrow('cannot read')
})

it.each(['a\r\nb', 'a\u202Eb', '\ud800'])(
  'takes no id like %j, since ids are shown and put in URLs',
  (text) => {
    expect(id.safeParse(text).success).toBe(false)
  },
)

it('reads eight pages of Kraken’s history, and takes no cursor that it could not send back', async () => {
  let pages = 0
  const api = { private: async () => ({ withdrawals: [], next_cursor: `${++pages}` }) }
  const { isWhole } = await history(api, {}, 'WithdrawStatus', { asset: 'XETH', since: 0 })
  expect([pages, isWhole]).toEqual([8, false])
  expect(() => readPage({ withdrawals: [], next_cursor: '\ud800' })).toThrow('cannot read')
})
