import { checksummed } from './address.ts'

/** keccak256 of `Transfer(address,address,uint256)`. */
export const TRANSFER_TOPIC = '0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef'

export const NAME_CALL = '0x06fdde03'
export const SYMBOL_CALL = '0x95d89b41'
export const DECIMALS_CALL = '0x313ce567'

const TRANSFER_CALL = /^0xa9059cbb0{24}([0-9a-f]{40})([0-9a-f]{64})$/

/** One ABI word, without `0x`. */
export const word = (value: bigint | string): string => BigInt(value).toString(16).padStart(64, '0')

/** Some proxies pad what they return, so more than one word is allowed. */
export const firstWord = (data: string): bigint | undefined =>
  data.length >= 66 ? BigInt(data.slice(0, 66)) : undefined

export const addressTopic = (address: string): string => `0x${word(address)}`

export const balanceOfCall = (owner: string): string => `0x70a08231${word(owner)}`

export const transferCall = (to: string, amount: bigint): string => `0xa9059cbb${word(to)}${word(amount)}`

/** Undefined unless the data is exactly what `transferCall` writes. */
export function readTransferCall(data: string): { to: string; amount: bigint } | undefined {
  const match = TRANSFER_CALL.exec(data)
  return match ? { to: checksummed(`0x${match[1]}`), amount: BigInt(`0x${match[2]}`) } : undefined
}

export interface Log {
  readonly address: string
  readonly topics: readonly string[]
  readonly data: string
  readonly removed: boolean
}

/** Addresses are lower case. */
export interface TokenTransfer {
  readonly from: string
  readonly to: string
  readonly amount: bigint
}

/** Any contract can write a log that looks the same, and ERC-721 shares the topic but has four. */
export function tokenTransfers(logs: readonly Log[], contract: string): TokenTransfer[] {
  return logs.flatMap(({ address, topics: [topic, from, to, ...more], data, removed }) => {
    if (removed || address !== contract || topic !== TRANSFER_TOPIC) return []
    if (!from || !to || more.length > 0 || data.length !== 66) return []
    return [{ from: `0x${from.slice(-40)}`, to: `0x${to.slice(-40)}`, amount: BigInt(data) }]
  })
}

export function netTransferred(transfers: readonly TokenTransfer[], address: string): bigint {
  const own = address.toLowerCase()
  return transfers.reduce(
    (net, { from, to, amount }) => net + (to === own ? amount : 0n) - (from === own ? amount : 0n),
    0n,
  )
}
