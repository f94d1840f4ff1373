import { parseEther } from 'viem'
import { describe, expect, it } from 'vitest'
import { compare, decimal } from '../../src/core/decimal.ts'
import { EXCHANGES, keyHolderAt, lineOf, PURCHASE, WITHDRAWAL } from '../testing/exchange-world.ts'
import { lost } from '../testing/faults.ts'
import { sandboxForWallets } from '../testing/full-world.ts'

const sandbox = sandboxForWallets()

const DOLLARS = { available: { USD: '5000' } }

const spent = ({ customer }) => 5000 - Number(customer.balance('USD'))
const fills = ({ customer }) => customer.purchases.filter(({ bought }) => bought.units > 0n).length

async function finish(user, id) {
  const { rest } = user.wallet.item(id).orders
  const review = await user.review(rest)
  expect(review.warnings.join()).not.toContain('not settled')
  await user.wallet.ask('finishTransfer', { id, reviewId: review.id })
  return review
}

describe.each(EXCHANGES)('%s', (exchange) => {
  it('buys and withdraws as one transfer, for no more than the review said', async () => {
    const user = await keyHolderAt(sandbox, exchange, DOLLARS)
    const review = await user.review('0.5', 'USD', 'ETH', 'destination')
    user.books.priceFactor = '1.004'
    const item = await user.later(await user.confirm(review))
    expect(item).toMatchObject({ status: 'arrived', received: '0.5' })
    expect(await user.wei()).toBe(parseEther('0.5'))
    expect(spent(user)).toBeCloseTo(Number(item.orders.fill.cost), 3)
    expect(compare(decimal(item.orders.fill.cost), decimal(review.pay.amount))).toBe(-1)
    expect(spent(user)).toBeGreaterThan(1255)
  })

  it('turns dollars into USDC within the amount that was typed', async () => {
    const user = await keyHolderAt(sandbox, exchange, DOLLARS)
    const review = await user.review('200', 'USD', 'USDC')
    expect(await user.later(await user.confirm(review))).toMatchObject({
      status: 'arrived',
      received: review.receive.amount,
    })
    expect(spent(user)).toBeLessThanOrEqual(200)
    expect(Number(review.receive.amount)).toBeGreaterThan(190)
  })

  it('buys nothing once the price has passed its bound', async () => {
    const user = await keyHolderAt(sandbox, exchange, DOLLARS)
    const review = await user.review('1000', 'USD', 'ETH')
    user.books.priceFactor = '1.02'
    expect((await user.later(await user.confirm(review))).status).toBe('refused')
    expect([user.customer.balance('USD'), user.sent(WITHDRAWAL)]).toEqual(['5000', 0])
  })

  it('buys once when the order’s reply is lost', async () => {
    const user = await keyHolderAt(sandbox, exchange, DOLLARS)
    user.standIn.failNext(PURCHASE, 'lose-reply')
    expect((await user.later(await user.move('1000', 'USD', 'ETH'))).status).toBe('arrived')
    expect([user.sent(PURCHASE), fills(user), user.customer.withdrawals.length]).toEqual([1, 1, 1])
  })

  it('never repeats a lost order', async () => {
    const user = await keyHolderAt(sandbox, exchange, DOLLARS)
    user.standIn.failNext(PURCHASE, 'lose-request')
    const id = await user.move('1000', 'USD', 'ETH')
    expect((await user.later(id)).status).toBe('finding')
    for (let look = 0; look < 9; look += 1) await user.pass(1)
    expect([user.wallet.item(id).status, user.sent(PURCHASE), spent(user)]).toEqual(['refused', 1, 0])
  })

  it('says what the user holds when the withdrawal fails, and finishes without buying again', async () => {
    const user = await keyHolderAt(sandbox, exchange, DOLLARS)
    user.books.withdrawals = 'refuse'
    const id = await user.move('0.5', 'USD', 'ETH', 'destination')
    const item = await user.later(id)
    expect(item).toMatchObject({
      status: 'stranded',
      open: true,
      orders: { fill: { bought: user.customer.balance('ETH') } },
    })
    user.books.withdrawals = 'pay'
    user.wallet.restartBrowser()
    await user.wallet.unlock()
    const review = await finish(user, id)
    await user.wallet.ask('finishTransfer', { id, reviewId: review.id })
    expect(await user.later(id)).toMatchObject({ status: 'arrived', received: '0.5' })
    expect([fills(user), user.customer.withdrawals.length, user.wallet.view().activity.length]).toEqual([
      1, 1, 1,
    ])
  })

  it('buys and withdraws at most once when the worker stops around either request', async () => {
    const user = await keyHolderAt(sandbox, exchange, { available: { USD: '100000' } })
    const { wallet, customer } = user
    const endings = new Set()
    const stops = [PURCHASE, WITHDRAWAL].flatMap((watched) =>
      ['before', 0, 1, 2].map((effects) => [watched, effects]),
    )
    for (const [watched, effects] of stops) {
      const before = [fills(user), customer.withdrawals.length, await user.wei()]
      const review = await user.review('0.1', 'USD', 'ETH', 'destination')
      let hasStopped = false
      wallet.intercept = (request) => {
        if (hasStopped || !watched.test(lineOf(request))) return undefined
        hasStopped = true
        if (effects !== 'before') return void wallet.stopAtEffect(effects)
        wallet.stopWorker()
        return lost()
      }
      const id = await user.confirm(review)
      await user.pass(0.1)
      wallet.stopWorker()
      await user.later(id)
      for (let look = 0; look < 5 && wallet.item(id).open; look += 1) await user.pass(2)
      const { status } = await user.later(id)
      endings.add(status)
      const moved = [
        fills(user) - before[0],
        customer.withdrawals.length - before[1],
        (await user.wei()) - before[2],
      ]
      const expected = { arrived: [1, 1, parseEther('0.1')], stranded: [1, 0, 0n], refused: [0, 0, 0n] }
      expect(moved, `${status} at effect ${effects}`).toEqual(expected[status])
      if (status === 'stranded') await wallet.ask('cancelTransfer', { id })
    }
    expect([...endings]).toEqual(expect.arrayContaining(['arrived', 'refused']))
  })
})

it('lets the user leave bought coin at the exchange, and takes no other review to finish it', async () => {
  const user = await keyHolderAt(sandbox, 'kraken')
  user.books.withdrawals = 'refuse'
  const id = await user.move('100', 'USD', 'ETH')
  await user.later(id)
  const other = await user.review('100', 'USDC', 'USDC')
  await expect(user.wallet.ask('finishTransfer', { id, reviewId: other.id })).rejects.toThrow(
    'not for the coin',
  )
  await user.wallet.ask('cancelTransfer', { id })
  expect(user.wallet.item(id)).toMatchObject({ status: 'kept', open: false })
})

it('lets the user give up on a purchase whose outcome cannot be read', async () => {
  const user = await keyHolderAt(sandbox, 'kraken')
  user.wallet.intercept = ({ url }) => (url.endsWith('Orders') ? lost() : undefined)
  const id = await user.move('100', 'USD', 'ETH')
  expect(user.wallet.item(id).status).toBe('buying')
  await user.pass(11)
  expect(user.wallet.item(id).status).toBe('unknown')
  await user.wallet.ask('stopWatching', { id })
  expect((await user.later(await user.move('0.5'))).status).toBe('arrived')
})

it('stays within the 15 calls that Kraken allows at once, from the review to the withdrawal', async () => {
  const user = await keyHolderAt(sandbox, 'kraken', DOLLARS)
  user.wallet.requests.length = 0
  await user.move('100', 'USD', 'ETH')
  expect(user.sent(WITHDRAWAL)).toBe(1)
  expect(user.sent(/private\/(?!AddOrder)/)).toBeLessThanOrEqual(12)
})

it('does not offer to buy with a key that may not trade', async () => {
  const user = await keyHolderAt(sandbox, 'kraken', {}, { trade: false })
  await expect(user.review('100', 'USD', 'ETH')).rejects.toThrow('may not trade')
})
