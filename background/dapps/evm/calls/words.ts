// ABI words, read as the most lenient contract reads them. A strict decoder would pass over data that an
// older contract acts on: it ignores the padding of an address, and takes missing bytes for zeros.
import { checksummed } from '../../../chains/evm/address.ts'

const MAX_LIST_LENGTH = 500n

/** `hex` has no `0x` and no selector. */
function wordAtByte(hex: string, offset: number): bigint {
  return BigInt(`0x${hex.slice(offset * 2, offset * 2 + 64).padEnd(64, '0')}`)
}

export const wordAt = (hex: string, index: number): bigint => wordAtByte(hex, index * 32)

const asAddress = (word: bigint): string =>
  checksummed(`0x${BigInt.asUintN(160, word).toString(16).padStart(40, '0')}`)

export const addressAt = (hex: string, index: number): string => asAddress(wordAt(hex, index))

/** The `uint256[]` that a word points to. Undefined when it is too long to show. */
export function listAt(hex: string, index: number): bigint[] | undefined {
  const offset = Number(wordAt(hex, index))
  const length = wordAtByte(hex, offset)
  if (length > MAX_LIST_LENGTH) return undefined
  return Array.from({ length: Number(length) }, (_, item) => wordAtByte(hex, offset + 32 * (item + 1)))
}
