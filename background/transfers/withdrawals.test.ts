import { parseEther, parseUnits } from 'viem'
import { describe, expect, it } from 'vitest'
import { decimal } from '../../src/core/decimal.ts'
import { EXCHANGES, keyHolderAt, lineOf, WITHDRAWAL } from '../testing/exchange-world.ts'
import { failNext, lost } from '../testing/faults.ts'
import { sandboxForWallets } from '../testing/full-world.ts'
import { json } from '../testing/wallet.ts'

const sandbox = sandboxForWallets()

const isWithdrawal = (request) => WITHDRAWAL.test(lineOf(request))

describe.each(EXCHANGES)('%s', (exchange) => {
  it('pays exactly what the review said, with the fee shown as it is charged', async () => {
    const user = await keyHolderAt(sandbox, exchange)
    const review = await user.review('100', 'USDC', 'USDC')
    const fee = parseUnits(user.books.fees.ethereum.USDC, 6)
    const isAdded = exchange === 'coinbase'
    expect(review.orders.isFeeAdded).toBe(isAdded)
    expect(review.gasWarning).toContain('You have no ETH on Local chain')
    expect(parseUnits(review.receive.amount, 6)).toBe(100_000_000n - (isAdded ? 0n : fee))
    const item = await user.later(await user.confirm(review))
    expect(item).toMatchObject({ status: 'arrived', received: review.receive.amount })
    expect(item.transaction.hash).toBe(user.customer.withdrawals[0].hash)
    expect(await user.usdc()).toBe(parseUnits(review.receive.amount, 6))
    expect(parseUnits(user.customer.balance('USDC'), 6)).toBe(700_000_000n - (isAdded ? fee : 0n))
  })

  it.each(['lose-reply', 502])('ends in exactly one withdrawal after the fault %s', async (fault) => {
    const user = await keyHolderAt(sandbox, exchange)
    user.standIn.failNext(WITHDRAWAL, fault)
    const id = await user.move('0.5', 'ETH', 'ETH', 'destination')
    expect(await user.later(id)).toMatchObject({ status: 'arrived', received: '0.5' })
    expect([user.sent(WITHDRAWAL), user.customer.withdrawals.length]).toEqual([1, 1])
    expect(await user.wei()).toBe(parseEther('0.5'))
  })

  it('stays in doubt while history cannot be read, and blocks a second try meanwhile', async () => {
    const user = await keyHolderAt(sandbox, exchange)
    const [first, second] = [await user.review('0.5'), await user.review('0.4')]
    let isDown = false
    user.wallet.intercept = (request, forward) => {
      if (!request.url.startsWith(user.standIn.url)) return undefined
      if (isDown) return lost()
      isDown = isWithdrawal(request)
      return isDown ? forward().then(lost) : undefined
    }
    const id = await user.confirm(first)
    expect(user.wallet.item(await user.confirm(second))).toMatchObject({
      status: 'refused',
      detail: expect.stringContaining('still being checked'),
    })
    await user.pass(11)
    expect(await user.later(id)).toMatchObject({ status: 'finding', open: true })
    user.wallet.intercept = () => undefined
    expect((await user.later(id)).status).toBe('arrived')
    expect(user.sent(WITHDRAWAL)).toBe(1)
  })

  it('does not believe a refusal that answers the browser’s own repeat', async () => {
    const user = await keyHolderAt(sandbox, exchange)
    failNext(user.wallet, isWithdrawal, (forward) => forward().then(forward))
    const id = await user.move('1')
    expect(await user.later(id)).toMatchObject({ status: 'arrived', isChargedTwice: false })
    expect(user.customer.withdrawals).toHaveLength(1)
  })

  it('says that nothing moved after a refusal, and that it is back after a failure', async () => {
    const user = await keyHolderAt(sandbox, exchange)
    user.books.withdrawals = 'refuse'
    expect(user.wallet.item(await user.move('0.5')).status).toBe('refused')
    user.books.withdrawals = 'fail'
    expect((await user.later(await user.move('0.5'))).status).toBe('refunded')
    expect([user.customer.balance('ETH'), await user.wei()]).toEqual(['1.5', 0n])
  })

  it('follows a withdrawal that the exchange holds, with a clock that is minutes off', async () => {
    const user = await keyHolderAt(sandbox, exchange)
    Object.assign(user.books, { withdrawals: 'hold', clockAheadMs: -7 * 60_000 })
    const id = await user.move('0.5')
    expect((await user.later(id)).status).toBe('held')
    await user.books.release(user.customer)
    expect((await user.later(id)).status).toBe('arrived')
  })
})

describe.each(['kraken', 'binance'])('%s, which does not deduplicate', (exchange) => {
  it('never resends a lost request, and calls it off only after ten minutes of history without it', async () => {
    const user = await keyHolderAt(sandbox, exchange)
    user.standIn.failNext(WITHDRAWAL, 'lose-request')
    const id = await user.move('0.5')
    expect((await user.later(id)).status).toBe('finding')
    for (let look = 0; look < 6; look += 1) await user.pass(1)
    expect(user.wallet.item(id).status).toBe('finding')
    await user.pass(3)
    expect(user.wallet.item(id)).toMatchObject({
      status: 'refused',
      detail: expect.stringContaining('not carried out'),
    })
    expect([user.sent(WITHDRAWAL), user.customer.withdrawals.length]).toEqual([1, 0])
  })

  it('does not call it off because the clock has jumped forward', async () => {
    const user = await keyHolderAt(sandbox, exchange)
    user.standIn.failNext(WITHDRAWAL, 'lose-request')
    const id = await user.move('0.5')
    user.wallet.passMinutes(11)
    expect((await user.later(id)).status).toBe('finding')
  })

  it('does not wait the longer because the clock was set back', async () => {
    const user = await keyHolderAt(sandbox, exchange)
    user.standIn.failNext(WITHDRAWAL, 'lose-request')
    const id = await user.move('0.5')
    user.wallet.passMinutes(-600)
    await user.wallet.unlock()
    for (let look = 0; look < 11; look += 1) await user.pass(1)
    expect(user.wallet.item(id).status).toBe('refused')
  })

  it('stays unknown when history has nothing but the balance has dropped', async () => {
    const user = await keyHolderAt(sandbox, exchange)
    user.standIn.failNext(WITHDRAWAL, 'lose-request')
    const id = await user.move('0.5')
    user.customer.debit('ETH', decimal('0.5'))
    for (let look = 0; look < 11; look += 1) await user.pass(1)
    expect(user.wallet.item(id)).toMatchObject({ status: 'unknown', sourceBalance: 'dropped' })
  })

  it('sends nothing when the fee has risen since the review', async () => {
    const user = await keyHolderAt(sandbox, exchange)
    const review = await user.review('0.5')
    user.books.fees = { ...user.books.fees, ethereum: { ETH: '0.01', USDC: '9' } }
    expect(user.wallet.item(await user.confirm(review))).toMatchObject({
      status: 'refused',
      detail: expect.stringContaining('fee'),
    })
    expect(user.sent(WITHDRAWAL)).toBe(0)
  })
})

it('repeats a lost request to Coinbase under the same idem', async () => {
  const user = await keyHolderAt(sandbox, 'coinbase')
  user.standIn.failNext(WITHDRAWAL, 'lose-request')
  expect((await user.later(await user.move('0.5'))).status).toBe('arrived')
  const [first, second] = user.wallet.requests.filter(isWithdrawal)
  expect(second.body).toBe(first.body)
  expect(user.customer.withdrawals).toHaveLength(1)
})

it('asks for Coinbase’s travel-rule details and its code, and stores neither with the transfer', async () => {
  const user = await keyHolderAt(sandbox, 'coinbase', { asksCode: true, isUnderTravelRule: true })
  const { wallet } = user
  const id = await user.move('0.5')
  const answers = { name: 'Placeholder Name', country: 'FR' }
  const seen = []
  for (let turn = 0; turn < 4 && wallet.item(id).status === 'challenge'; turn += 1) {
    const { prompt } = wallet.item(id)
    seen.push(prompt.type)
    const form = prompt.fields?.map(({ name, choices }) => [
      name,
      choices?.[0].value ?? answers[name] ?? 'Placeholder',
    ])
    await wallet.ask('answerTransfer', {
      id,
      response: form ? JSON.stringify(Object.fromEntries(form)) : user.customer.code,
    })
  }
  expect(seen.sort()).toEqual(['form', 'text'])
  expect((await user.later(id)).status).toBe('arrived')
  const stored = JSON.stringify(await (await wallet.database()).get('transfers', id), (_key, value) =>
    typeof value === 'bigint' ? '' : value,
  )
  expect(stored).not.toMatch(new RegExp(`Placeholder|"${user.customer.code}"`))
})

it('does not call a transfer cancelled while a lost answer may yet land', async () => {
  const user = await keyHolderAt(sandbox, 'coinbase', { asksCode: true })
  const id = await user.move('0.5')
  let deliver
  failNext(user.wallet, isWithdrawal, (forward) => {
    deliver = forward
    return lost()
  })
  await user.wallet.ask('answerTransfer', { id, response: user.customer.code })
  expect(user.wallet.item(id).status).toBe('challenge')
  await user.wallet.ask('cancelTransfer', { id })
  expect(user.wallet.item(id).status).toBe('finding')
  await deliver()
  expect((await user.later(id)).status).toBe('arrived')
  expect(user.customer.withdrawals).toHaveLength(1)
})

it('finds a lost answer that landed late, and does not send under a key that may be forgotten', async () => {
  const user = await keyHolderAt(sandbox, 'coinbase', { asksCode: true })
  const answer = (id) => user.wallet.ask('answerTransfer', { id, response: user.customer.code })
  const [late, never] = [await user.move('0.5'), await user.move('0.4')]
  let deliver
  failNext(user.wallet, isWithdrawal, (forward) => {
    deliver = forward
    return lost()
  })
  await answer(late)
  await deliver()
  expect((await user.later(late)).status).toBe('arrived')

  failNext(user.wallet, isWithdrawal, lost)
  await answer(never)
  for (let turn = 0; turn < 9; turn += 1) await user.pass(10)
  const sent = user.sent(WITHDRAWAL)
  await answer(never)
  expect([user.wallet.item(never).status, user.sent(WITHDRAWAL)]).toEqual(['refused', sent])
})

it('does not say "cancelled" when a rejected code answered the browser’s own repeat', async () => {
  const user = await keyHolderAt(sandbox, 'coinbase', { asksCode: true })
  const id = await user.move('0.5')
  const asksAgain = json(
    { errors: [{ id: 'two_factor_required', message: 'Two-step verification code required' }] },
    402,
  )
  let isLanded = false
  user.wallet.intercept = async (request, forward) => {
    if (isLanded && request.url.includes('/transactions')) return lost()
    isLanded ||= isWithdrawal(request)
    return isWithdrawal(request) ? forward().then(() => asksAgain) : undefined
  }
  await user.wallet.ask('answerTransfer', { id, response: user.customer.code })
  await user.wallet.ask('cancelTransfer', { id })
  expect(user.wallet.item(id).status).toBe('finding')
  user.wallet.intercept = () => undefined
  expect((await user.later(id)).status).toBe('arrived')
})

it('cancels after a wrong code once history agrees', async () => {
  const user = await keyHolderAt(sandbox, 'coinbase', { asksCode: true })
  const id = await user.move('0.5')
  await user.wallet.ask('answerTransfer', { id, response: '000000' })
  expect(user.wallet.item(id).prompt.rejection).toBeDefined()
  await user.wallet.ask('cancelTransfer', { id })
  expect([user.wallet.item(id).status, user.customer.balance('ETH')]).toEqual(['cancelled', '1.5'])
})

it('names an amount that leaves room for Coinbase’s fee', async () => {
  const user = await keyHolderAt(sandbox, 'coinbase')
  const [, fitting] = (await user.review('1.5')).warnings.join().match(/([\d.]+) ETH should fit/)
  const review = await user.review(fitting)
  expect(review.warnings).toEqual([])
  expect((await user.later(await user.confirm(review))).status).toBe('arrived')
})

it('does not go on saying "held" of an exchange that is disconnected', async () => {
  const user = await keyHolderAt(sandbox, 'binance')
  user.books.withdrawals = 'hold'
  const id = await user.move('0.5')
  expect((await user.later(id)).status).toBe('held')
  await user.wallet.ask('disconnect', { id: user.connection().id })
  expect((await user.later(id)).status).toBe('unknown')
})

it('shows it when Binance carried out the same request twice', async () => {
  const user = await keyHolderAt(sandbox, 'binance')
  failNext(user.wallet, isWithdrawal, (forward) => forward().then(forward))
  expect(await user.later(await user.move('0.5'))).toMatchObject({ status: 'arrived', isChargedTwice: true })
})

it('says what to save at Kraken before anything is sent', async () => {
  const user = await keyHolderAt(sandbox, 'kraken')
  user.customer.savedAddresses.length = 0
  await expect(user.review('0.5')).rejects.toThrow(user.address)
})
