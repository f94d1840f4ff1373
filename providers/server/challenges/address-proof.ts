import { getAddress, verifyMessage } from 'ethers'
import { parseExactJson } from '../../../src/net/exact-json.ts'
import { time } from '../../protocol/fields.ts'
import { addressProof } from '../../protocol/full.ts'

/** The whole grammar of EIP-4361, so that no field can hide in another. */
const MESSAGE = new RegExp(
  [
    '^(?:(?<scheme>[a-zA-Z][a-zA-Z0-9+.-]*)://)?(?<domain>[^\\s/]+) wants you to sign in with your Ethereum account:',
    '\n(?<address>0x[0-9a-fA-F]{40})\n',
    '\n(?:[ -~]+\n)?',
    '\nURI: (?<uri>\\S+)',
    '\nVersion: 1',
    '\nChain ID: (?<chainId>\\d+)',
    '\nNonce: (?<nonce>[a-zA-Z0-9]{8,})',
    '\nIssued At: (?<issuedAt>\\S+)',
    '(?:\nExpiration Time: (?<expiresAt>\\S+))?',
    '(?:\nNot Before: (?<notBefore>\\S+))?',
    '(?:\nRequest ID: \\S*)?',
    '(?:\nResources:(?:\n- \\S+)*)?$',
  ].join(''),
)

export interface ExpectedProof {
  readonly scheme: string
  readonly domains: readonly string[]
  readonly address: string
  readonly chainId: string
  readonly nonce: string
}

/** Why the answer does not prove the address, as a sentence. Undefined when it does. */
export function flawInProof(answer: string, expected: ExpectedProof): string | undefined {
  const proof = addressProof.safeParse(parseExactJson(answer)).data
  const fields = proof && MESSAGE.exec(proof.message)?.groups
  const times = [fields?.issuedAt, fields?.expiresAt, fields?.notBefore].filter((text) => text !== undefined)
  if (!fields || !URL.canParse(fields.uri ?? '') || times.some((text) => !time.safeParse(text).success)) {
    return 'That is not a signed Sign-In with Ethereum message.'
  }
  const { scheme = expected.scheme, domain = '', address, chainId, nonce, expiresAt, notBefore } = fields
  if (scheme !== expected.scheme || !expected.domains.includes(domain)) {
    return 'The message is for another site.'
  }
  if (address !== getAddress(expected.address)) return 'The message is for another address.'
  if (chainId !== expected.chainId) return 'The message is for another network.'
  if (nonce !== expected.nonce) return 'The message is for another request.'
  if (expiresAt && Date.parse(expiresAt) <= Date.now()) return 'The message has expired.'
  if (notBefore && Date.parse(notBefore) > Date.now()) return 'The message is not valid yet.'
  return signerOf(proof) === address ? undefined : 'The signature is not from that address.'
}

function signerOf({ message, signature }: { message: string; signature: string }): string | undefined {
  try {
    return verifyMessage(message, signature)
  } catch {
    return undefined
  }
}
