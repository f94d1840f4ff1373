// ENS through its Universal Resolver, by `eth_call` alone. No gateway (ERC-3668) is ever called.
import { dnsEncode, ensNormalize, Interface, id, namehash } from 'ethers'
import type { ResolvedName } from '../../src/api/accounts.ts'
import { GangwayError, invalid } from '../../src/core/errors.ts'
import { checksummed } from '../chains/evm/address.ts'
import type { Endpoint } from '../chains/evm/endpoint.ts'
import { declined, isExecutionFailure, nonsense, readData, readQuantity } from '../chains/evm/replies.ts'
import { chainIdOf } from '../chains/evm/settings.ts'
import type { Network } from '../chains/network.ts'

export const UNIVERSAL_RESOLVER = '0xeEeEEEeE14D718C2B47D9923Deab1335E144EeEe'

const MAX_NAME_LENGTH = 255
const MAX_REPLY_DIGITS = 8192
const ETHER = 60n
/** Alone, it is the address for every EVM chain (ENSIP-19). With a chain id in it, for that chain (ENSIP-11). */
const ANY_EVM_CHAIN = 0x8000_0000n
const OFFCHAIN_LOOKUP = id('OffchainLookup(address,string[],bytes,bytes4,bytes)').slice(0, 10)
/** EIP-7702: such an address has code, and still belongs to a key. */
const DELEGATION = /^0xef0100[0-9a-f]{40}$/

const ABI = new Interface([
  'function resolve(bytes name, bytes data) view returns (bytes, address)',
  'function reverse(bytes lookupAddress, uint256 coinType) view returns (string, address, address)',
  'function addr(bytes32 node) view returns (address)',
  'function addr(bytes32 node, uint256 coinType) view returns (bytes)',
])

/** ENSIP-15. */
export function normalise(typed: string): string {
  const text = typed.replace(/^[\s\u200b\u200e\u200f]+|[\s\u200b\u200e\u200f]+$/g, '')
  if (text.length > MAX_NAME_LENGTH) throw invalid('That is too long to be an ENS name.')
  if (!text.includes('.')) throw invalid('An ENS name has an ending, as in name.eth.')
  try {
    const name = ensNormalize(text)
    dnsEncode(name, MAX_NAME_LENGTH)
    return name
  } catch {
    throw invalid(
      'That is not a valid ENS name: it has an empty part, a character that ENS forbids, or letters that imitate others.',
    )
  }
}

/** `node` is on the chain that holds ENS; `network` is the one that is paid. */
export async function resolveName(node: Endpoint, name: string, network: Network): Promise<ResolvedName> {
  const isElsewhere = network.id !== node.network.id
  if (isElsewhere) {
    const chainId = chainIdOf(network)
    const ownType = chainId < ANY_EVM_CHAIN ? [ANY_EVM_CHAIN | chainId] : []
    for (const coinType of [...ownType, ANY_EVM_CHAIN]) {
      const address = await addressOf(node, name, coinType)
      if (address) return { address, name }
    }
  }
  const address = await addressOf(node, name, ETHER)
  if (!address) throw invalid(`${name} is not registered, or has no address for ${network.name}.`)
  if (!isElsewhere) return { address, name }
  const lack = `${name} has no address for ${network.name}`
  if (await belongsToKey(node, address)) {
    return {
      address,
      name,
      note: `${lack}. This is its ${node.network.name} address, whose key works on both.`,
    }
  }
  throw invalid(
    `${lack}. Its ${node.network.name} address may be a contract, which need not exist on ${network.name}. Ask its owner for the address.`,
  )
}

/** Anyone can claim any name, so it counts only if it is normalised and leads back to the address. */
export async function lookUpName(node: Endpoint, address: string): Promise<string | undefined> {
  const name = await call(node, 'reverse', [address, ETHER])
  if (!name || normalise(name) !== name) return undefined
  return (await addressOf(node, name, ETHER)) === address ? name : undefined
}

/** An address without code may be a contract that is not deployed yet. One that has sent something is not. */
async function belongsToKey(node: Endpoint, address: string): Promise<boolean> {
  const code = readData(await node.get('eth_getCode', address, 'latest'))
  if (code !== '0x') return DELEGATION.test(code)
  return readQuantity(await node.get('eth_getTransactionCount', address, 'latest')) > 0n
}

async function addressOf(node: Endpoint, name: string, coinType: bigint): Promise<string | undefined> {
  // Older resolvers have only the first form.
  const [form, extra] = coinType === ETHER ? ['addr(bytes32)', []] : ['addr(bytes32,uint256)', [coinType]]
  const question = ABI.encodeFunctionData(form, [namehash(name), ...extra])
  const answer = await call(node, 'resolve', [dnsEncode(name, MAX_NAME_LENGTH), question])
  if (!answer || answer === '0x') return undefined
  const address = firstResult(form, answer)
  if (/^0x0*$/.test(address)) return undefined
  if (address.length !== 42) throw invalid(`The record of ${name} is not an address.`)
  return checksummed(address)
}

/** Undefined when the resolver reverts, as it does for a name or a record that is not there. */
async function call(node: Endpoint, method: string, values: readonly unknown[]): Promise<string | undefined> {
  const data = ABI.encodeFunctionData(method, values)
  const [{ result, error }] = await node.ask([['eth_call', { to: UNIVERSAL_RESOLVER, data }, 'latest']])
  if (!error) {
    if (result === '0x')
      throw new GangwayError('refused', `${node.network.name} has no ENS. Enter the address.`)
    return firstResult(method, readData(result))
  }
  if (!isExecutionFailure(error)) throw declined(error)
  if (error.data?.startsWith(OFFCHAIN_LOOKUP)) {
    throw new GangwayError(
      'refused',
      'That name keeps its address on an outside server, which Gangway does not contact. Enter the address.',
    )
  }
  // Without the reason, a name on a gateway would pass for one with no record.
  if (!error.data || error.data === '0x') throw declined(error)
  return undefined
}

function firstResult(method: string, data: string): string {
  if (data.length > MAX_REPLY_DIGITS) throw nonsense()
  try {
    return ABI.decodeFunctionResult(method, data)[0]
  } catch {
    throw nonsense()
  }
}
