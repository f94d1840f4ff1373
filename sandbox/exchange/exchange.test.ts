import { parseEther, parseUnits } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { createSiweMessage } from 'viem/siwe'
import { describe, expect, it } from 'vitest'
import { PATHS } from '../../providers/protocol/basic.ts'
import { DISCOVERY_PATH } from '../../providers/protocol/discovery.ts'
import { FULL_PATHS, pathTo, routesReply } from '../../providers/protocol/full.ts'
import { httpClient, STARTING_BALANCES, signedInUser, transferBody } from '../testing/client.ts'
import { advanceMinutes, expectProblem, sandboxForSuite } from '../testing/suite.ts'

const ETH = 'eip155:31337/slip44:60'
const FOR_100_CAD = parseEther('0.02866012')

const issuedElsewhere = new Map()
const signInMethods = [
  { type: 'password' },
  { type: 'broker', url: 'http://127.0.0.1:1', provider: 'sandbox', flow: 'polling' },
]
const sandbox = sandboxForSuite({ signInMethods, verifyToken: (token) => issuedElsewhere.get(token) })

const ethAt = (address) => sandbox.chain.getBalance({ address })
const poll = (user, { body }) => user.confirm({ requestId: body.requestId, challengeResponse: 'poll' })
const pageAt = async (url, init) => (await fetch(url, init)).text()

it('has a route from each currency to each coin, whose minimum can be sent', async () => {
  const user = await signedInUser(sandbox)
  const { body } = await user.get(FULL_PATHS.routes)
  const usdc = `eip155:31337/erc20:${sandbox.usdcAddress.toLowerCase()}`
  expect(routesReply.parse(body).routes.map((route) => [route.sourceCurrencySymbol, route.asset])).toEqual(
    ['CAD', 'ETH', 'USDC'].flatMap((source) => [ETH, usdc].map((asset) => [source, asset])),
  )
  for (const { sourceCurrencySymbol, destinationCurrencySymbol, minimum } of body.routes) {
    const request = transferBody({ sourceCurrencySymbol, destinationCurrencySymbol, sourceAmount: minimum })
    expect((await user.transfer(request)).body.status).toBe('sent')
  }
})

it('delivers exactly a quoted destination amount', async () => {
  const user = await signedInUser(sandbox)
  const { sourceAmount: _, ...wish } = transferBody({ destinationCurrencySymbol: 'USDC' })
  const asset = `eip155:31337/erc20:${sandbox.usdcAddress.toLowerCase()}`
  const quote = (await user.get(PATHS.estimate, { ...wish, asset, destinationAmount: '50' })).body
  // 50.05 × 1.3668 = 68.41 after the fee, and 69.81 is the least that leaves it.
  expect(quote).toMatchObject({ totalDebit: '69.81', netReceived: '50', expiresInSeconds: '60' })
  await user.transfer({ ...wish, asset, sourceAmount: quote.totalDebit, quoteId: quote.quoteId })
  expect(await sandbox.chain.usdc('balanceOf', wish.destinationAddress)).toBe(parseUnits('50', 6))
  expect((await user.balances()).CAD).toBe('1980.19')
  const tooFine = { ...wish, asset, destinationAmount: '1.0000001' }
  expectProblem(await user.get(PATHS.estimate, tooFine), 422, 'amount_out_of_range')
})

it('lets a user’s quotes have a lifetime of their own', async () => {
  advanceMinutes(0)
  const user = await signedInUser(sandbox, {}, { quoteSeconds: 6 })
  const body = transferBody({ asset: ETH })
  const { quoteId } = (await user.get(PATHS.estimate, body)).body
  advanceMinutes(0.1)
  expectProblem(await user.post(PATHS.transfer, { ...body, quoteId }), 410, 'quote_expired')
})

it.each([
  ['insufficient_funds', () => ({ sourceAmount: '2050.01' })],
  ['insufficient_funds', () => ({ sourceAmount: '1e100' })],
  ['amount_out_of_range', () => ({ sourceAmount: 100.001 })],
  ['amount_out_of_range', () => ({ sourceAmount: 0.07 })],
  ['amount_out_of_range', () => ({ sourceCurrencySymbol: 'ETH', sourceAmount: 0.00002 })],
  ['invalid_address', () => ({ destinationAddress: sandbox.exchange.hotWalletAddress.toLowerCase() })],
  ['unknown_route', () => ({ destinationCurrencySymbol: 'CAD' })],
  ['unknown_route', () => ({ sourceCurrencySymbol: 'constructor' })],
  ['unknown_route', () => ({ accountId: 'crypto' })],
])('refuses with %s before any code is sent (%#)', async (code, changes) => {
  const user = await signedInUser(sandbox)
  expectProblem(await user.get(PATHS.estimate, transferBody(changes())), 422, code)
  expectProblem(await user.post(PATHS.transfer, transferBody(changes())), 422, code)
  expect(await sandbox.exchange.codes(user.username)).toHaveLength(1)
  expect(await user.balances()).toEqual(STARTING_BALANCES)
})

it('reads and bounds a body that does not state its length', async () => {
  async function statusOf(fields) {
    const init = { method: 'POST', body: new Blob([JSON.stringify(fields)]).stream(), duplex: 'half' }
    return (await fetch(`${sandbox.exchangeUrl}${PATHS.login}`, init)).status
  }
  const { username, password } = sandbox
  expect(await statusOf({ username, password })).toBe(200)
  expect(await statusOf({ username, password: 'wrong' })).toBe(401)
  expect(await statusOf({ username, password, note: 'x'.repeat(17_000) })).toBe(413)
})

describe('challenges', () => {
  it('of all four types lead to one payment', async () => {
    const user = await signedInUser(sandbox, {}, { challenges: ['code', 'device', 'page', 'signature'] })
    const account = privateKeyToAccount(generatePrivateKey())
    const device = await user.transfer(transferBody({ destinationAddress: account.address }))
    expect((await poll(user, device)).body).toEqual(device.body)
    await sandbox.exchange.approve(user.username)

    const page = await poll(user, device)
    expect(await pageAt(page.body.url)).toContain(`Send 100 CAD as ETH to ${account.address}`)
    expect(await pageAt(`${page.body.url}/approve`, { method: 'POST' })).toContain('Approved.')

    const { requestId, nonce } = (await poll(user, page)).body
    const { host: domain, origin: uri } = new URL(sandbox.exchangeUrl)
    const message = createSiweMessage({
      domain,
      uri,
      address: account.address,
      chainId: 31337,
      nonce,
      version: '1',
    })
    const challengeResponse = JSON.stringify({ message, signature: await account.signMessage({ message }) })
    expect(await ethAt(account.address)).toBe(0n)
    expect((await user.confirm({ requestId, challengeResponse })).body.status).toBe('sent')
    expect(await ethAt(account.address)).toBe(FOR_100_CAD)
  })

  it('are declined from the inbox, and not approved by the id that the client has', async () => {
    const user = await signedInUser(sandbox, {}, { challenges: ['device'] })
    const device = await user.post(PATHS.transfer, transferBody())
    expectProblem(
      await sandbox.guest.post(`/approvals/${device.body.requestId}/approve`, {}),
      404,
      'not_found',
    )
    const [, path] = /formaction="([^"]+\/decline)"/.exec(await pageAt(sandbox.inboxUrl))
    expect(await pageAt(`${sandbox.exchangeUrl}${path}`, { method: 'POST' })).toContain('Nothing was moved.')
    expectProblem(await poll(user, device), 400, 'challenge_ended')
    await expect(sandbox.exchange.approve(user.username)).rejects.toThrow('Nothing is waiting')
    expect(await user.balances()).toEqual(STARTING_BALANCES)
  })
})

it('holds a user’s transfers until each is cancelled or released', async () => {
  const user = await signedInUser(sandbox, {}, { holdsTransfers: true })
  const body = transferBody()
  const [first, second] = [(await user.transfer(body)).body, (await user.transfer(body)).body]
  expect(first).toMatchObject({ status: 'held', cancellable: true, reason: expect.any(String) })
  expect((await user.balances()).CAD).toBe('1850')
  const cancel = ({ transferId }) => user.post(pathTo(FULL_PATHS.cancel, transferId), {})
  expect((await cancel(first)).body.status).toBe('cancelled')
  expect(await ethAt(body.destinationAddress)).toBe(0n)

  await sandbox.exchange.release(user.username)
  expectProblem(await cancel(second), 409, 'not_cancellable')
  expect(await user.transfers()).toMatchObject([{ state: 'paid' }, { state: 'cancelled' }])
  expect((await user.balances()).CAD).toBe('1950')
  expect(await ethAt(body.destinationAddress)).toBe(FOR_100_CAD)
})

it('takes a token issued elsewhere, for a user that it knows', async () => {
  expect((await sandbox.guest.get(DISCOVERY_PATH)).body.signInMethods).toEqual(signInMethods)
  const { userId, username } = await sandbox.exchange.createUser()
  issuedElsewhere
    .set('known', { userId, canWithdraw: false })
    .set('stranger', { userId: 'x', canWithdraw: true })
  const bearing = (token) => httpClient(sandbox.exchangeUrl, { authorization: `Bearer ${token}` })
  expect((await bearing('known').get(FULL_PATHS.me)).body).toEqual({ userId, username })
  expectProblem(await bearing('known').post(PATHS.transfer, transferBody()), 403, 'insufficient_scope')
  expectProblem(await bearing('stranger').get(PATHS.assets), 401, 'invalid_token')
})

it('credits what reaches a user’s deposit address, once, and to that user alone', async () => {
  const [payer, user] = [await signedInUser(sandbox), await signedInUser(sandbox)]
  const addressOf = async (owner) => (await owner.get(FULL_PATHS.depositAddress, { asset: ETH })).body.address
  const destinationAddress = await addressOf(user)
  expect(await addressOf(user)).toBe(destinationAddress)
  expect(await addressOf(payer)).not.toBe(destinationAddress)
  for (const destinationCurrencySymbol of ['ETH', 'USDC', 'ETH']) {
    await payer.transfer(transferBody({ destinationCurrencySymbol, destinationAddress }))
    await Promise.all([sandbox.exchange.settled(), sandbox.exchange.settled()])
  }
  expect(await user.balances()).toEqual({ CAD: '2050', ETH: '0.55732024', USDC: '321.650321' })
  expect(await payer.balances()).toEqual({ ...STARTING_BALANCES, CAD: '1750' })
  expectProblem(
    await user.get(FULL_PATHS.depositAddress, { asset: 'eip155:1/slip44:60' }),
    422,
    'unknown_route',
  )
})
