import { expect, it } from 'vitest'
import { challenge } from '../../providers/testing/minimal-provider.ts'
import { chainForSuite, customerOn } from '../testing/test-world.ts'

const chain = chainForSuite()

it('shows the rate, each fee and the cost against the market, to the digit', async () => {
  const { review, onEstimate, address } = await customerOn(chain)
  onEstimate(
    () =>
      '{"sourceAmount":100,"destinationAmount":0.024499999500000001,"exchangeRate":"4000","networkFee":5e-10,"providerFee":2,"providerFeeCurrency":"CAD"}',
  )
  expect((await review()).review).toMatchObject({
    pay: { amount: '100', symbol: 'CAD', value: '62.5' },
    receive: { amount: '0.024499999500000001', symbol: 'ETH', value: '61.25' },
    rate: '4000',
    fees: [
      { kind: 'provider', amount: '2', symbol: 'CAD' },
      { kind: 'network', amount: '0.0000000005', symbol: 'ETH' },
    ],
    costPercent: '2',
    address,
    providerPicksNetwork: true,
    warnings: [],
  })
})

it.each([
  ['500.01', 'more than the 500 CAD'],
  ['0', 'above zero'],
  ['10.0051', 'at most 2 decimal places'],
  ['1,304', '1304 or 1.304'],
])('refuses the amount %s without asking the provider', async (amount, message) => {
  const { review, provider } = await customerOn(chain)
  await expect(review({ amount })).rejects.toThrow(message)
  expect(provider.calls('transfer/estimate')).toEqual([])
})

it('shows the whole debit when the estimate states it after the fee', async () => {
  const { review, onEstimate } = await customerOn(chain)
  onEstimate(() => ({ sourceAmount: 98, destinationAmount: 0.0245 }))
  expect((await review()).review).toMatchObject({ pay: { amount: '100' }, costPercent: '2' })
})

it('warns of fees on top, and of a high cost', async () => {
  const { review, onEstimate } = await customerOn(chain)
  onEstimate(() => ({ sourceAmount: 110, destinationAmount: 0.025 }))
  const { pay, warnings } = (await review()).review
  expect(pay.amount).toBe('110')
  expect(warnings).toEqual([expect.stringContaining('take 110 CAD'), expect.stringContaining('9.1%')])
})

it.each([
  ['a web page', '<html></html>'],
  ['a negative amount', { sourceAmount: 100, destinationAmount: -1 }],
  ['another amount', { sourceAmount: 5, destinationAmount: 1 }],
])('does not show %s as an estimate, but can go on without one', async (_name, answer) => {
  const { review, onEstimate } = await customerOn(chain)
  onEstimate(() => answer)
  await expect(review()).rejects.toMatchObject({ code: 'bad_reply' })
  expect((await review({ estimate: 'skip' })).review).toMatchObject({ receive: undefined, atMarket: '0.025' })
})

it('keeps an estimate’s challenge across a stop, without asking for another', async () => {
  const { wallet, review, onEstimate, provider } = await customerOn(chain)
  onEstimate(() => challenge('e-1'))
  provider.routes['POST /api/v1/transfer/estimate'] = () => ({ sourceAmount: 100, destinationAmount: 0.024 })
  const { prompt } = await review()
  wallet.stopWorker()
  expect(await review()).toEqual({ prompt })
  expect((await review({ response: '123456' })).review.receive.amount).toBe('0.024')
  expect(provider.calls('transfer/estimate')).toHaveLength(2)
})

it('does not act on an old review', async () => {
  const { wallet, review, provider } = await customerOn(chain)
  const { id: reviewId } = (await review()).review
  wallet.passMinutes(3)
  await expect(wallet.ask('confirmTransfer', { id: 'form', reviewId })).rejects.toMatchObject({
    code: 'review_outdated',
  })
  expect(provider.calls('transfer')).toEqual([])
})
