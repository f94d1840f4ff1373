import fc from 'fast-check'
import { expect, it } from 'vitest'
import { parseExactJson } from './exact-json.ts'
import { mutate, mutation, runs } from './testing/mutations.ts'

const nested = (depth, inner = '1') => `${'[{"a":'.repeat(depth / 2)}${inner}${'}]'.repeat(depth / 2)}`

it('reads 64 levels, and no more', () => {
  expect(parseExactJson(nested(64))).toBeDefined()
  expect(parseExactJson(nested(64, '[]'))).toBeUndefined()
  expect(parseExactJson(nested(200_000))).toBeUndefined()
})

it('counts neither brackets in text nor neighbours as levels', () => {
  const value = ['\\', `"${'['.repeat(100)}`, ...Array(100).fill([])]
  expect(parseExactJson(JSON.stringify(value))).toEqual(value)
})

it('refuses a field that is given two values', () => {
  expect(parseExactJson('{"amount":1,"amount":2}')).toBeUndefined()
})

it('keeps `__proto__` as a field like any other', () => {
  const value = parseExactJson('{"__proto__":{"token":"t"}}')
  expect([value.token, Object.keys(value)]).toEqual([undefined, ['__proto__']])
})

it('keeps every number as it was written', () => {
  const number = fc.stringMatching(/^-?(0|[1-9]\d{0,40})(\.\d{1,40})?([eE][+-]?\d{1,4})?$/)
  fc.assert(
    fc.property(number, (text) => void expect(parseExactJson(`[${text}]`)).toEqual([text])),
    runs(100),
  )
})

/** Numbers and their text get one form. */
const comparable = (value) =>
  JSON.stringify(value, (_name, item) =>
    ['string', 'number'].includes(typeof item) && !Number.isNaN(Number(item)) ? `${Number(item)}` : item,
  )

it('reads JSON as JSON.parse does, and damaged JSON so or not at all', () => {
  fc.assert(
    fc.property(fc.json({ maxDepth: 4, stringUnit: 'binary' }), mutation, (text, change) => {
      expect(comparable(parseExactJson(text))).toBe(comparable(JSON.parse(text)))
      const damaged = mutate(text, change)
      const value = parseExactJson(damaged)
      if (value !== undefined) expect(comparable(value)).toBe(comparable(JSON.parse(damaged)))
    }),
    runs(200),
  )
})
