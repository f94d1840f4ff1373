import { splitAssetId } from '../../src/core/caip.ts'
import { GangwayError } from '../../src/core/errors.ts'
import type { Accounts } from '../accounts/accounts.ts'
import { findNetwork, type World } from '../settings/world.ts'
import type { Transfer } from './transfer.ts'

const GOOD_FOR_MS = 10 * 60_000

/**
 * Proves to a provider that the destination is ours. The provider gives only the nonce. The domain is the one
 * that the user connected, so the signature cannot sign anyone in anywhere else.
 */
export async function proveAddress(
  { request, keyScope, providerUrl }: Transfer,
  nonce: string,
  { world, accounts, now }: { world: World; accounts: Accounts; now: number },
): Promise<string> {
  const network = request.asset && findNetwork(world.networks, splitAssetId(request.asset).network)
  const account = (await accounts.list()).find(
    ({ identities }) => identities[keyScope]?.address === request.destinationAddress,
  )
  if (!network || !account)
    throw new GangwayError(
      'invalid_input',
      'The network or the account of this transfer is not here any more.',
    )
  const claim = { url: providerUrl, nonce, issuedAt: now, expiresAt: now + GOOD_FOR_MS }
  return JSON.stringify(await accounts.proveAddress(account, network, claim))
}
