import fc from 'fast-check'
import { expect, it } from 'vitest'
import { fromTaggedJson, toTaggedJson } from './tagged-json.ts'

it('gives back what it was given, so that no page’s data passes for a number', () => {
  const text = fc.string({ unit: fc.constantFrom('#', '1', '-', 'x'), maxLength: 4 })
  const item = fc.oneof(fc.bigInt(), text, fc.record({ $bigint: text }, { noNullPrototype: true }))
  fc.assert(
    fc.property(fc.array(item), (items) => void expect(fromTaggedJson(toTaggedJson(items))).toEqual(items)),
  )
})
