import fc from 'fast-check'
import { expect, test } from 'vitest'
import { runs } from '../net/testing/mutations.ts'
import { assetId, isAssetId, isNetworkId, readNetworkId, splitAssetId } from './caip.ts'
import { decimalText, tryDecimal } from './decimal.ts'
import { hasCode } from './errors.ts'
import { amountForField, parseTypedAmount } from './typed-amount.ts'

const joined = (...pieces) =>
  fc
    .array(
      fc.oneof(
        { weight: 12, arbitrary: fc.constantFrom(...pieces) },
        fc.string({ unit: 'binary', maxLength: 2 }),
      ),
      { maxLength: 7 },
    )
    .map((list) => list.join(''))

const digitsOf = (text) => text.replace(/\D/g, '').replace(/^0+|0+$/g, '')

test('a typed amount is refused, or keeps its digits and reads back the same', () => {
  const typed = joined(..."0159.,., '-e_$\u200b", '000', '304', 'ETH', '9'.repeat(60))
  const property = fc.property(typed, fc.constantFrom('ETH', 'USD', '', '.'), fc.boolean(), (...drawn) => {
    const [text, symbol, decimalComma] = drawn
    let value
    try {
      value = parseTypedAmount(text, { symbol, decimalComma })
    } catch (error) {
      if (hasCode(error, 'invalid_input')) return
      throw error
    }
    if (/^[ -~]*$/.test(text)) expect(digitsOf(decimalText(value))).toBe(digitsOf(text))
    const field = amountForField(value)
    if (field.length <= 120) expect(parseTypedAmount(field, { symbol, decimalComma })).toEqual(value)
  })
  fc.assert(property, runs(500))
})

test('a machine’s number is not read, or is the number that JavaScript reads', () => {
  const property = fc.property(joined(...'0179.-+eE', '00', '99', '9'.repeat(90)), (text) => {
    const value = tryDecimal(text)
    if (value) expect(Number(decimalText(value))).toBe(Number(text) + 0)
  })
  fc.assert(property, runs(500))
})

test('a CAIP id splits into its parts, and a chain id has one canonical form', () => {
  const part = (...usual) => fc.oneof(fc.constantFrom(...usual), joined(...'a0Z-.%:/ \n', '0x', 'abc'))
  const parts = [part('eip155:1', '0x0a', ' 010 '), part('erc20'), part('0xab')]
  const property = fc.property(...parts, (network, namespace, reference) => {
    const read = readNetworkId(network)
    if (read) expect([isNetworkId(read), readNetworkId(read)]).toEqual([true, read])
    const id = assetId(network, namespace, reference)
    if (!isAssetId(id)) return
    const split = splitAssetId(id)
    expect(isNetworkId(split.network)).toBe(true)
    expect(assetId(split.network, split.namespace, split.reference)).toBe(id)
  })
  fc.assert(property, runs(500))
})
