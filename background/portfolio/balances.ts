import type { AssetId } from '../../src/core/caip.ts'
import type { Chains } from '../chains/chains.ts'
import type { Balance } from '../chains/family.ts'
import { assetsOf, type Network } from '../chains/network.ts'
import type { World } from '../settings/world.ts'
import type { Reading, Readings } from './readings.ts'

/** `isOld` marks an asset that the last read could not get, though it got others. */
export type NetworkBalances = ReadonlyMap<AssetId, Balance & { readonly isOld?: boolean }>

const EVERY_MS = 15_000

const keyOf = (world: World, network: Network, address: string): string =>
  `balances ${world.id} ${network.id} ${address}`

export class Balances {
  constructor(
    private readonly chains: Chains,
    private readonly readings: Readings,
  ) {}

  get(world: World, network: Network, address: string): Promise<Reading<NetworkBalances>> {
    return this.readings.get(keyOf(world, network, address))
  }

  refresh(world: World, network: Network, address: string, force: boolean): Promise<void> {
    return this.readings.refresh<NetworkBalances>(
      keyOf(world, network, address),
      force ? 0 : EVERY_MS,
      async (old) => {
        const assets = assetsOf(network).map(({ id }) => id)
        const read = await (await this.chains.node(network)).balances(address, assets)
        const kept = [...(old ?? [])].map(([id, balance]) => [id, { ...balance, isOld: true }] as const)
        return new Map([...kept, ...read])
      },
    )
  }
}
