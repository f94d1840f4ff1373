import { isAddress, keccak256, MaxUint256, Transaction } from 'ethers'
import { GangwayError, invalid } from '../../../src/core/errors.ts'
import { asPayment, type Payment, paymentOperations } from '../../../src/core/operations.ts'
import type { Bytes, Identity, Intent, ParsedTransaction, Plan } from '../family.ts'
import type { Network } from '../network.ts'
import { readTransferCall, transferCall } from './erc20.ts'
import { signingKey } from './keys.ts'
import { chainIdOf, contractOrNative, tokenAsset } from './settings.ts'
import { type Price, priceCap, readNonce, readTerms, type Terms } from './terms.ts'

const LEGACY = 0
const EIP_1559 = 2

/** What a transaction runs, fees and nonce aside. */
export interface Message {
  readonly to: string
  readonly value: bigint
  readonly data: string
}

export interface SignedTransaction {
  readonly hash: string
  readonly from: string
  readonly to: string | null
  readonly data: string
  readonly nonce: number
  readonly price: Price
}

const mismatch = (what: string): GangwayError => new GangwayError('mismatch', `This transaction ${what}.`)

export function paymentOf({ sender, operations, tag }: Intent, network: Network): Payment {
  if (tag) throw invalid(`Payments on ${network.name} cannot carry a tag or memo.`)
  const payment = asPayment(operations)
  if (!payment) throw invalid(`A transaction on ${network.name} pays one asset to one recipient.`)
  if (payment.from !== sender.address) throw invalid('The payment is not from the account that signs it.')
  if (!payment.to.startsWith('0x') || !isAddress(payment.to))
    throw invalid('The recipient is not an address.')
  if (payment.amount > MaxUint256) throw invalid('The amount is too large.')
  return payment
}

export function messageOf({ to, asset, amount }: Payment, network: Network): Message {
  const contract = contractOrNative(asset, network)
  return contract
    ? { to: contract, value: 0n, data: transferCall(to, amount) }
    : { to, value: amount, data: '0x' }
}

export function serialize(message: Message, terms: Terms, nonce: number, network: Network): Bytes {
  const type = 'gasPrice' in terms ? LEGACY : EIP_1559
  return Transaction.from({ ...message, ...terms, type, nonce, chainId: chainIdOf(network) })
    .unsignedSerialized
}

export function build(intent: Intent, plan: Plan, network: Network): Bytes {
  return serialize(messageOf(paymentOf(intent, network), network), readTerms(plan), readNonce(plan), network)
}

export function readPayment(
  unsigned: Bytes,
  sender: Identity,
  network: Network,
): { payment: Payment; terms: Terms } {
  const transaction = decodeUnsigned(unsigned, network)
  const { to, value, data, gasLimit } = transaction
  const terms = { gasLimit, ...priceOf(transaction) }
  const from = sender.address
  if (to === null) throw mismatch('creates a contract')
  if (data === '0x') return { payment: { from, to, asset: network.nativeAsset.id, amount: value }, terms }
  const transfer = readTransferCall(data)
  if (!transfer) throw mismatch('makes a contract call that is not a plain token transfer')
  if (value !== 0n) throw mismatch(`sends ${network.nativeAsset.symbol} along with the token`)
  return { payment: { from, asset: tokenAsset(to, network), ...transfer }, terms }
}

export function parse(unsigned: Bytes, sender: Identity, network: Network): ParsedTransaction {
  const { payment, terms } = readPayment(unsigned, sender, network)
  return { operations: paymentOperations(payment), maxFee: terms.gasLimit * priceCap(terms) }
}

export function sign(unsigned: Bytes, key: Uint8Array, network: Network): Bytes {
  const transaction = decodeUnsigned(unsigned, network)
  transaction.signature = signingKey(key).sign(transaction.unsignedHash)
  return transaction.serialized
}

export const hash = (signed: Bytes, network: Network): string => readSigned(signed, network).hash

export function readSigned(signed: Bytes, network: Network): SignedTransaction {
  const transaction = decode(signed, network)
  const { to, data, nonce } = transaction
  const from = readable(() => transaction.from)
  if (from === null) throw mismatch('is not signed')
  return { hash: keccak256(signed), from, to, data, nonce, price: priceOf(transaction) }
}

function decodeUnsigned(unsigned: Bytes, network: Network): Transaction {
  const transaction = decode(unsigned, network)
  if (transaction.signature) throw mismatch('is already signed')
  if (transaction.type !== LEGACY && transaction.type !== EIP_1559) {
    throw mismatch('is of a type that Gangway does not sign')
  }
  if (transaction.accessList?.length) throw mismatch('has an access list, which a payment does not need')
  // Writing it back shows that no byte was passed over or read loosely.
  if (readable(() => transaction.unsignedSerialized) !== unsigned.toLowerCase()) {
    throw mismatch('is not in its standard form')
  }
  return transaction
}

function decode(bytes: Bytes, network: Network): Transaction {
  const transaction = readable(() => Transaction.from(bytes))
  if (transaction.chainId !== chainIdOf(network)) throw mismatch(`is not for ${network.name}`)
  return transaction
}

function readable<T>(read: () => T): T {
  try {
    return read()
  } catch (cause) {
    throw new GangwayError('mismatch', 'This transaction cannot be read.', { cause })
  }
}

function priceOf({ gasPrice, maxFeePerGas, maxPriorityFeePerGas }: Transaction): Price {
  if (maxFeePerGas === null) return { gasPrice: gasPrice ?? 0n }
  return { maxFeePerGas, maxPriorityFeePerGas: maxPriorityFeePerGas ?? 0n }
}
