import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { decimalText } from '../../src/core/decimal.ts'
import { amountText, baseUnits } from './currencies.ts'
import { priceDelivery, priceTransfer } from './pricing.ts'

// The terms again, as whole numbers, so that the checks share no arithmetic with the pricing.
const UNIT = { CAD: 10n ** 2n, ETH: 10n ** 18n, USDC: 10n ** 6n }
const CAD_CENTS = { CAD: 100n, ETH: 340_000n, USDC: 136n }
const STEP = { ETH: 10n ** 10n, USDC: 1n }
const NETWORK_FEE = { ETH: 2n * 10n ** 13n, USDC: 50_000n }

const amounts = fc.integer({ min: 0, max: 30 }).chain((digits) => fc.bigInt(0n, 10n ** BigInt(digits)))
const conversions = fc.constantFrom(['CAD', 'ETH'], ['CAD', 'USDC'], ['ETH', 'USDC'], ['USDC', 'ETH'])
const runs = { numRuns: 2000 }

describe('pricing', () => {
  it.each([
    ['100', 'CAD', 'ETH', '3417', '2', '0.02866012'],
    ['100', 'CAD', 'USDC', '1.3668', '2', '71.650321'],
    ['10.01', 'CAD', 'USDC', '1.3668', '0.21', '7.120032'],
    ['0.1', 'ETH', 'USDC', '0.000402', '0.002', '243.731094'],
    ['100', 'USDC', 'ETH', '2512.5', '2', '0.03898497'],
    ['0.123456789012345678', 'ETH', 'ETH', '1', '0', '0.123436789012345678'],
    ['0.050001', 'USDC', 'USDC', '1', '0', '0.000001'],
  ])('prices %s %s as %s', (amount, source, destination, rate, fee, arrives) => {
    const price = priceTransfer(source, destination, baseUnits(amount, source))
    expect(decimalText(price.rate)).toBe(rate)
    expect(amountText(price.providerFee, source)).toBe(fee)
    expect(amountText(price.destinationAmount, destination)).toBe(arrives)
  })

  it('converts at the market plus 0.5%, after 2% rounded up, and rounds the result down', () => {
    fc.assert(
      fc.property(conversions, amounts, ([source, destination], amount) => {
        const fee = amount / 50n + (amount % 50n === 0n ? 0n : 1n)
        const affords = (bought) =>
          bought * CAD_CENTS[destination] * UNIT[source] * 1005n <=
          (amount - fee) * CAD_CENTS[source] * UNIT[destination] * 1000n
        const price = priceTransfer(source, destination, amount)
        expect(price !== undefined).toBe(affords(NETWORK_FEE[destination] + STEP[destination]))
        if (!price) return
        const bought = price.destinationAmount + NETWORK_FEE[destination]
        expect(price).toMatchObject({
          sourceAmount: amount,
          providerFee: fee,
          networkFee: NETWORK_FEE[destination],
        })
        expect(price.destinationAmount % STEP[destination]).toBe(0n)
        expect([affords(bought), affords(bought + STEP[destination])]).toEqual([true, false])
      }),
      runs,
    )
  })

  it('takes only the network fee from a withdrawal', () => {
    fc.assert(
      fc.property(fc.constantFrom('ETH', 'USDC'), amounts, (coin, amount) => {
        const left = amount - NETWORK_FEE[coin]
        expect(priceTransfer(coin, coin, amount)?.destinationAmount).toBe(left > 0n ? left : undefined)
      }),
      runs,
    )
  })

  it('never gives less for more', () => {
    fc.assert(
      fc.property(conversions, amounts, amounts, ([source, destination], amount, extra) => {
        const arrives = (units) => priceTransfer(source, destination, units)?.destinationAmount ?? 0n
        expect(arrives(amount + extra)).toBeGreaterThanOrEqual(arrives(amount))
      }),
      runs,
    )
  })
})

it('prices a delivery at the least debit that covers it', () => {
  fc.assert(
    fc.property(conversions, amounts, ([source, destination], below) => {
      const wanted = below + 1n
      const { sourceAmount, destinationAmount } = priceDelivery(source, destination, wanted)
      const delivered = (debit) => priceTransfer(source, destination, debit)?.destinationAmount ?? 0n
      expect(destinationAmount).toBe(wanted)
      expect(delivered(sourceAmount)).toBeGreaterThanOrEqual(wanted)
      expect(delivered(sourceAmount - 1n)).toBeLessThan(wanted)
    }),
  )
})
