import { describe, expect, it } from 'vitest'
import { PATHS } from '../../protocol/basic.ts'
import { FULL_PATHS, quoteReply, routesReply } from '../../protocol/full.ts'
import {
  advanceSeconds,
  exchangesForSuite,
  expectProblem,
  freshAddress,
  ON_BASE,
  ON_MAINNET,
  ON_STELLAR,
  route,
  transferBody,
} from '../testing/exchange.ts'

const start = exchangesForSuite()

describe('a basic client', () => {
  it('gets number literals with every digit, and only its own assets', async () => {
    const user = await (await start()).newUser('1000.000000000000000001')
    expect((await user.get(PATHS.assets, { userId: user.userId })).text).toBe(
      '{"assets":[{"accountId":"main","currencySymbol":"USD","amount":1000.000000000000000001}]}',
    )
    expect((await user.get(PATHS.estimate, transferBody())).text).toBe(
      '{"sourceAmount":100,"destinationAmount":99,"exchangeRate":1,"networkFee":1}',
    )
    expectProblem(await user.get(PATHS.assets, { userId: user.userId, user_id: 'other' }), 'declined')
  })

  it('pays on the first route that matches, and is told its chain as a number', async () => {
    const user = await (await start()).newUser()
    expect(JSON.parse((await user.send(transferBody())).text)).toMatchObject({
      chainId: 1,
      asset: ON_MAINNET,
    })
    const elsewhere = transferBody({ asset: ON_STELLAR, destinationAddress: 'GABC', destinationTag: 7 })
    expect((await user.send(elsewhere)).body.chainId).toBe('stellar:pubnet')
  })
})

describe('routes', () => {
  it('are served with amounts as strings', async () => {
    const { body, text } = await (await (await start()).newUser()).get(FULL_PATHS.routes)
    expect(routesReply.parse(body).routes).toHaveLength(3)
    expect(JSON.parse(text).routes[0]).toEqual(route({ tag: 'none' }))
  })

  it.each([
    ['amount_out_of_range', { sourceAmount: '4.99' }],
    ['amount_out_of_range', { sourceAmount: '5000.01' }],
    ['amount_out_of_range', { sourceAmount: '10.001' }],
    ['insufficient_funds', { sourceAmount: '1000.01' }],
    ['invalid_request', { sourceAmount: -1 }],
    ['invalid_request', { sourceAmount: '1,000' }],
    ['invalid_request', { sourceAmount: `${'9'.repeat(190)}e99` }],
    ['invalid_request', { accountId: 'a\0' }],
    ['invalid_address', { destinationAddress: '0x123abc' }],
    ['invalid_address', { destinationAddress: '0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAeD' }],
    ['invalid_address', { destinationAddress: '5aaeb6053f3e94c9b9a09f33669435e7ef1beaed' }],
    ['invalid_address', { destinationAddress: `0x${'0'.repeat(40)}` }],
    ['invalid_address', { destinationTag: '7' }],
    ['invalid_address', { asset: ON_STELLAR }],
    ['unknown_route', { asset: 'eip155:10/slip44:60' }],
    ['unknown_route', { destinationCurrencySymbol: 'ETH' }],
    ['unknown_route', { accountId: 'savings' }],
  ])('give %s for %j, before any code is sent', async (code, changes) => {
    const { sent, newUser } = await start({ asks: { transfer: ['code'] } })
    const user = await newUser()
    expectProblem(await user.get(PATHS.estimate, transferBody(changes)), code)
    expectProblem(await user.send(transferBody(changes)), code)
    expect(sent).toEqual([])
  })

  it('pay only allowed addresses, even with a quote from before the list changed', async () => {
    const body = transferBody({ asset: ON_MAINNET })
    const allowedAddresses = [body.destinationAddress.toLowerCase()]
    const user = await (await start({ routes: () => [route({ allowedAddresses })] })).newUser()
    expectProblem(await user.send(transferBody()), 'address_not_allowed')
    const { quoteId } = await user.quote(body)
    expect((await user.send(body)).body.status).toBe('sent')
    allowedAddresses.pop()
    expectProblem(await user.send({ ...body, quoteId }), 'address_not_allowed')
  })
})

describe('a quote', () => {
  it('is by source or by destination amount, in decimal strings', async () => {
    const user = await (await start({ quoteSeconds: 30 })).newUser()
    const { sourceAmount, ...wish } = transferBody({ asset: ON_BASE })
    for (const amount of [{ sourceAmount }, { destinationAmount: '99.0' }]) {
      const { body, text } = await user.get(PATHS.estimate, { ...wish, ...amount })
      expect(quoteReply.parse(body).asset).toBe(ON_BASE)
      expect(JSON.parse(text)).toMatchObject({
        totalDebit: '100',
        netReceived: '99',
        expiresInSeconds: 30,
        fees: [{ kind: 'network', amount: '1', currencySymbol: 'USDC' }],
      })
    }
    expectProblem(await user.get(PATHS.estimate, wish), 'invalid_request')
    expectProblem(
      await user.get(PATHS.estimate, { ...wish, sourceAmount, destinationAmount: 1 }),
      'invalid_request',
    )
    expectProblem(await user.get(PATHS.estimate, { ...wish, destinationAmount: 3 }), 'amount_out_of_range')
  })

  it('is bound to its user and its fields, and is used once', async () => {
    const { newUser } = await start()
    const [user, other] = [await newUser(), await newUser()]
    const body = transferBody({ asset: ON_STELLAR, destinationAddress: 'GABC', destinationTag: '7' })
    const quoted = { ...body, quoteId: (await user.quote(body)).quoteId }
    expectProblem(await other.send(quoted), 'quote_expired')
    for (const change of [
      { accountId: 'savings' },
      { sourceAmount: 101 },
      { asset: ON_BASE },
      { destinationAddress: 'gabc' },
      { destinationAddress: freshAddress() },
      { destinationTag: '8' },
      { destinationTag: undefined },
    ]) {
      expectProblem(await user.send({ ...quoted, ...change }), 'quote_mismatch')
    }
    expect((await user.send(quoted)).body.status).toBe('sent')
    expectProblem(await user.send(quoted), 'quote_used')
    expect(await user.debits()).toBe(1)
  })

  it('must be good when the transfer arrives, and then holds its price through the challenge', async () => {
    advanceSeconds(0)
    let destinationAmount = '99'
    const { newUser, answerTo } = await start({
      asks: { transfer: ['code'] },
      price: ({ sourceAmount }) => ({ sourceAmount, destinationAmount, quoteSeconds: 10 }),
    })
    const user = await newUser()
    const body = transferBody({ asset: ON_BASE })
    const [early, late] = [await user.quote(body), await user.quote(body)]
    destinationAmount = '50'
    advanceSeconds(9)
    const challenge = await user.send({ ...body, quoteId: early.quoteId })
    advanceSeconds(1)
    expectProblem(await user.send({ ...body, quoteId: late.quoteId }), 'quote_expired')
    expect((await user.send(answerTo(challenge))).body).toMatchObject({
      status: 'sent',
      destinationAmount: '99',
    })
  })
})

it('challenges a read and an estimate, and takes each answer at its own path only', async () => {
  const { newUser, answerTo } = await start({ asks: { read: ['code'], estimate: ['code'] } })
  const [user, other] = [await newUser(), await newUser()]
  const read = answerTo(await user.get(PATHS.assets))
  const estimate = answerTo(await user.get(PATHS.estimate, transferBody({ asset: ON_BASE })))
  expectProblem(await user.post(PATHS.assets, {}), 'invalid_request')
  expectProblem(await user.post(PATHS.assets, estimate), 'challenge_ended')
  expectProblem(await user.post(PATHS.login, read), 'challenge_ended')
  expectProblem(await other.post(PATHS.assets, read), 'challenge_ended')
  expectProblem(await user.post(PATHS.estimate, { ...estimate, sourceAmount: 7 }), 'invalid_request')
  expect((await user.post(PATHS.estimate, estimate)).body).toMatchObject({
    totalDebit: '100',
    asset: ON_BASE,
  })
  const { body } = await user.post(PATHS.assets, read)
  expect(body.assets).toMatchObject([{ amount: '1000' }])
  expect((await user.post(PATHS.assets, read)).body).toEqual(body)
  advanceSeconds(600)
  expectProblem(await user.post(PATHS.assets, read), 'challenge_ended')
})

it('gives a deposit address where the exchange has one', async () => {
  const depositAddress = ({ userId, asset }) =>
    asset === ON_STELLAR ? { address: 'GABC', tag: userId } : undefined
  const user = await (await start({ depositAddress })).newUser()
  const ask = (asset) => user.get(FULL_PATHS.depositAddress, { asset })
  expect((await ask(ON_STELLAR)).body).toEqual({ asset: ON_STELLAR, address: 'GABC', tag: user.userId })
  expectProblem(await ask(ON_BASE), 'unknown_route')
  expectProblem(await ask('USDC'), 'invalid_request')
})
