import { hasCode } from '../src/core/errors.ts'
import { addressReading, awaitsAddress } from './accounts/accounts.ts'
import { connectionFor } from './connections/connections.ts'
import type { Features } from './features.ts'
import { unfinal } from './finality.ts'
import { Locks } from './locks.ts'
import { notifyOf } from './notices.ts'
import type { Send } from './sending/send.ts'
import type { Services } from './services.ts'
import { findNetwork } from './settings/world.ts'
import { arrivalOf, isOpen, isPolled, isWatched, type Transfer, waitsForUser } from './transfers/transfer.ts'

/** How long an open item counts as young, and is looked at often. */
const YOUNG_MS = 60 * 60_000
const OLD_EVERY_MS = 60_000
const RECHECK_EVERY_MS = 15_000
const RECHECKED = 10
/** A window ticks every two seconds. */
const WINDOW_GONE_MS = 3000

/** The work that goes on behind the user's requests. A stop loses none of it: it all starts from storage. */
export class Chores {
  private readonly locks = new Locks()
  private readonly running = new Set<Promise<unknown>>()
  private recheckedAt = 0
  private windowSeenAt = 0
  private readonly lookedAt = new Map<string, number>()

  constructor(
    private readonly services: Services,
    private readonly features: Features,
  ) {}

  /** Starts work without waiting for it. */
  start(work: Promise<unknown>): void {
    const task = work
      .catch((error: unknown) => {
        if (!hasCode(error, 'locked')) console.error(error)
      })
      .finally(() => this.running.delete(task))
    this.running.add(task)
  }

  async idle(): Promise<void> {
    while (this.running.size > 0) await Promise.all(this.running)
  }

  /** Moves each open transfer and send on. It needs no key to watch the chain, so it runs while locked too. */
  async advance(): Promise<void> {
    const { payments } = this.services
    const open = await this.openWork()
    for (const transfer of open.transfers) {
      if (!isWatched(transfer) || this.isDue(transfer))
        this.start((await payments()).transfers.advance(transfer.id))
    }
    for (const send of open.sends) if (this.isDue(send)) this.start((await payments()).sends.advance(send.id))
    await this.schedule()
  }

  /** Sets the alarm that wakes a stopped worker while anything is open that does not wait for the user. */
  schedule(): Promise<void> {
    return this.locks.run('schedule', async () => {
      const { platform } = this.services
      const { transfers, sends } = await this.openWork()
      const waiting = [
        ...transfers.filter((transfer) => !waitsForUser(transfer) || isPolled(transfer)),
        ...sends,
      ]
      const periodInMinutes = waiting.some(({ changedAt }) => platform.now() - changedAt < YOUNG_MS)
        ? 0.5
        : 10
      await platform.setAlarm('work', waiting.length > 0 ? { periodInMinutes } : undefined)
    })
  }

  /** Reads balances, holdings and prices: those that are due, or all. Nothing is read while locked. */
  async refresh(force: boolean, forcesHistory = force): Promise<void> {
    const { settings, keyHolder, accounts, connections, balances, holdings, prices, testMode } = this.services
    if ((await keyHolder.lockAt()) === undefined) return
    const [world, account] = await Promise.all([settings.world(), accounts.current()])
    this.start(testMode.follow(force))
    this.start(prices.refresh(world, force))
    for (const connection of await connections.list()) {
      this.start(holdings.refresh(connection, force))
      this.start(this.services.routes.refresh(connection, force))
    }
    for (const { network, address } of await accounts.places(account, world.networks))
      this.start(balances.refresh(world, network, address, force))
    for (const network of world.networks.filter((other) => awaitsAddress(account, other))) {
      const learn = async () =>
        balances.refresh(world, network, (await accounts.identity(account, network)).address, true)
      this.start(
        this.services.readings.refresh(addressReading(account, network), force ? 0 : RECHECK_EVERY_MS, learn),
      )
    }
    this.start(this.recheck(world.id, force))
    // After the balances have been asked for: these load scripts, and the home screen does not wait for them.
    this.start(this.features.history().then((history) => history.refresh(forcesHistory)))
    this.start(this.features.assets().then((assets) => assets.refresh(force)))
  }

  /** A window is open, so the user sees for themselves what a notification would say. */
  noteWindow(): void {
    this.windowSeenAt = this.services.platform.now()
  }

  async afterTransferMoved(transfer: Transfer): Promise<void> {
    if (Math.abs(this.services.platform.now() - this.windowSeenAt) > WINDOW_GONE_MS)
      this.start(notifyOf(transfer, this.services))
    const arrival = arrivalOf(transfer)
    if (arrival) this.start(this.refreshBalance(arrival.network, transfer.request.destinationAddress))
    if (arrival) this.start(this.services.payments().then(({ transfers }) => transfers.recheck(transfer.id)))
    // An exchange's rate limit is small, so its balances are read again only when the steps are over.
    const hasMoved = transfer.orders
      ? !isOpen(transfer) || transfer.state.name === 'stranded'
      : arrival || isWatched(transfer) || transfer.receipt
    if (!hasMoved) return
    const connection = connectionFor(transfer, await this.services.connections.list())
    if (connection) await this.services.holdings.readNow(connection).catch(() => undefined)
  }

  afterSendEnded({ id, network, sender }: Send): Promise<void> {
    // Notes its block, by which a reorganisation is later known.
    this.start(this.services.payments().then(({ sends }) => sends.recheck(id)))
    return this.refreshBalance(network, sender.address)
  }

  /** Only while a window is open: waiting for finality is no reason to wake the worker. */
  private async recheck(world: string, force: boolean): Promise<void> {
    const { platform, transferJournal, sendJournal, payments } = this.services
    const now = platform.now()
    if (!force && Math.abs(now - this.recheckedAt) < RECHECK_EVERY_MS) return
    this.recheckedAt = now
    for (const send of await sendJournal.recent(world, RECHECKED))
      if (unfinal(send, now)) await (await payments()).sends.recheck(send.id)
    for (const transfer of await transferJournal.recent(world, RECHECKED))
      if (unfinal(transfer, now)) await (await payments()).transfers.recheck(transfer.id)
  }

  private async refreshBalance(networkId: Send['network'], address: string): Promise<void> {
    const world = await this.services.settings.world()
    const network = findNetwork(world.networks, networkId)
    if (network) await this.services.balances.refresh(world, network, address, true)
  }

  private async openWork(): Promise<{ transfers: Transfer[]; sends: Send[] }> {
    const { settings, transferJournal, sendJournal } = this.services
    const { id } = await settings.world()
    const [transfers, sends] = await Promise.all([transferJournal.open(id), sendJournal.open(id)])
    return { transfers, sends }
  }

  /** An open window ticks every few seconds, which public nodes would not bear for days. */
  private isDue({ id, changedAt }: Transfer | Send): boolean {
    const now = this.services.platform.now()
    if (now - changedAt > YOUNG_MS && Math.abs(now - (this.lookedAt.get(id) ?? 0)) < OLD_EVERY_MS)
      return false
    this.lookedAt.set(id, now)
    return true
  }
}
