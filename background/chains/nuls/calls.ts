// Between what the user wants and what NULS does: two kinds of payment are contract calls underneath.
import { invalid } from '../../../src/core/errors.ts'
import type { Json } from '../../../src/core/json.ts'
import { asPayment, type Payment } from '../../../src/core/operations.ts'
import type { ContractCall, Intent } from '../family.ts'
import type { Network } from '../network.ts'
import { isAddress, isContract } from './address.ts'
import { contractOf, tokenAsset } from './assets.ts'
import type { Coin, Invocation } from './codec.ts'

const PAYABLE = { method: '_payable', description: '() return void' } as const

const TOKEN_TRANSFER = { method: 'transfer', description: '' } as const

export const AMOUNT = /^(?:0|[1-9]\d{0,77})$/

function paymentsOf({ sender, operations }: Intent): Payment[] {
  const payments: Payment[] = []
  for (let place = 0; place < operations.length; place += 2) {
    const payment = asPayment(operations.slice(place, place + 2))
    if (payment?.from !== sender.address) throw invalid('NULS can send only payments from your own account.')
    payments.push(payment)
  }
  return payments
}

function wireArgument(value: Json): readonly string[] {
  const parts: readonly Json[] = Array.isArray(value) ? value : [value]
  if (!parts.every((part) => typeof part === 'string'))
    throw invalid('An argument of a NULS call is text, or a list of text.')
  return parts
}

/** The outputs that an intent needs, and the call if there is one. Throws `invalid_input` if NULS cannot do it. */
export function layOut(intent: Intent, network: Network): { outputs: Coin[]; invocation?: Invocation } {
  const payments = paymentsOf(intent)
  const outputs = payments.map(({ to, asset, amount }) => ({ address: to, asset, amount }))
  const sender = intent.sender.address
  const [first, second] = payments
  const coin = network.nativeAsset.id
  if (intent.call) {
    const { contract, method, variant: description = '', args } = intent.call
    if (second || (first && (first.to !== contract || first.asset !== coin)))
      throw invalid('Only NULS, paid to the contract itself, can go with a call.')
    const value = first?.amount ?? 0n
    const invocation = { sender, contract, value, method, description, args: args.map(wireArgument) }
    return { outputs: value > 0n ? outputs : [], invocation }
  }
  if (!first) throw invalid('Enter a recipient.')
  if (second && payments.some(({ asset }) => contractOf(asset, network)))
    throw invalid('An NRC-20 token goes to one recipient at a time.')
  const token = contractOf(first.asset, network)
  if (token) {
    const args = [[first.to], [`${first.amount}`]]
    return { outputs: [], invocation: { sender, contract: token, value: 0n, ...TOKEN_TRANSFER, args } }
  }
  if (payments.some(({ to }) => isContract(to, network))) {
    if (second) throw invalid('A contract cannot be one of several recipients. Pay it in a send of its own.')
    if (first.asset !== coin) throw invalid('Gangway cannot send a ledger asset to a contract.')
    return { outputs, invocation: { sender, contract: first.to, value: first.amount, ...PAYABLE, args: [] } }
  }
  if (new Set(payments.map(({ to, asset }) => `${to} ${asset}`)).size < payments.length)
    throw invalid('NULS refuses two payments to one address in one send. Enter their sum once.')
  return { outputs }
}

/** The address and amount of a method that takes just these two, as `transfer` and `approve` do. */
export function addressAndAmount(
  { args }: Pick<Invocation, 'args'>,
  network: Network,
): { address: string; amount: bigint } | undefined {
  const [address = '', amount = ''] = args.flat()
  const fits = args.length === 2 && args.every((parts) => parts.length === 1)
  return fits && isAddress(address, network) && AMOUNT.test(amount)
    ? { address, amount: BigInt(amount) }
    : undefined
}

/** The payment that a call asks for, if its contract is an NRC-20 token. */
export function tokenPayment(call: Invocation, network: Network): Payment | undefined {
  const paid = call.method === TOKEN_TRANSFER.method && call.value === 0n && addressAndAmount(call, network)
  if (!paid) return undefined
  return {
    from: call.sender,
    to: paid.address,
    asset: tokenAsset(call.contract, network),
    amount: paid.amount,
  }
}

export const isPlainPayable = ({ method, description, args, value }: Invocation): boolean =>
  method === PAYABLE.method && description === PAYABLE.description && args.length === 0 && value > 0n

/** The inverse of `layOut`, for a call. */
export function statedCall(call: Invocation, network: Network): { payments: Payment[]; call?: ContractCall } {
  const { sender, contract, value, method, description } = call
  const ofToken = description === TOKEN_TRANSFER.description && tokenPayment(call, network)
  if (ofToken) return { payments: [ofToken] }
  const payments =
    value > 0n ? [{ from: sender, to: contract, asset: network.nativeAsset.id, amount: value }] : []
  if (isPlainPayable(call)) return { payments }
  const args = call.args.map((parts) => (parts.length === 1 ? parts.join('') : parts))
  return { payments, call: { contract, method, ...(description ? { variant: description } : {}), args } }
}
