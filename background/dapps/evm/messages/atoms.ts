// The values of EIP-712 that hold no others. eth-sig-util coerces almost anything into them; here a value is
// taken only if it has one reading, so that what the page wrote, what is shown and what is signed agree.
import { keccak256, toBeHex, zeroPadBytes, zeroPadValue } from 'ethers'
import { badParams } from '../../../../src/core/rpc-error.ts'
import { checksummed } from '../../../chains/evm/address.ts'
import { revealHidden } from '../../hidden.ts'
import { isHexAddress } from './shapes.ts'

interface Atom {
  /** The 32 bytes that stand for it in the hash. */
  readonly word: string
  readonly value: string
}

type AtomReader = (value: unknown, path: string) => Atom

const INTEGER = /^(?:-?\d{1,100}|0[xX][0-9a-fA-F]{1,100})$/

export const hashText = (text: string): string => keccak256(new TextEncoder().encode(text))

export function toInteger(value: unknown): bigint | undefined {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : undefined
  return typeof value === 'string' && INTEGER.test(value) ? BigInt(value) : undefined
}

/** Undefined when the type is not one of EIP-712's own. */
export function atomReader(type: string): AtomReader | undefined {
  if (type === 'address') return readAddress
  if (type === 'bool') return readBool
  if (type === 'string') return readString
  if (type === 'bytes') return readBytes
  const [, family, digits] = /^(bytes|u?int)([1-9]\d*)?$/.exec(type) ?? []
  if (!family) return undefined
  const size = Number(digits ?? 256)
  if (family === 'bytes') return size <= 32 ? fixedBytesReader(size) : undefined
  return size <= 256 && size % 8 === 0 ? integerReader(type, size) : undefined
}

const readAddress: AtomReader = (value, path) => {
  if (!isHexAddress(value)) throw badParams(`${path} must be an address: 0x and 40 hex digits.`)
  return { word: zeroPadValue(value, 32), value: checksummed(value) }
}

const readBool: AtomReader = (value, path) => {
  if (typeof value !== 'boolean' && value !== 0 && value !== 1)
    throw badParams(`${path} must be true or false.`)
  return { word: toBeHex(value ? 1 : 0, 32), value: String(Boolean(value)) }
}

const readString: AtomReader = (value, path) => {
  if (typeof value !== 'string') throw badParams(`${path} must be a string.`)
  if (/\p{Cs}/u.test(value)) throw badParams(`${path} has half of a surrogate pair, which UTF-8 cannot hold.`)
  return { word: hashText(value), value: revealHidden(value) }
}

const isHexBytes = (value: unknown): value is string =>
  typeof value === 'string' && value.length % 2 === 0 && /^0x[0-9a-fA-F]*$/.test(value)

const readBytes: AtomReader = (value, path) => {
  const hex = value === '' ? '0x' : value
  if (!isHexBytes(hex)) throw badParams(`${path} must be bytes: 0x and an even number of hex digits.`)
  return { word: keccak256(hex), value: hex.toLowerCase() }
}

function fixedBytesReader(length: number): AtomReader {
  return (value, path) => {
    if (!isHexBytes(value) || value.length !== 2 + 2 * length) {
      throw badParams(`${path} must be 0x and ${2 * length} hex digits.`)
    }
    return { word: zeroPadBytes(value, 32), value: value.toLowerCase() }
  }
}

function integerReader(type: string, bits: number): AtomReader {
  const wrap = type.startsWith('u') ? BigInt.asUintN : BigInt.asIntN
  return (value, path) => {
    const integer = toInteger(value)
    if (integer === undefined) {
      throw badParams(`${path} must be an integer: a number below 2^53, or a decimal or hex string.`)
    }
    if (wrap(bits, integer) !== integer) throw badParams(`${path} is out of range for ${type}.`)
    return { word: toBeHex(BigInt.asUintN(256, integer), 32), value: integer.toString() }
  }
}
