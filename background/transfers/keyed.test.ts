import { verifyMessage } from 'viem'
import { parseSiweMessage } from 'viem/siwe'
import { describe, expect, it } from 'vitest'
import { otherCode } from '../../sandbox/testing/client.ts'
import { expectPaidOnce, failNext, isLookUp, isTransfer, lost, rewrite } from '../testing/faults.ts'
import { sandboxForWallets, signedInTo } from '../testing/full-world.ts'
import { signIn } from '../testing/test-world.ts'
import { json } from '../testing/wallet.ts'

const sandbox = sandboxForWallets()

describe('challenges', () => {
  it('count the attempts, and end in a refusal', async () => {
    const { wallet, move, code, cad } = await signedInTo(sandbox)
    const id = await move()
    const { attemptsLeft } = wallet.item(id).prompt
    const guess = async () => wallet.ask('answerTransfer', { id, response: otherCode(await code()) })
    await guess()
    expect(wallet.item(id).prompt).toMatchObject({
      attemptsLeft: attemptsLeft - 1,
      rejection: expect.any(String),
    })
    for (let left = attemptsLeft - 1; left > 0; left -= 1) await guess()
    expect([wallet.item(id).status, await cad()]).toEqual(['refused', '2050'])
  })

  it('of every type are passed in a row', async () => {
    const customer = await signedInTo(sandbox, { challenges: ['device', 'page', 'signature', 'code'] })
    const { wallet, address, user } = customer
    const id = await customer.move()
    expect((await customer.later(id)).prompt).toMatchObject({ type: 'approval' })
    expect(wallet.alarms.has('work')).toBe(true)
    await sandbox.exchange.approve(user.username)
    expect((await customer.later(id)).prompt).toMatchObject({
      type: 'approval',
      url: expect.stringContaining(sandbox.exchangeUrl),
    })
    await sandbox.exchange.approve(user.username)
    const { nonce } = (await customer.later(id)).prompt
    // Back to the exchange's clock, against which the proof's times are checked.
    wallet.passMinutes(-0.9)
    await wallet.ask('answerTransfer', { id, response: 'ignored' })
    const proof = JSON.parse(JSON.parse(wallet.requests.findLast(isTransfer).body).challengeResponse)
    expect(parseSiweMessage(proof.message)).toMatchObject({
      domain: new URL(sandbox.exchangeUrl).host,
      address,
      chainId: 31337,
      nonce,
    })
    expect(await verifyMessage({ address, ...proof })).toBe(true)
    await customer.answer(id)
    await expectPaidOnce(customer, id)
  })

  it('outlive a sign-in, code and all', async () => {
    const customer = await signedInTo(sandbox)
    const id = await customer.move()
    const response = await customer.code()
    await sandbox.exchange.revokeTokens(customer.user.username)
    await customer.wallet.ask('answerTransfer', { id, response })
    expect(customer.wallet.item(id).status).toBe('sign_in')
    await customer.signIn()
    await customer.wallet.ask('answerTransfer', { id, response })
    await expectPaidOnce(customer, id)
  })
})

describe('status and cancel', () => {
  it.each(['code', 'device'])('cancels at a %s challenge, at the provider too', async (type) => {
    const customer = await signedInTo(sandbox, { challenges: [type] })
    const id = await customer.move()
    await customer.wallet.ask('cancelTransfer', { id })
    expect([customer.wallet.item(id).status, await customer.cad()]).toEqual(['cancelled', '2050'])
    expect(customer.wallet.requests.filter(({ url }) => url.endsWith('/cancel'))).toHaveLength(1)
  })

  it('does not call an approval cancelled while the provider cannot be told', async () => {
    const { wallet, move } = await signedInTo(sandbox, { challenges: ['device'] })
    const id = await move()
    failNext(wallet, isLookUp, lost)
    await expect(wallet.ask('cancelTransfer', { id })).rejects.toThrow('gave no answer')
    expect(wallet.item(id).status).toBe('challenge')
  })

  async function held() {
    const customer = await signedInTo(sandbox, { holdsTransfers: true })
    const id = await customer.move()
    await customer.answer(id)
    expect(await customer.later(id)).toMatchObject({ status: 'held', canCancel: true })
    return { customer, id }
  }

  it('follows a held transfer to its arrival', async () => {
    const { customer, id } = await held()
    await sandbox.exchange.release(customer.user.username)
    await expectPaidOnce(customer, id)
  })

  it('cancels a held transfer, and the money is back', async () => {
    const { customer, id } = await held()
    await customer.wallet.ask('cancelTransfer', { id })
    expect(customer.wallet.item(id)).toMatchObject({
      open: false,
      status: expect.stringMatching(/cancelled|refunded/),
    })
    expect([await customer.cad(), await customer.wei()]).toEqual(['2050', 0n])
  })

  it('says so when a cancellation comes too late', async () => {
    const { customer, id } = await held()
    await sandbox.exchange.release(customer.user.username)
    await sandbox.exchange.settled()
    await expect(customer.wallet.ask('cancelTransfer', { id })).rejects.toThrow('cannot be cancelled')
    await expectPaidOnce(customer, id)
  })

  it('follows a held transfer past its key’s retention, and across a disconnect', async () => {
    const { customer, id } = await held()
    const { wallet, connection, user } = customer
    wallet.intercept = ({ url }) => (url.includes('/by-key/') ? json({ code: 'not_found' }, 404) : undefined)
    await wallet.ask('disconnect', { id: connection().id })
    expect(wallet.item(id).status).toBe('unknown')
    await signIn(wallet, { url: sandbox.exchangeUrl }, { username: user.username, password: user.password })
    await wallet.ask('answerSignIn', { response: await customer.code() })
    expect((await customer.later(id)).status).toBe('held')
    await sandbox.exchange.release(user.username)
    await expectPaidOnce(customer, id)
  })

  it('shows a refund', async () => {
    const { customer, id } = await held()
    rewrite(customer.wallet, isLookUp, (record) => ({
      ...record,
      status: 'refunded',
      reason: 'The network is paused.',
    }))
    expect(await customer.later(id)).toMatchObject({ status: 'refunded', detail: 'The network is paused.' })
  })
})

it('revokes the token when the provider is disconnected', async () => {
  const { wallet, connection } = await signedInTo(sandbox)
  const { url, headers } = wallet.requests.findLast((request) => request.url.includes('/assets'))
  expect((await fetch(url, { headers })).status).toBe(200)
  await wallet.ask('disconnect', { id: connection().id })
  expect((await fetch(url, { headers })).status).toBe(401)
})

it('keeps a full provider full when its address is typed again while its discovery fails', async () => {
  const { wallet, connection } = await signedInTo(sandbox)
  const find = () => wallet.ask('findProvider', { url: connection().url })
  failNext(
    wallet,
    ({ url }) => url.includes('/.well-known/offchain-provider'),
    () => json({}, 502),
  )
  await expect(find()).rejects.toThrow()
  expect(await find()).toMatchObject({ deduplicates: true })
})
