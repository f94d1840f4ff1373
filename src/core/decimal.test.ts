import fc from 'fast-check'
import { formatUnits } from 'viem'
import { expect, it } from 'vitest'
import {
  add,
  compare,
  decimal,
  decimalText,
  divide,
  fromUnits,
  multiply,
  round,
  subtract,
  toUnits,
  tryDecimal,
  unitsText,
} from './decimal.ts'

const units = fc.bigInt({ min: -(2n ** 256n), max: 2n ** 256n })
const decimals = fc.nat(36)
const anyDecimal = fc.tuple(units, decimals).map(([amount, scale]) => fromUnits(amount, scale))

it('writes base units as viem does, and reads them back', () => {
  fc.assert(
    fc.property(units, decimals, (amount, scale) => {
      expect(unitsText(amount, scale)).toBe(formatUnits(amount, scale))
      expect(toUnits(decimal(unitsText(amount, scale)), scale, 'X')).toBe(amount)
    }),
  )
})

it('refuses a surplus decimal, and never rounds it', () => {
  fc.assert(
    fc.property(units, decimals, fc.bigInt({ min: 1n, max: 9n }), (amount, scale, digit) => {
      expect(() => toUnits(fromUnits(amount * 10n + digit, scale + 1), scale, 'X')).toThrow(
        /decimal places|whole number/,
      )
    }),
  )
})

it('undoes a sum and a product exactly', () => {
  fc.assert(
    fc.property(anyDecimal, anyDecimal, (a, b) => {
      expect(subtract(add(a, b), b)).toEqual(a)
      expect(compare(add(a, b), a)).toBe(Math.sign(Number(b.units)))
      if (b.units !== 0n) expect(divide(multiply(a, b), b, 36)).toEqual(a)
    }),
  )
})

it.each([
  ['5e-10', '0.0000000005'],
  ['1.5E+3', '1500'],
  ['100.500', '100.5'],
  ['-0', '0'],
])('reads %s', (text, plain) => expect(decimalText(decimal(text))).toBe(plain))

it.each(['', '1,5', '0x10', 'NaN', '1e999999999', '9'.repeat(201)])('does not read %s', (text) =>
  expect(tryDecimal(text)).toBeUndefined(),
)

it.each([
  ['1.005', '1.01'],
  ['1.0049', '1'],
  ['-1.005', '-1.01'],
])('rounds %s to %s', (text, rounded) => expect(decimalText(round(decimal(text), 2))).toBe(rounded))
