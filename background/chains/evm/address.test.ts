import fc from 'fast-check'
import { getAddress, toHex } from 'viem'
import { english, mnemonicToAccount } from 'viem/accounts'
import { describe, expect, test } from 'vitest'
import { family } from './index.ts'
import { local } from './testing/chain.ts'

const ADDRESS = '0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed'
const DIGITS = ADDRESS.slice(2)
const TOKEN = '0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48'
const invalid = (message) =>
  expect.objectContaining({ code: 'invalid_input', message: expect.stringMatching(message) })

describe('keys', () => {
  const TWELVE = `${'test '.repeat(11)}junk`
  const TWENTY_FOUR = `${`${english[0]} `.repeat(23)}art`

  test.each([
    [TWELVE, 0],
    [TWELVE, 7],
    [TWENTY_FOUR, 0],
    [TWENTY_FOUR, 2 ** 31 - 1],
  ])('derives what viem derives (%#)', (phrase, index) => {
    const expected = mnemonicToAccount(phrase, { addressIndex: index })
    const key = family.deriveKey(phrase, index, local)
    expect(key).toEqual(expected.getHdKey().privateKey)
    expect(family.identify(key, local)).toEqual({
      address: expected.address,
      publicKey: toHex(expected.getHdKey().publicKey),
    })
  })

  test('refuses a bad phrase, index or key', () => {
    expect(() => family.deriveKey('test '.repeat(12), 0, local)).toThrow(invalid(/recovery phrase/))
    for (const index of [-1, 0.5, 2 ** 31]) {
      expect(() => family.deriveKey(TWELVE, index, local)).toThrow(invalid(/out of range/))
    }
    for (const key of [new Uint8Array(32), new Uint8Array(31).fill(1), new Uint8Array(32).fill(255)]) {
      expect(() => family.identify(key, local)).toThrow(invalid(/private key/))
    }
  })
})

describe('parseAddress', () => {
  test.each([
    ADDRESS,
    ` \t${ADDRESS}\r\n`,
    `\u200e\ufeff${ADDRESS}\u200b\u00a0`,
    ADDRESS.toLowerCase(),
    ADDRESS.toUpperCase(),
    `0X${DIGITS}`,
    DIGITS,
    `ethereum:${ADDRESS}`,
    `ETHEREUM:${ADDRESS.toUpperCase()}`,
    `ethereum:pay-${ADDRESS}@31337?value=2.014e18&gasPrice=1`,
    `ethereum:${ADDRESS}@0x7a69`,
    `eip155:31337:${ADDRESS}`,
  ])('takes %j', (typed) => {
    expect(family.parseAddress(typed, local)).toEqual({ address: ADDRESS })
  })

  test.each([
    ['  ', /Enter an address/],
    [ADDRESS.replace('aA', 'Aa'), /checksum/],
    [ADDRESS.slice(0, -1), /has 39/],
    [`0x${'ab'.repeat(32)}`, /has 64/],
    [`0x${'0'.repeat(40)}`, /zero address/],
    ['vitalik.eth', /names/],
    ['ethereum:pay.vitalik.eth', /names/],
    [ADDRESS.replace('a', 'а'), /letters a–f/],
    ['XE7338O073KYGTWWZN0F2WZ0R8PX5ZPPZS', /letters a–f/],
    [`${ADDRESS} ${TOKEN}`, /spaces/],
    [`ethereum:${ADDRESS}@1`, /another network/],
    [`ethereum:${ADDRESS}@`, /another network/],
    [`eip155:1:${ADDRESS}`, /another network/],
    [`ethereum:${TOKEN}@31337/transfer?address=${ADDRESS}&uint256=1`, /token/],
    [`ethereum:${TOKEN}?address=${ADDRESS}`, /token/],
    [`ethereum:${TOKEN}?value=0&data=0xa9059cbb`, /token/],
    [`bitcoin:${ADDRESS}`, /kind of link/],
  ])('refuses %j', (typed, message) => {
    expect(() => family.parseAddress(typed, local)).toThrow(invalid(message))
  })

  test('refuses over-long input unread', () => {
    expect(() => family.parseAddress(`${' '.repeat(5_000_000)}${ADDRESS}`, local)).toThrow(
      invalid(/too long/),
    )
  })

  test('gives viem’s checksum', () => {
    fc.assert(
      fc.property(fc.bigInt(1n, 2n ** 160n - 1n), (value) => {
        const lower = toHex(value, { size: 20 })
        expect(family.parseAddress(lower, local).address).toBe(getAddress(lower))
      }),
    )
  })
})

test('parseHash gives one form, and nothing for what cannot be a hash', () => {
  const hash = `0x${'ab'.repeat(32)}`
  for (const text of [hash, ` ${hash.toUpperCase()}\n`, hash.slice(2)])
    expect(family.parseHash(text)).toBe(hash)
  for (const text of ['', ADDRESS, `${hash}0`, `0x${'0'.repeat(64)}`, 'Internal transfer 12']) {
    expect(family.parseHash(text)).toBeUndefined()
  }
})
