import { ed25519 } from '@noble/curves/ed25519.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { hex } from '@scure/base'
import { invalid } from '../../../src/core/errors.ts'
import { asPayment, paymentOperations } from '../../../src/core/operations.ts'
import type { Bytes, Identity, Intent, ParsedTransaction, Plan } from '../family.ts'
import type { Network } from '../network.ts'
import { decode, encode, type Message, unreadable } from '../protobuf.ts'
import { addressOf, isAddress } from './address.ts'
import { holdingOf, ledgerAssetId, tokenId } from './assets.ts'
import { exactCall, inputOf, paramsOf, transferInput } from './calls.ts'
import { encodePublicKey, identify } from './keys.ts'

const MAX_INT64 = 2n ** 63n - 1n
const [PAY_ASSET, PAY_COIN] = [3n, 7n]
const MAX_TAG_BYTES = 1024

const ASSET = { key: [1, { issuer: [1, 'text'], code: [2, 'text'] }], amount: [2, 'uint'] } as const

const OPERATION = {
  type: [1, 'uint'],
  payAsset: [6, { to: [1, 'text'], asset: [2, ASSET] }],
  payCoin: [10, { to: [1, 'text'], amount: [2, 'uint'], input: [3, 'text'] }],
} as const

/** Without a chain id, a second operation or an operation's own source: bytes with any of them are refused. */
const TRANSACTION = {
  source: [1, 'text'],
  nonce: [2, 'uint'],
  feeLimit: [3, 'uint'],
  gasPrice: [4, 'uint'],
  ceiling: [5, 'uint'],
  metadata: [6, 'text'],
  operation: [7, OPERATION],
} as const

/** The chain's own envelope. */
const SIGNED = { blob: [1, 'bytes'], signature: [2, { publicKey: [1, 'text'], data: [2, 'bytes'] }] } as const

export function parseTag(typed: string): string {
  if (/\p{Cs}/u.test(typed)) throw invalid('The metadata has a broken character.')
  const { length } = new TextEncoder().encode(typed)
  if (length > MAX_TAG_BYTES)
    throw invalid(`Metadata has at most ${MAX_TAG_BYTES} bytes. This has ${length}.`)
  return typed
}

export function operationOf({ operations, call }: Intent, network: Network): Message<typeof OPERATION> {
  const payment = asPayment(operations)
  if (call)
    return { type: PAY_COIN, payCoin: { to: call.contract, amount: payment?.amount, input: inputOf(call) } }
  if (!payment) throw invalid('A BUMO transaction pays one address.')
  const { to, amount } = payment
  const holding = holdingOf(payment.asset, network)
  if (holding.kind === 'token')
    return { type: PAY_COIN, payCoin: { to: holding.contract, input: transferInput(to, amount) } }
  if (amount > MAX_INT64) throw invalid('That is more than BUMO can count.')
  if (holding.kind === 'coin') return { type: PAY_COIN, payCoin: { to, amount } }
  return { type: PAY_ASSET, payAsset: { to, asset: { key: holding, amount } } }
}

export function build(intent: Intent, plan: Plan, network: Network): Bytes {
  const figure = (name: string): bigint => BigInt(`${plan[name] ?? 0}`)
  return hex.encode(
    encode(TRANSACTION, {
      source: intent.sender.address,
      nonce: figure('nonce'),
      feeLimit: figure('feeLimit'),
      gasPrice: figure('gasPrice'),
      ceiling: figure('ceiling'),
      metadata: intent.tag,
      operation: operationOf(intent, network),
    }),
  )
}

function bytesOf(digits: Bytes): Uint8Array {
  if (!/^[0-9a-f]*$/.test(digits) || digits.length % 2 === 1) throw unreadable('is not hex')
  return hex.decode(digits)
}

export const readBlob = (unsigned: Bytes): Message<typeof TRANSACTION> =>
  decode(TRANSACTION, bytesOf(unsigned))

export const withNonce = (unsigned: Bytes, nonce: bigint): Bytes =>
  hex.encode(encode(TRANSACTION, { ...readBlob(unsigned), nonce }))

function stated(
  { type, payCoin, payAsset }: Message<typeof OPERATION>,
  from: string,
  network: Network,
): Pick<Intent, 'operations' | 'call'> {
  const to = (payCoin ?? payAsset)?.to
  const amount = (payCoin ?? payAsset?.asset)?.amount ?? 0n
  if (!isAddress(to) || amount > MAX_INT64) throw unreadable('has no valid payment')
  if (type === PAY_ASSET && !payCoin) {
    const { issuer, code = '' } = payAsset?.asset?.key ?? {}
    const asset = isAddress(issuer) && ledgerAssetId(network, issuer, code)
    if (!asset) throw unreadable('names no valid asset')
    return { operations: paymentOperations({ from, to, asset, amount }) }
  }
  if (type !== PAY_COIN || payAsset) throw unreadable('has an operation that Gangway does not know')
  const operations = paymentOperations({ from, to, asset: network.nativeAsset.id, amount })
  if (!payCoin?.input) return { operations }
  const call = exactCall(to, payCoin.input)
  if (amount > 0n) return { operations, call }
  const { to: payee, value } = paramsOf(call)
  const isAmount = typeof value === 'string' && /^(?:0|[1-9]\d*)$/.test(value)
  if (!isAmount || !isAddress(payee) || payCoin.input !== transferInput(payee, value))
    return { operations: [], call }
  return {
    operations: paymentOperations({ from, to: payee, asset: tokenId(network, to), amount: BigInt(value) }),
  }
}

export function parse(unsigned: Bytes, sender: Identity, network: Network): ParsedTransaction {
  const { source, nonce, feeLimit, gasPrice, ceiling = 0n, metadata, operation } = readBlob(unsigned)
  if (source !== sender.address) throw unreadable('is not from this account')
  if (!operation || !nonce || !feeLimit || !gasPrice) throw unreadable('is incomplete')
  if ([nonce, feeLimit, gasPrice, ceiling].some((figure) => figure > MAX_INT64))
    throw unreadable('has a number out of range')
  return { ...stated(operation, source, network), ...(metadata && { tag: metadata }), maxFee: feeLimit }
}

export function sign(unsigned: Bytes, key: Uint8Array): Bytes {
  const blob = bytesOf(unsigned)
  const signature = { publicKey: encodePublicKey(identify(key).publicKey), data: ed25519.sign(blob, key) }
  return hex.encode(encode(SIGNED, { blob, signature }))
}

export interface Submission {
  readonly transaction_blob: Bytes
  readonly signatures: readonly [{ readonly sign_data: string; readonly public_key: string }]
}

/** As a node takes it. */
export function submissionOf(signed: Bytes): Submission {
  const { blob, signature } = decode(SIGNED, bytesOf(signed))
  if (!blob || !signature?.data || !signature.publicKey) throw unreadable('has no signature')
  return {
    transaction_blob: hex.encode(blob),
    signatures: [{ sign_data: hex.encode(signature.data), public_key: signature.publicKey }],
  }
}

export const readSigned = (signed: Bytes): Message<typeof TRANSACTION> =>
  readBlob(submissionOf(signed).transaction_blob)

export const hash = (signed: Bytes): string =>
  hex.encode(sha256(hex.decode(submissionOf(signed).transaction_blob)))

export function signers(signed: Bytes): readonly string[] {
  const { transaction_blob: blob, signatures } = submissionOf(signed)
  const [{ sign_data: data, public_key: named }] = signatures
  const key = /^b001([0-9a-f]{64})/.exec(named)?.[1]
  if (!key || encodePublicKey(key) !== named || data.length !== 128) return []
  return ed25519.verify(hex.decode(data), hex.decode(blob), hex.decode(key))
    ? [addressOf(hex.decode(key))]
    : []
}
