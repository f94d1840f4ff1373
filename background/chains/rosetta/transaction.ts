// The wallet cannot read a chain's own bytes. Its bytes are a bundle of those and of what the server says of them.
import { ed25519 } from '@noble/curves/ed25519.js'
import { secp256k1 } from '@noble/curves/secp256k1.js'
import { hex, utf8 } from '@scure/base'
import * as z from 'zod/mini'
import { GangwayError } from '../../../src/core/errors.ts'
import { signerDiscrepancy } from '../../../src/core/ledger/expectations.ts'
import { asPayment, type Operation } from '../../../src/core/operations.ts'
import type { Bytes, ChainFamily, ParsedTransaction } from '../family.ts'
import type { Network } from '../network.ts'
import { accountName } from './address.ts'
import { count, type MeshOperation, operation, text } from './asserter.ts'
import { publicKeyOf } from './keys.ts'
import { entriesOf } from './ledger.ts'
import { type Profile, profileOf } from './profile.ts'
import { payload } from './replies.ts'

const digits = z.string().check(z.regex(/^\d{1,100}$/))

const unsignedBundle = z.strictObject({
  network: text,
  sender: z.object({ address: text, publicKey: text }),
  transaction: text,
  payloads: z.array(payload).check(z.minLength(1)),
  /** The server's parse of `transaction`. */
  operations: z.array(operation),
  suggestedFee: digits,
  nonce: z.optional(digits),
  /** The newest block when it was made. */
  since: count,
})
const signedBundle = z.extend(unsignedBundle, { signatures: z.array(z.object({ type: text, bytes: text })) })
/** `transaction` and `operations` are now the signed ones. */
const assembledBundle = z.extend(z.omit(unsignedBundle, { payloads: true }), {
  hash: text,
  signers: z.array(text),
})

export type Unsigned = z.output<typeof unsignedBundle>
export type Assembled = z.output<typeof assembledBundle>
type Payload = Unsigned['payloads'][number]

export const mismatch = (cause: string): GangwayError =>
  new GangwayError('mismatch', `${cause}, so nothing was sent.`)

export const encode = (bundle: object): Bytes => hex.encode(utf8.decode(JSON.stringify(bundle)))

function decode<Bundle extends { network: string }>(
  bytes: Bytes,
  shape: z.ZodMiniType<Bundle>,
  network: Network,
): Bundle {
  let bundle: Bundle | undefined
  try {
    const read = JSON.parse(utf8.encode(hex.decode(bytes)))
    // Writing it back shows that no byte was passed over.
    if (encode(read) === bytes) bundle = shape.parse(read)
  } catch {
    // Refused below, like any other bytes.
  }
  if (!bundle) throw mismatch('The transaction cannot be read')
  if (bundle.network !== network.id) throw mismatch('The transaction is for another network')
  return bundle
}

export const readSigned = (bytes: Bytes, network: Network) => decode(bytes, signedBundle, network)
export const readAssembled = (bytes: Bytes, network: Network) => decode(bytes, assembledBundle, network)

export function ownerOf(one: Pick<Payload, 'account_identifier' | 'address'>, profile: Profile): string {
  return accountName(one.account_identifier ?? { address: one.address ?? '' }, profile)
}

/** Throws `mismatch` unless the parse is one payment by the sender, with at most a fee in the network's coin. */
export function statedBy(
  parsed: readonly MeshOperation[],
  { sender, suggestedFee }: Pick<Unsigned, 'sender' | 'suggestedFee'>,
  network: Network,
): ParsedTransaction {
  if (parsed.some((one) => one.coin_change))
    throw mismatch('The transaction spends coins (UTXO), which Gangway cannot do on a Mesh network')
  const operations: Operation[] = []
  let [paid, collected] = [0n, 0n]
  for (const { kind, account, asset, amount } of entriesOf(parsed, network, profileOf(network))) {
    const isFee = kind === 'fee' && asset === network.nativeAsset.id
    if (
      account === undefined ||
      asset === undefined ||
      amount === undefined ||
      !(isFee || kind === 'transfer')
    )
      throw mismatch('The server’s transaction does something that you did not ask for')
    if (!isFee) operations.push({ kind: 'transfer', account, asset, amount })
    else if (amount >= 0n) collected += amount
    else if (account === sender.address) paid -= amount
    else throw mismatch('The server’s transaction takes its fee from another account')
  }
  operations.sort((a, b) => (a.amount < b.amount ? -1 : 1))
  if (asPayment(operations)?.from !== sender.address || collected > paid)
    throw mismatch('The server’s transaction is not one payment from your account')
  return { operations, maxFee: paid > BigInt(suggestedFee) ? paid : BigInt(suggestedFee) }
}

/** Throws `mismatch` unless the key can make what is asked for. With no type named, the signer chooses. */
function signatureType({ signature_type, hex_bytes }: Payload, { curve, addresses }: Profile): string {
  const usual = curve === 'edwards25519' ? 'ed25519' : addresses === 'evm' ? 'ecdsa_recovery' : 'ecdsa'
  const type = signature_type || usual
  if (!(curve === 'edwards25519' ? ['ed25519'] : ['ecdsa', 'ecdsa_recovery']).includes(type))
    throw mismatch(`The server asks for a kind of signature that Gangway does not make on ${curve}`)
  if (curve === 'secp256k1' && hex_bytes.length !== 64)
    throw mismatch('The server asks for a signature of something that is no 32-byte hash')
  return type
}

function checkPayloads({ payloads, sender }: Unsigned, profile: Profile): void {
  const owners = payloads.map((one) => ownerOf(one, profile))
  if (signerDiscrepancy([sender.address], owners))
    throw mismatch('The server asks for the signature of another account')
  for (const one of payloads) signatureType(one, profile)
}

/** The plan is the server's work on the intent. `parse` shows whether it did as asked. */
export const build: ChainFamily['build'] = ({ sender }, plan, network) =>
  encode({ ...plan, network: network.id, sender })

export const parse: ChainFamily['parse'] = (unsigned, sender, network) => {
  const bundle = decode(unsigned, unsignedBundle, network)
  if (bundle.sender.address !== sender.address || bundle.sender.publicKey !== sender.publicKey)
    throw mismatch('The transaction is for another account')
  checkPayloads(bundle, profileOf(network))
  return statedBy(bundle.operations, bundle, network)
}

/** A payload is signed as it is: it is not hashed again. */
function signature(message: Uint8Array, type: string, key: Uint8Array): Uint8Array {
  if (type === 'ed25519') return ed25519.sign(message, key)
  // noble puts the recovery bit first, and Mesh last.
  const recovered = secp256k1.sign(message, key, { prehash: false, format: 'recovered' })
  return Uint8Array.of(...recovered.subarray(1), ...(type === 'ecdsa' ? [] : recovered.subarray(0, 1)))
}

export const sign: ChainFamily['sign'] = (unsigned, key, network) => {
  const [bundle, profile] = [decode(unsigned, unsignedBundle, network), profileOf(network)]
  if (publicKeyOf(key, profile) !== bundle.sender.publicKey)
    throw mismatch('The transaction is for another account')
  checkPayloads(bundle, profile)
  const signatures = bundle.payloads.map((one) => {
    const type = signatureType(one, profile)
    return { type, bytes: hex.encode(signature(hex.decode(one.hex_bytes), type, key)) }
  })
  return encode({ ...bundle, signatures })
}
