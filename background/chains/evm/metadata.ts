import { getBytes } from 'ethers'
import type { AssetId } from '../../../src/core/caip.ts'
import { GangwayError } from '../../../src/core/errors.ts'
import { displayText } from '../../../src/core/text.ts'
import type { Asset } from '../network.ts'
import { checksummed } from './address.ts'
import { viewCall } from './balances.ts'
import { DECIMALS_CALL, firstWord, NAME_CALL, SYMBOL_CALL } from './erc20.ts'
import { type Answer, declined, isExecutionFailure, readData, resultOf } from './replies.ts'
import type { Rpc } from './rpc.ts'
import { contractOrNative, tokenAsset } from './settings.ts'

/** With more, one whole token would not fit in 256 bits. */
const MAX_DECIMALS = 77n
const MAX_TEXT_BYTES = 400

export async function describeAsset(rpc: Rpc, asset: AssetId): Promise<Asset> {
  const { network } = rpc
  const contract = contractOrNative(asset, network)
  if (!contract) return network.nativeAsset
  const id = tokenAsset(contract, network)
  const listed = network.tokens.find((token) => token.id === id)
  if (listed) return listed
  return rpc.run(async (node) => {
    const [code, decimalsAnswer, symbolAnswer, nameAnswer] = await node.ask([
      ['eth_getCode', contract, 'latest'],
      viewCall(contract, DECIMALS_CALL),
      viewCall(contract, SYMBOL_CALL),
      viewCall(contract, NAME_CALL),
    ])
    if (readData(resultOf(code)) === '0x') {
      throw new GangwayError('invalid_input', `There is no token at this address on ${network.name}.`)
    }
    const decimals = firstWord(returned(decimalsAnswer))
    if (decimals === undefined || decimals > MAX_DECIMALS) {
      throw new GangwayError(
        'invalid_input',
        'This contract does not say how many decimal places it has, so its amounts cannot be shown.',
      )
    }
    const symbol =
      displayText(readAbiText(returned(symbolAnswer)), 16) || `${checksummed(contract).slice(0, 8)}…`
    const name = displayText(readAbiText(returned(nameAnswer)), 48) || symbol
    return { id, symbol, name, decimals: Number(decimals) }
  })
}

/** A contract that fails returns nothing. A node that fails must not pass for that. */
function returned({ result, error }: Answer): string {
  if (!error) return readData(result)
  if (isExecutionFailure(error)) return '0x'
  throw declined(error)
}

/** An ABI string, or the bytes32 of older tokens. Empty when it is neither. */
export function readAbiText(data: string): string {
  const hex = data.length === 66 ? data.slice(2) : stringContent(data)
  return new TextDecoder().decode(getBytes(`0x${hex}`)).replace(/\uFFFD/g, '')
}

function stringContent(data: string): string {
  const length = firstWord(`0x${data.slice(66, 130)}`)
  if (firstWord(data) !== 32n || length === undefined || length * 2n > BigInt(data.length - 130)) return ''
  return data.slice(130, 130 + Math.min(Number(length), MAX_TEXT_BYTES) * 2)
}
