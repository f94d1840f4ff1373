import { SignTypedDataVersion, signTypedData } from '@metamask/eth-sig-util'
import { computeAddress, hexlify } from 'ethers'
import { expect } from 'vitest'
import { RPC_CODES, RpcError } from '../../../../../src/core/rpc-error.ts'
import { evmNetworks } from '../../../../chains/evm/networks.ts'
import { readPersonalSign, readTypedData, signDigest } from '../index.ts'

export const KEY = Buffer.alloc(32, 7)
export const ACCOUNT = computeAddress(hexlify(KEY))
export const TOKEN = '0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48'
export const SPENDER = '0x6B175474E89094C44Da98b954EedeAC495271d0F'
export const ethereum = evmNetworks.find(({ id }) => id === 'eip155:1')

/** From `address owner, uint256 value`. */
export const struct = (text: string) =>
  text.split(', ').map((field) => ({ type: field.split(' ')[0], name: field.slice(field.indexOf(' ') + 1) }))

const DOMAIN_TYPE = struct('string name, string version, uint256 chainId, address verifyingContract')
export const DOMAIN = { name: 'Harbour', version: '1', chainId: 1, verifyingContract: TOKEN }

/** The first of the types is the primary one. */
export const typed = (types, message, domain = {}) => ({
  types: { EIP712Domain: DOMAIN_TYPE, ...types },
  primaryType: Object.keys(types)[0],
  domain: { ...DOMAIN, ...domain },
  message,
})

export const read = (data, version = 4) =>
  readTypedData([ACCOUNT, JSON.stringify(data)], version, ethereum).message

export const readText = (data: string) => readPersonalSign([data, ACCOUNT], ACCOUNT).message

export const referenceSignature = (data, version) =>
  signTypedData({
    privateKey: KEY,
    data: JSON.parse(JSON.stringify(data)),
    version: SignTypedDataVersion[`V${version}`],
  })

/** Reads the data, and checks on the way that it is signed as eth-sig-util signs it. */
export function signed(data, version = 4) {
  const message = read(data, version)
  expect(signDigest(message.digest, KEY)).toBe(referenceSignature(data, version))
  return message
}

/** The result, or the words of the refusal. Any other error fails the test. */
export function attempt(action) {
  try {
    return { result: action() }
  } catch (error) {
    if (!(error instanceof RpcError) || error.failure.code !== RPC_CODES.invalidParams) throw error
    return { refusal: error.message }
  }
}

export const refusal = (data, version = 4) => attempt(() => read(data, version)).refusal ?? 'accepted'
