import type { Chains } from '../chains/chains.ts'
import type { Inclusion } from '../chains/family.ts'
import type { Platform } from '../platform.ts'
import type { SettingsStore } from '../settings/settings.ts'
import { findNetwork } from '../settings/world.ts'
import { isShort } from './amounts.ts'
import { type Arrival, enter, type Transfer } from './transfer.ts'

interface Dependencies {
  readonly platform: Platform
  readonly settings: SettingsStore
  readonly chains: Chains
}

/**
 * The transfer as arrived, with the payment's block: only by that is a reorganisation later known, so the two are
 * stored together. Undefined when the node does not show the payment now.
 */
export async function settled(
  transfer: Transfer,
  arrival: Arrival,
  deps: Dependencies,
): Promise<Transfer | undefined> {
  const place = await placeOf(arrival, transfer.request.destinationAddress, deps).catch(() => undefined)
  const state = { name: isShort(transfer, arrival) ? ('short' as const) : ('arrived' as const), arrival }
  return (
    place && enter({ ...transfer, ...place, candidates: [], obstacle: undefined }, state, deps.platform.now())
  )
}

/** Empty for a payment whose block cannot be named. */
async function placeOf(
  { network: id, hash, asset }: Arrival,
  address: string,
  { settings, chains }: Dependencies,
): Promise<Partial<Inclusion> | undefined> {
  const network = findNetwork((await settings.world()).networks, id)
  const node = network && (await chains.node(network))
  if (!hash || !node?.inclusion) return {}
  const found = await node.inclusion(hash)
  // Asked after the block: since the payment was noted, it may have run again in another, and failed.
  const delivery = await node.delivered(hash, address, asset.id, undefined)
  const stands = delivery.state === 'delivered' ? delivery.amount > 0n : delivery.state === 'undetermined'
  return stands ? { ...found } : undefined
}
