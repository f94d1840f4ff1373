// Multicall3's `aggregate3`, for `balanceOf` alone. ethers copies the rest of a reply for each of its items,
// which made most of the cost of a refresh.
import { balanceOfCall, word } from './erc20.ts'

const AGGREGATE3 = '0x82ad56cb'
/** A target, the leave to fail, where the data is, its length, and its 36 bytes in two words. */
const CALL_BYTES = 6 * 32

export function encodeBalanceCalls(contracts: readonly string[], owner: string): string {
  const number = (value: number): string => word(BigInt(value))
  const rest = `${number(1)}${number(96)}${number(36)}${balanceOfCall(owner).slice(2).padEnd(128, '0')}`
  const places = contracts.map((_, index) => number(contracts.length * 32 + index * CALL_BYTES))
  const calls = contracts.map((contract) => `${word(contract)}${rest}`)
  return `${AGGREGATE3}${number(32)}${number(contracts.length)}${places.join('')}${calls.join('')}`
}

/** The first word that each call returned, if it did not fail. None at all from a reply of another shape. */
export function decodeBalances(data: string, count: number): (bigint | undefined)[] {
  const size = (data.length - 2) / 2
  const wordAt = (at: number): bigint => {
    if (at + 32 > size) throw new RangeError('The reply is cut short.')
    return BigInt(`0x${data.slice(2 + at * 2, 2 + (at + 32) * 2)}`)
  }
  const follow = (base: number, at: number): number => base + Number(wordAt(at))
  try {
    const list = follow(0, 0)
    if (wordAt(list) !== BigInt(count)) return []
    return Array.from({ length: count }, (_, index) => {
      const result = follow(list + 32, list + 32 + index * 32)
      const returned = follow(result, result + 32)
      const length = Number(wordAt(returned))
      const isWhole = length >= 32 && returned + 32 + length <= size
      return wordAt(result) === 1n && isWhole ? wordAt(returned + 32) : undefined
    })
  } catch {
    return []
  }
}
