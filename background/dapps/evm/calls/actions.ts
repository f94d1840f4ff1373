// What a call's data and its logs are both read into. Addresses are checksummed.
import type { AssetId } from '../../../../src/core/caip.ts'
import type { Payment } from '../../../../src/core/operations.ts'
import type { Network } from '../../../chains/network.ts'
import type { Token } from '../../effects.ts'
import { PERMIT2 } from '../messages/permits.ts'
import { listAt } from './words.ts'

export type Standard = Exclude<Token['standard'], 'native'>

/** A grant before it is judged: the amount is as the contract has it. */
export interface Approval {
  readonly asset: AssetId
  readonly spender: string
  readonly amount: bigint | 'all'
  readonly isIncrease?: boolean
  readonly endsAt?: bigint
  /** Permit2 keeps it, and not the token. */
  readonly isDelegated?: boolean
}

export interface Actions {
  readonly transfers: readonly Payment[]
  readonly approvals: readonly Approval[]
}

export const NO_ACTIONS: Actions = { transfers: [], approvals: [] }

const NEVER = 2n ** 48n - 1n
const TOKEN_ID = /^([^/]+)\/(erc20|erc721|erc1155):(0x[0-9a-fA-F]{40})(?:\/(\d{1,78}))?$/

export function assetOf(network: Network, standard: Standard, contract: string, tokenId?: bigint): AssetId {
  return `${network.id}/${standard}:${contract.toLowerCase()}${tokenId === undefined ? '' : `/${tokenId}`}`
}

/** The inverse of `assetOf`. Undefined for the network's own coin, and for another network's assets. */
export function readAsset(
  network: Network,
  asset: AssetId,
): { standard: Standard; contract: string; tokenId?: bigint } | undefined {
  const [, id, standard, contract, tokenId] = TOKEN_ID.exec(asset) ?? []
  if (id !== network.id || !contract) return undefined
  const token = { standard: standard as Standard, contract: contract.toLowerCase() }
  return tokenId ? { ...token, tokenId: BigInt(tokenId) } : token
}

/** A copy of Permit2 elsewhere can hold real allowances, but is not believed when it says that one has ended. */
export function permit2Approvals(
  keeper: string,
  asset: AssetId,
  spender: string,
  amountWord: bigint,
  endWord: bigint,
): Approval[] {
  const [amount, endsAt] = [BigInt.asUintN(160, amountWord), BigInt.asUintN(48, endWord)]
  if (amount === 0n && keeper.toLowerCase() !== PERMIT2.toLowerCase()) return []
  // Zero means the block that mines it, which is time enough to take everything: it must not read as long past.
  const hasEnd = endsAt !== NEVER && endsAt !== 0n
  return [{ asset, spender, amount, isDelegated: true, ...(hasEnd && { endsAt }) }]
}

/** ERC-1155's ids and amounts, which the words at `index` and the next point to. */
export function itemsAt(hex: string, index: number): (readonly [id: bigint, amount: bigint])[] | undefined {
  const [ids, amounts] = [listAt(hex, index), listAt(hex, index + 1)]
  return ids && amounts && ids.map((id, item) => [id, amounts[item] ?? 0n])
}
