import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { beforeAll, describe, expect, test } from 'vitest'
import { isAssetId } from '../../src/core/caip.ts'
import { hasCode } from '../../src/core/errors.ts'
import { place, runs } from '../../src/net/testing/mutations.ts'
import { FAMILIES } from './registry.ts'
import { samplesOf } from './testing/samples.ts'

/** The largest counts and lengths of RLP, SCALE, protobuf and Bitcoin's varints. */
const HUGE = [
  'ff',
  'fdffff',
  'feffffff7f',
  'ff'.repeat(9),
  'ffffffff0f',
  '03ffffffff',
  'bbffffffff',
  'fb7fffffff',
]
const ODD = [...' \n\0:/?#@=&%.,-_"<(\u200b\u202e\ud800İßſK١😀', '0x', '%zz', '__proto__', '9'.repeat(400)]

const edit = (insert) =>
  fc.record({
    kind: fc.constantFrom('put', 'put', 'insert', 'drop', 'cut', 'extend', 'splice'),
    place,
    insert,
  })

/** `items` are bytes or characters. */
function edited(items, { kind, place, insert }) {
  const at = place % (items.length || 1)
  const [head, other] = [items.slice(0, at), (place >> 8) % (items.length || 1)]
  return {
    put: [...head, ...insert, ...items.slice(at + insert.length)],
    insert: [...head, ...insert, ...items.slice(at)],
    drop: [...head, ...items.slice(at + insert.length)],
    cut: head,
    extend: [...items, ...insert],
    splice: [...head, ...items.slice(other)],
  }[kind]
}

const someBytes = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 3 }),
  fc.constantFrom('00', '20', ...HUGE).map((digits) => Buffer.from(digits, 'hex')),
)
const someText = fc.oneof(fc.constantFrom(...ODD), fc.string({ minLength: 1, maxLength: 2 }))
const edits = (insert) => fc.array(edit(insert), { minLength: 1, maxLength: 2 })

const typedLike = (valid) =>
  fc.oneof(
    { weight: 4, arbitrary: edits(someText).map((list) => list.reduce(edited, [...valid]).join('')) },
    fc.tuple(someText, someText).map((around) => around.join(valid)),
    fc.constantFrom(valid, valid.toUpperCase(), valid.toLowerCase(), valid.repeat(2000), '1'.repeat(100_000)),
    fc.string({ unit: 'binary' }),
  )

const bytesOf = (digits) => [...Buffer.from(digits.replace(/^0x/, ''), 'hex')]

function writtenLike(valid, bytes) {
  const digits = Buffer.from(bytes).toString('hex')
  return valid.startsWith('0x') ? `0x${digits}` : /[A-F]/.test(valid) ? digits.toUpperCase() : digits
}

/** Undefined when it is refused with that code. Any other error fails the test. */
function unless(code, read) {
  try {
    return read()
  } catch (error) {
    if (!hasCode(error, code)) throw error
  }
}

describe.each(Object.keys(FAMILIES))('%s', (name) => {
  let samples
  beforeAll(async () => {
    samples = await samplesOf(name)
  })

  function fuzzTyped(valid, parser, check) {
    const { family, network } = samples
    const read = (typed) => family[parser](typed, network)
    const property = fc.property(typedLike(valid), (typed) => {
      const value = unless('invalid_input', () => read(typed))
      if (value !== undefined) check(value, read)
    })
    fc.assert(property, runs(50))
  }

  test('a pasted address, key or token is refused, or read as something stable', () => {
    const { family, network, to, typedKey, token } = samples
    fuzzTyped(to, 'parseAddress', ({ address }, read) => expect(read(address)).toEqual({ address }))
    fuzzTyped(typedKey, 'parseKey', (key, read) => expect(read(family.formatKey(key, network))).toEqual(key))
    if (token)
      fuzzTyped(token, 'parseToken', (id) =>
        expect(isAssetId(id) && id.startsWith(`${network.id}/`)).toBe(true),
      )
  })

  function expectStated({ bytes: valid, rebuilt }) {
    const { family, network, sender } = samples
    const honest = family.parse(valid, sender, network)
    return (bytes) => {
      const digits = writtenLike(valid, bytes)
      const parsed = unless('mismatch', () => family.parse(digits, sender, network))
      if (isDeepStrictEqual(parsed, honest)) expect(digits).toBe(rebuilt(digits))
    }
  }

  test('damaged bytes are refused, say something else, or differ only where no money is at stake', () => {
    for (const transaction of samples.transactions) {
      const damaged = edits(someBytes).map((list) => list.reduce(edited, bytesOf(transaction.bytes)))
      const bytes = fc.oneof(
        { weight: 9, arbitrary: damaged },
        fc.uint8Array({ maxLength: 300, size: 'max' }),
      )
      fc.assert(fc.property(bytes, expectStated(transaction)), runs(50))
    }
  })

  test('nor does a flipped bit in any byte go unstated', () => {
    for (const transaction of samples.transactions) {
      const [valid, check] = [bytesOf(transaction.bytes), expectStated(transaction)]
      const property = fc.property(fc.noBias(fc.nat(7)), (shift) =>
        valid.forEach((byte, at) => void check(valid.with(at, byte ^ (1 << ((at + shift) % 8))))),
      )
      fc.assert(property, runs(1))
    }
  })

  test('trailing bytes are refused', () => {
    const { family, network, sender, transactions } = samples
    for (const { bytes } of transactions)
      for (const tail of ['00', '20', '0800', '0', 'zz'])
        expect(() => family.parse(bytes + tail, sender, network), tail).toThrow(
          expect.objectContaining({ code: 'mismatch' }),
        )
  })
})
