import { computeAddress, hashMessage, SigningKey } from 'ethers'
import { GangwayError } from '../../../src/core/errors.ts'
import type { AddressClaim, AddressProof } from '../family.ts'
import type { Network } from '../network.ts'

const STATEMENT = 'This address is mine, and I ask for my withdrawal to be sent to it.'

/** An EIP-4361 message, signed as EIP-191 says. */
export function proveAddress(
  { url, nonce, issuedAt, expiresAt }: AddressClaim,
  key: Uint8Array,
  network: Network,
): AddressProof {
  // The only part that comes from outside must not be able to add a line.
  if (!/^[a-zA-Z0-9]{8,64}$/.test(nonce))
    throw new GangwayError('bad_reply', 'The provider’s nonce is not valid.')
  const signer = new SigningKey(key)
  const message = [
    `${new URL(url).host} wants you to sign in with your Ethereum account:`,
    computeAddress(signer),
    '',
    STATEMENT,
    '',
    `URI: ${url}`,
    'Version: 1',
    `Chain ID: ${network.id.split(':')[1]}`,
    `Nonce: ${nonce}`,
    `Issued At: ${new Date(issuedAt).toISOString()}`,
    `Expiration Time: ${new Date(expiresAt).toISOString()}`,
  ].join('\n')
  return { message, signature: signer.sign(hashMessage(message)).serialized }
}
