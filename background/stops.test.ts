import fc from 'fast-check'
import { parseEther } from 'viem'
import { beforeEach, expect, it, vi } from 'vitest'
import { challenge } from '../providers/testing/minimal-provider.ts'
import { ETH, newAccount } from './chains/evm/testing/chain.ts'
import { atEveryEffect } from './testing/stops.ts'
import { chainForSuite, customerOn, walletOn } from './testing/test-world.ts'

const chain = chainForSuite()

// What a stopped worker had begun fails on its closed database, and says so.
beforeEach(() => void vi.spyOn(console, 'error').mockImplementation(() => undefined))

async function payingCustomer() {
  const customer = await customerOn(chain)
  const { provider, onTransfer } = customer
  provider.cad = 1_000_000
  onTransfer(async ({ body }) =>
    body.requestId ? { transactionHash: await provider.payOut(body) } : challenge('c-1'),
  )
  return customer
}

/** What a user does on finding the window again: the step that it shows. */
async function carryOn({ wallet, review }, id) {
  await wallet.ask('tick')
  if (!wallet.item(id)) {
    const step = await review()
    if (step) await wallet.ask('confirmTransfer', { id, reviewId: step.review.id })
  }
  if (wallet.item(id)?.status === 'challenge') await wallet.ask('answerTransfer', { id, response: '123456' })
}

/** Money moved at most once, and the wallet says "arrived" exactly when it did. */
async function checkTransfer({ wallet, provider, address }, id, before) {
  await wallet.wake()
  const paid = before.cad - provider.cad
  const { status } = wallet.item(id)
  expect([paid, status]).toEqual(paid === 0 ? [0, 'unknown'] : [100, 'arrived'])
  expect((await chain.balance(address)) - before.wei).toBe(paid === 0 ? 0n : parseEther('0.025'))
  await wallet.ask('stopWatching', { id })
  return status
}

const standing = async ({ provider, address }) => ({ cad: provider.cad, wei: await chain.balance(address) })

it('a transfer survives a stop before and after every request and write', async () => {
  const customer = await payingCustomer()
  const outcomes = new Set()
  const stops = await atEveryEffect(
    () => customer.wallet,
    async (planStop, restart) => {
      const [id, before] = [crypto.randomUUID(), await standing(customer)]
      await customer.review()
      planStop()
      await carryOn(customer, id)
      restart()
      await carryOn(customer, id)
      outcomes.add(await checkTransfer(customer, id, before))
    },
  )
  expect(stops).toBeGreaterThan(30)
  expect(outcomes).toEqual(new Set(['arrived', 'unknown']))
}, 300_000)

it('a transfer survives several stops, locks and browser restarts', async () => {
  const customer = await payingCustomer()
  const { wallet } = customer
  const mishap = fc.record({ effects: fc.nat(40), after: fc.constantFrom('stop', 'lock', 'restart') })
  const property = fc.asyncProperty(fc.array(mishap, { minLength: 2, maxLength: 4 }), async (mishaps) => {
    const [id, before] = [crypto.randomUUID(), await standing(customer)]
    for (const { effects, after } of mishaps) {
      wallet.stopAtEffect(effects)
      await carryOn(customer, id)
      wallet.stopWorker()
      if (after === 'lock') await wallet.ask('lock')
      if (after === 'restart') wallet.restartBrowser()
      await wallet.wake()
      if (after !== 'stop') await wallet.unlock()
    }
    await carryOn(customer, id)
    await checkTransfer(customer, id, before)
  })
  await fc.assert(property, { numRuns: 15, endOnFailure: true })
}, 300_000)

it('a send is paid exactly once after a stop before and after every request and write', async () => {
  const { wallet, address } = await walletOn(chain)
  await chain.pay(address, parseEther('10'))
  const stops = await atEveryEffect(
    () => wallet,
    async (planStop, restart) => {
      const [id, recipient] = [crypto.randomUUID(), newAccount().address]
      const review = () =>
        wallet.ask('reviewSend', { assetId: ETH, recipient, amount: '0.01', max: false, decimalComma: false })
      const { id: reviewId } = await review()
      planStop()
      await wallet.ask('confirmSend', { id, reviewId })
      restart()
      await wallet.wake()
      await wallet.ask('confirmSend', { id, reviewId: (await review()).id })
      await chain.mine()
      await wallet.wake()
      expect(wallet.item(id).status).toBe('succeeded')
      expect(await chain.balance(recipient)).toBe(parseEther('0.01'))
    },
  )
  expect(stops).toBeGreaterThan(15)
  expect(Number(await chain.rpc('eth_getTransactionCount', address, 'pending'))).toBe(stops)
}, 300_000)
