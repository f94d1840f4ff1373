import fc from 'fast-check'
import { expect, it } from 'vitest'
import { decimalText, fromUnits } from './decimal.ts'
import { amountForField, parseTypedAmount } from './typed-amount.ts'

const read = (typed, decimalComma = false, symbol = 'CAD') =>
  decimalText(parseTypedAmount(typed, { symbol, decimalComma }))

it.each([
  ['0,5', '0.5'],
  ['0.5', '0.5'],
  ['.5', '0.5'],
  ['5.', '5'],
  ['0,125', '0.125'],
  ['1,304.53', '1304.53'],
  ['1.304,53', '1304.53'],
  ['1 304,53', '1304.53'],
  ['1\u202f304,53', '1304.53'],
  ['1’304.53', '1304.53'],
  ['1,234,567', '1234567'],
  ['12,34,567.5', '1234567.5'],
  ['1 304', '1304'],
  [' 100 cad\n', '100'],
  ['$100', '100'],
  ['\u200e１２．５', '12.5'],
  ['١٢٫٥', '12.5'],
])('reads %j in every locale', (typed, amount) => {
  expect([read(typed, false), read(typed, true)]).toEqual([amount, amount])
})

it('names both readings of 1,304, and of 1.304 where a dot groups thousands', () => {
  expect(() => read('1,304')).toThrow('could mean 1304 or 1.304')
  expect(() => read('1,304', true)).toThrow('could mean 1304 or 1.304')
  expect(() => read('1.304', true)).toThrow('could mean 1304 or 1.304')
  expect(read('1.304')).toBe('1.304')
})

it.each([
  ['', 'Enter an amount'],
  ['-5', 'negative'],
  ['1e3', 'in digits'],
  ['10²', 'in digits'],
  ['.', 'in digits'],
  ['5 USD', 'in digits'],
  ['1,2,3', 'out of place'],
  ['1 2', 'out of place'],
  ['1.2.3,4', 'out of place'],
  ['1,304.5 3', 'out of place'],
  ['1'.repeat(121), 'at most 120'],
])('refuses %j', (typed, message) => expect(() => read(typed)).toThrow(message))

it('does not take dollars for ether, or a digit for a symbol', () => {
  expect(() => read('$100', false, 'ETH')).toThrow('in digits')
  expect(read('105', false, '1')).toBe('105')
})

it('reads what Intl writes in any locale, or says that it is ambiguous', () => {
  const locale = fc.constantFrom('en-US', 'de-DE', 'fr-CA', 'de-CH', 'en-IN', 'pt-BR', 'sv-SE', 'ar-EG')
  fc.assert(
    fc.property(fc.bigInt({ min: 0n, max: 10n ** 12n }), fc.nat(8), locale, (units, scale, tag) => {
      const amount = decimalText(fromUnits(units, scale))
      const format = new Intl.NumberFormat(tag, { maximumFractionDigits: 8 })
      let result
      try {
        result = read(format.format(amount), format.format(0.5).includes(','))
      } catch (error) {
        return void expect(error.message).toContain('could mean')
      }
      expect(result).toBe(amount)
    }),
    { numRuns: 1000 },
  )
})

it('always reads back what Max writes', () => {
  fc.assert(
    fc.property(
      fc.bigInt({ min: 0n, max: 10n ** 7n }),
      fc.nat(6),
      fc.boolean(),
      (units, scale, decimalComma) => {
        const value = fromUnits(units, scale)
        expect(parseTypedAmount(amountForField(value), { symbol: 'ETH', decimalComma })).toEqual(value)
      },
    ),
    { numRuns: 1000 },
  )
})
