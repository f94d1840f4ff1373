import { invalid } from '../../../src/core/errors.ts'
import type { Recipient } from '../family.ts'
import type { Network } from '../network.ts'
import { pastedText, visible } from '../pasted.ts'
import { type Account, canonical } from './asserter.ts'
import { checksummed, EVM_ADDRESS, readEvmAddress } from './evm-address.ts'
import { isEmpty, type Profile, profileOf } from './profile.ts'

export const PRINTABLE = /^[!-~]{1,200}$/

function canonicalAddress(address: string, { addresses }: Profile): string {
  if (addresses === 'lowercase') return address.toLowerCase()
  return addresses === 'evm' && EVM_ADDRESS.test(address) ? checksummed(address) : address
}

/** With a sub-account or metadata it is another account, which no address names. */
export const isPlain = (account: Account): boolean => !account.sub_account && isEmpty(account.metadata)

export const accountName = (account: Account, profile: Profile): string =>
  isPlain(account) ? canonicalAddress(account.address, profile) : canonical(account)

export function parseAddress(typed: string, network: Network): Recipient {
  const profile = profileOf(network)
  const text = pastedText(typed, 'an address', network)
  if (profile.addresses === 'evm') return { address: readEvmAddress(text) }
  if (!PRINTABLE.test(text)) throw invalid('An address has no spaces or accents, and 200 characters at most.')
  const address = canonicalAddress(text, profile)
  const { addressPrefix = '' } = profile
  if (!address.startsWith(addressPrefix))
    throw invalid(`An address on ${network.name} begins with “${addressPrefix}”.`)
  return { address }
}

/** Each chain writes hashes its own way, and in some the case counts. */
export function parseHash(reported: string): string | undefined {
  const text = reported.length > 256 ? '' : visible(reported)
  if (!/^[\w+/=-]{16,}$/.test(text) || /^(?:0x)?0+$/i.test(text)) return undefined
  return /^0x[0-9a-f]+$/i.test(text) ? text.toLowerCase() : text
}
