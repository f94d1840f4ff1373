import type { NetworkId } from '../../src/core/caip.ts'
import { GangwayError, toProblem } from '../../src/core/errors.ts'
import { netChange } from '../../src/core/operations.ts'
import { claimOfHash } from '../activity/claim-of-hash.ts'
import type { Chains } from '../chains/chains.ts'
import { type Asset, assetForSymbol, type Network } from '../chains/network.ts'
import { Locks } from '../locks.ts'
import type { Platform } from '../platform.ts'
import type { Send } from '../sending/send.ts'
import type { SettingsStore } from '../settings/settings.ts'
import { findNetwork, type World } from '../settings/world.ts'
import type { Journal } from '../storage/journal.ts'
import { settled } from './arrival.ts'
import { Claims } from './claims.ts'
import { type Arrival, enter, isFollowed, type Transfer, type Watch } from './transfer.ts'

interface Dependencies {
  readonly platform: Platform
  readonly settings: SettingsStore
  readonly chains: Chains
  readonly transferJournal: Journal<Transfer>
  readonly sendJournal: Journal<Send>
}

/** Where the money could land. */
interface Place {
  readonly network: Network
  readonly asset: Asset
}

/** What one network shows. */
interface Finding {
  /** The payment in the transaction that the provider named. */
  readonly named?: Arrival
  readonly failure?: 'misdirected' | 'reverted'
  readonly isPending?: boolean
  readonly isEarlier?: boolean
  readonly others?: readonly Arrival[]
  readonly watch?: Watch
  readonly obstacle?: string
}

const STRAGGLER_WAIT_MS = 3000
/** How long a provider that reports status has to put a reverted payment right. */
const MEND_WAIT_MS = 10 * 60_000
const MAX_CANDIDATES = 5

/** The chain's half of a transfer: only what our own node shows makes it arrive. */
export class Watcher {
  private readonly locks = new Locks()
  private readonly claims: Claims

  constructor(private readonly deps: Dependencies) {
    this.claims = new Claims(deps.transferJournal, deps.sendJournal)
  }

  /** Marks the end of each history before the provider is asked, so that no older payment can pass for this one. */
  async begin(transfer: Transfer): Promise<Transfer['watches']> {
    const watches: Record<NetworkId, Watch> = {}
    const marks = placesOf(transfer, await this.deps.settings.world()).map(async ({ network }) => {
      const start = await (await this.deps.chains.node(network)).cursorNow(
        transfer.request.destinationAddress,
      )
      watches[network.id] = { start, cursor: start }
    })
    await Promise.any(marks).catch(() => {
      throw new GangwayError('unreachable', 'No node answers, so Gangway could not have checked the arrival.')
    })
    // One slow network must not hold up a transfer that will most likely land on another.
    await settleWithin(marks, STRAGGLER_WAIT_MS)
    return { ...watches }
  }

  /** From `sent` or `unknown`. Looks once, and stores what it found. */
  async look(transfer: Transfer): Promise<Transfer> {
    const world = await this.deps.settings.world()
    if (world.id !== transfer.world) return transfer
    const places = placesOf(transfer, world)
    const lookAt = async (place: Place): Promise<Finding & Place> => ({
      ...place,
      ...(await this.lookAt(transfer, place).catch((error: unknown) => ({
        obstacle: toProblem(error).message,
      }))),
    })
    // The network that the provider named comes first, so that the others' nodes cannot delay the answer.
    const first = places.find(({ network }) => network.id === transfer.receipt?.network)
    const findings = first ? [await lookAt(first)] : []
    if (!findings.some(({ named, failure, isPending }) => named || failure || isPending)) {
      findings.push(...(await Promise.all(places.filter((place) => place !== first).map(lookAt))))
    }
    return this.locks.run('claims', () => this.conclude(transfer, findings, world))
  }

  /** The user says that a payment of another size is this transfer. */
  accept(transfer: Transfer, claim: string): Promise<Transfer> {
    return this.locks.run('claims', async () => {
      const [arrival] = await this.claims.unclaimed(
        transfer,
        transfer.candidates.filter((other) => other.claim === claim),
      )
      if (!arrival) throw new GangwayError('invalid_input', 'That payment belongs to another transfer.')
      const next = await this.settle(transfer, arrival)
      if (!next) throw new GangwayError('unreachable', 'Your node does not show that payment just now.')
      return next
    })
  }

  private async lookAt(transfer: Transfer, { network, asset }: Place): Promise<Finding> {
    const address = transfer.request.destinationAddress
    const [family, node] = await Promise.all([
      this.deps.chains.family(network),
      this.deps.chains.node(network),
    ])
    const { start, cursor } = transfer.watches[network.id] ?? {}
    const place = { network: network.id, networkName: network.name, asset }
    const hash = family.parseHash(transfer.receipt?.hash ?? '')
    let obstacle: string | undefined
    let isEarlier = false
    if (hash) {
      const delivery = await node.delivered(hash, address, asset.id, start)
      if (delivery.state === 'pending') return { isPending: true }
      if (delivery.state === 'reverted') return { failure: 'reverted' }
      if (delivery.state === 'delivered') {
        const { amount } = delivery
        return amount > 0n
          ? { named: { ...place, amount, hash, claim: claimOfHash(hash) } }
          : { failure: 'misdirected' }
      }
      isEarlier = delivery.state === 'earlier'
      if (isEarlier) obstacle = 'The provider named a transaction from before you asked. It does not count.'
      if (delivery.state === 'undetermined')
        obstacle = `Your ${network.name} node cannot show what that transaction paid.`
    }
    // With no hash, or one that leads nowhere (the provider may have replaced it), the address itself is watched.
    if (!cursor) {
      obstacle ??= `${network.name} could not be reached at first, so an early payment there may be missed.`
      return { watch: { start, cursor: await node.cursorNow(address) }, obstacle }
    }
    const page = await node.history(address, asset.id, cursor)
    const others = page.entries
      .map((entry) => ({
        ...place,
        hash: entry.hash,
        claim: entry.hash ? claimOfHash(entry.hash) : `${network.id} ${entry.id}`,
        amount: netChange(entry.operations, address, asset.id),
      }))
      .filter(({ amount }) => amount > 0n)
    return { others, isEarlier, watch: { start, cursor: page.cursor }, obstacle: obstacle ?? page.gap }
  }

  private async conclude(
    transfer: Transfer,
    findings: readonly (Finding & Place)[],
    world: World,
  ): Promise<Transfer> {
    const { transferJournal, platform } = this.deps
    let obstacle =
      unreachableNetwork(transfer, world) ?? findings.find((finding) => finding.obstacle)?.obstacle
    for (const { named, failure, network } of findings) {
      if (
        failure === 'reverted' &&
        isFollowed(transfer) &&
        platform.now() - transfer.changedAt < MEND_WAIT_MS
      ) {
        obstacle =
          'The provider’s transaction reverted. Gangway is waiting for it to be sent again or refunded.'
      } else if (failure) {
        const state = { name: failure, network: network.id, networkName: network.name }
        return transferJournal.save(enter(transfer, state, platform.now()))
      }
      const share = named && (await this.claims.shareOf(transfer, named))
      if (share) return (await this.settle(transfer, share)) ?? transfer
      if (named)
        obstacle = 'The transaction that the provider named has already been counted for another transfer.'
    }
    const seen = [...transfer.candidates, ...findings.flatMap(({ others = [] }) => others)]
    const free = await this.claims.unclaimed(transfer, [
      ...new Map(seen.map((one) => [one.claim, one])).values(),
    ])
    const isOnItsWay = findings.some(({ isPending }) => isPending)
    const matched = isOnItsWay ? undefined : await this.settleOnMatch(transfer, free)
    if (matched) return matched
    const moved = findings.flatMap(({ network, watch }) => (watch ? [[network.id, watch] as const] : []))
    return transferJournal.save({
      ...transfer,
      watches: { ...transfer.watches, ...Object.fromEntries(moved) },
      staleHash: findings.some(({ isEarlier }) => isEarlier) ? transfer.receipt?.hash : transfer.staleHash,
      candidates: free.sort((a, b) => (a.amount > b.amount ? -1 : 1)).slice(0, MAX_CANDIDATES),
      obstacle: isOnItsWay ? undefined : obstacle,
    })
  }

  /** A payment that a reorganisation has undone must not hide the one that took its place. */
  private async settleOnMatch(transfer: Transfer, free: readonly Arrival[]): Promise<Transfer | undefined> {
    const match = await this.claims.firstMatch(transfer, free)
    if (!match) return undefined
    const rest = free.filter(({ claim }) => claim !== match.claim)
    return (await this.settle(transfer, match)) ?? this.settleOnMatch(transfer, rest)
  }

  private async settle(transfer: Transfer, arrival: Arrival): Promise<Transfer | undefined> {
    const next = await settled(transfer, arrival, this.deps)
    return next && this.deps.transferJournal.save(next)
  }
}

function placesOf({ keyScope, request }: Transfer, world: World): Place[] {
  return world.valuedNetworks.flatMap((network) => {
    const asset = network.keyScope === keyScope && assetForSymbol(network, request.destinationSymbol)
    return asset && (request.asset ?? asset.id) === asset.id ? { network, asset } : []
  })
}

/** Says why the network that the provider named cannot be checked, if it cannot. */
function unreachableNetwork(transfer: Transfer, world: World): string | undefined {
  const id = transfer.receipt?.network
  if (!id || placesOf(transfer, world).some(({ network }) => network.id === id)) return undefined
  const network = findNetwork(world.knownNetworks, id)
  const said = `The provider says that it paid on ${network?.name ?? `the network ${id}`}`
  if (transfer.request.asset)
    return `${said}, and Gangway can check only the network that you chose, while that is switched on.`
  if (!network) return `${said}, which Gangway cannot check here.`
  if (network.testnet && !world.isTest) return `${said}, a test network whose coins are worth nothing.`
  if (!findNetwork(world.networks, id))
    return `${said}, which is switched off. Switch it on in Settings to check.`
  return `${said}, where Gangway knows no ${transfer.request.destinationSymbol}.`
}

async function settleWithin(work: readonly Promise<unknown>[], ms: number): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined
  await Promise.race([Promise.allSettled(work), new Promise((resolve) => (timer = setTimeout(resolve, ms)))])
  clearTimeout(timer)
}
