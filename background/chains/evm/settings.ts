import { type AssetId, splitAssetId } from '../../../src/core/caip.ts'
import { GangwayError } from '../../../src/core/errors.ts'
import type { Network } from '../network.ts'

export const chainIdOf = (network: Network): bigint => BigInt(network.id.slice('eip155:'.length))

export const isOpStack = (network: Network): boolean => network.options.opStack === true

export function multicallOf({ options: { multicall3 } }: Network): string | undefined {
  return typeof multicall3 === 'string' ? multicall3 : undefined
}

/** At least one wei everywhere: some nodes turn down a tip of nothing. */
export function minTipOf({ options: { minTip } }: Network): bigint {
  return typeof minTip === 'string' ? BigInt(minTip) : 1n
}

/** The newest block with enough confirmations. */
export function confirmedBlock(head: number, network: Network): number {
  return head - Math.max(network.confirmations, 1) + 1
}

export const tokenAsset = (contract: string, network: Network): AssetId =>
  `${network.id}/erc20:${contract.toLowerCase()}`

/** The lower-case contract address, or undefined when the asset is not one of this network's tokens. */
export function tokenContract(asset: AssetId, network: Network): string | undefined {
  const { network: id, namespace, reference } = splitAssetId(asset)
  const isToken = id === network.id && namespace === 'erc20' && /^0x[0-9a-fA-F]{40}$/.test(reference)
  return isToken ? reference.toLowerCase() : undefined
}

/** A token's contract, or undefined for the native coin. Any other asset is refused. */
export function contractOrNative(asset: AssetId, network: Network): string | undefined {
  const contract = tokenContract(asset, network)
  if (contract || asset === network.nativeAsset.id) return contract
  throw new GangwayError('invalid_input', `That asset is not a coin or token on ${network.name}.`)
}
