import { AbiCoder, FunctionFragment, Interface, type ParamType } from 'ethers'
import { checksummed } from '../../chains/evm/address.ts'
import type { Log } from '../../chains/evm/erc20.ts'
import type { NodeTransaction } from '../../chains/evm/records.ts'
import type { Decoded } from '../../chains/records.ts'
import { functionOf } from '../../dapps/evm/calls/functions.ts'

/** Bounds what a hostile contract can make the wallet store. */
const MAX_TEXT = 2000
const MAX_DECODED_HEX = 40_000

// Offsets that all point at one place make a stranger's 20 kB take seconds. Honest data is read once.
AbiCoder._setDefaultMaxInflation(4)

/** One interface each, since ERC-20 and ERC-721 share signatures. */
const EVENTS = [
  'Transfer(address indexed from, address indexed to, uint256 value)',
  'Transfer(address indexed from, address indexed to, uint256 indexed tokenId)',
  'Approval(address indexed owner, address indexed spender, uint256 value)',
  'Approval(address indexed owner, address indexed approved, uint256 indexed tokenId)',
  'ApprovalForAll(address indexed owner, address indexed operator, bool approved)',
  'TransferSingle(address indexed operator, address indexed from, address indexed to, uint256 id, uint256 value)',
  'TransferBatch(address indexed operator, address indexed from, address indexed to, uint256[] ids, uint256[] values)',
  'Deposit(address indexed owner, uint256 value)',
  'Withdrawal(address indexed owner, uint256 value)',
  'Approval(address indexed owner, address indexed token, address indexed spender, uint160 amount, uint48 expiration)',
  'Permit(address indexed owner, address indexed token, address indexed spender, uint160 amount, uint48 expiration, uint48 nonce)',
].flatMap((text) => {
  const reader = new Interface([`event ${text}`])
  const event = reader.getEvent(text.slice(0, text.indexOf('(')))
  return event ? { reader, event } : []
})

/** The topics of the events whose parameter at this topic's place names a party. */
export const topicsNaming = (place: number, names: readonly string[]): string[] => [
  ...new Set(
    EVENTS.filter(({ event }) => names.includes(event.inputs[place - 1]?.name ?? '')).map(
      ({ event }) => event.topicHash,
    ),
  ),
]

const cut = (text: string): string => (text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text)

const textOf = (value: unknown): string =>
  Array.isArray(value) ? `[${Array.from(value, textOf).join(', ')}]` : `${value}`

/** Undefined when the bytes do not fit the parameters. */
function argumentsOf(inputs: readonly ParamType[], hex: string, decode: () => readonly unknown[]) {
  if (hex.length > MAX_DECODED_HEX) return undefined
  try {
    const values = decode()
    return inputs.map(({ name, type }, index) => ({
      name: name || `${index}`,
      type,
      value: cut(textOf(values[index])),
    }))
  } catch {
    return undefined
  }
}

export function decodeEvent({ address, topics, data }: Log): Decoded {
  const contract = checksummed(address)
  const known = EVENTS.find(
    ({ event }) =>
      event.topicHash === topics[0] &&
      event.inputs.filter(({ indexed }) => indexed).length === topics.length - 1,
  )
  const decoded =
    known &&
    argumentsOf(known.event.inputs, data, () => known.reader.decodeEventLog(known.event, data, topics))
  return known && decoded
    ? { contract, signature: known.event.format(), arguments: decoded }
    : { contract, arguments: [], raw: cut([...topics, data].join(' ')) }
}

export function decodeCall({ to, value, input }: NodeTransaction): Decoded | undefined {
  if (!to || input === '0x') return undefined
  const contract = checksummed(to)
  const signature = functionOf({ to, value, data: input })
  const inputs = signature && FunctionFragment.from(signature).inputs
  const decoded =
    inputs &&
    argumentsOf(inputs, input, () => AbiCoder.defaultAbiCoder().decode(inputs, `0x${input.slice(10)}`))
  return decoded ? { contract, signature, arguments: decoded } : { contract, arguments: [], raw: cut(input) }
}
