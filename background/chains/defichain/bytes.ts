// The wire's numbers and byte strings. Bytes are lower-case hex throughout.
import { ripemd160 } from '@noble/hashes/legacy.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { hex } from '@scure/base'
import { GangwayError } from '../../../src/core/errors.ts'

export const unreadable = (): GangwayError =>
  new GangwayError('mismatch', 'That is not a DeFiChain transaction that Gangway can read in full.')

export const sha = (bytes: string): string => hex.encode(sha256(hex.decode(bytes)))
export const doubleSha = (bytes: string): string => sha(sha(bytes))
export const hash160 = (bytes: string): string => hex.encode(ripemd160(sha256(hex.decode(bytes))))
export const reversed = (bytes: string): string => hex.encode(hex.decode(bytes).reverse())

export function littleEndian(value: bigint | number, length: number): string {
  if (value < 0 || BigInt(value) >> BigInt(8 * length) > 0n) throw unreadable()
  return reversed(value.toString(16).padStart(2 * length, '0'))
}

function compactSize(count: number): string {
  if (count < 0xfd) return littleEndian(count, 1)
  return count <= 0xffff ? `fd${littleEndian(count, 2)}` : `fe${littleEndian(count, 4)}`
}

/** Seven bits a byte, the highest first, as the node writes token ids. */
export function varInt(value: number): string {
  let bytes = littleEndian(value % 128, 1)
  for (let rest = Math.floor(value / 128); rest > 0; rest = Math.floor((rest - 1) / 128))
    bytes = littleEndian(((rest - 1) % 128) + 128, 1) + bytes
  return bytes
}

export const sized = (bytes: string): string => compactSize(bytes.length / 2) + bytes
export const listed = (items: readonly string[]): string => compactSize(items.length) + items.join('')

/** Throws `mismatch` where the bytes run out. */
export class Reader {
  private place = 0

  constructor(private readonly bytes: string) {
    if (bytes.length % 2 === 1 || /[^0-9a-f]/.test(bytes)) throw unreadable()
  }

  get isDone(): boolean {
    return this.place === this.bytes.length
  }

  take(length: number): string {
    const end = this.place + 2 * length
    if (end > this.bytes.length) throw unreadable()
    const taken = this.bytes.slice(this.place, end)
    this.place = end
    return taken
  }

  /** Takes these bytes if they come next. */
  skip(bytes: string): boolean {
    const isNext = this.bytes.startsWith(bytes, this.place)
    if (isNext) this.place += bytes.length
    return isNext
  }

  amount(): bigint {
    return BigInt(`0x${reversed(this.take(8))}`)
  }

  number(length: 1 | 2 | 4): number {
    return Number.parseInt(reversed(this.take(length)), 16)
  }

  count(): number {
    const first = this.number(1)
    if (first === 0xff) throw unreadable()
    return first < 0xfd ? first : this.number(first === 0xfd ? 2 : 4)
  }

  varInt(): number {
    for (let value = 0; value < 2 ** 32; value += 1) {
      const byte = this.number(1)
      value = value * 128 + (byte % 128)
      if (byte < 128) return value
    }
    throw unreadable()
  }

  sized(): string {
    return this.take(this.count())
  }

  list<Item>(read: () => Item): Item[] {
    const items: Item[] = []
    for (let left = this.count(); left > 0; left--) items.push(read())
    return items
  }

  /** What a script's next instruction pushes. Empty for any other instruction. */
  push(): string {
    const code = this.number(1)
    if (code === 0x4c || code === 0x4d) return this.take(this.number(code === 0x4c ? 1 : 2))
    return code < 0x4c ? this.take(code) : ''
  }
}

export function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}
