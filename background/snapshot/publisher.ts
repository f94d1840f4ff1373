import { type Screenful, SNAPSHOT_KEY, type Snapshot } from '../../src/api/views.ts'
import { hasCode, toProblem } from '../../src/core/errors.ts'
import { dappFamiliesOf } from '../chains/network.ts'
import { Locks } from '../locks.ts'
import type { Services } from '../services.ts'
import { walletView } from './wallet-view.ts'

/** What decides a page's accounts and network, beside its own site's record. */
const forPages = (snapshot?: Snapshot): string =>
  snapshot?.phase === 'unlocked' ? `${snapshot.wallet.networks.map(({ id, enabled }) => enabled && id)}` : ''

/** Keeps the snapshot in session storage, from which a window paints without waiting for the worker. */
export class Publisher {
  private readonly locks = new Locks()
  private queued: Promise<Snapshot> | undefined
  private last: { readonly text: string; readonly snapshot: Snapshot } | undefined

  constructor(private readonly services: Services) {}

  /** Resolves with a snapshot made after this call. Calls that come together share one. */
  publish(): Promise<Snapshot> {
    this.queued ??= this.locks.run('publish', () => {
      this.queued = undefined
      return this.write()
    })
    return this.queued
  }

  private async write(): Promise<Snapshot> {
    const { session } = this.services.platform
    const screenful = await this.build().catch((error: unknown): Screenful => {
      return hasCode(error, 'locked')
        ? { phase: 'locked' }
        : { phase: 'unavailable', problem: toProblem(error) }
    })
    const text = JSON.stringify(screenful)
    if (text === this.last?.text) return this.last.snapshot
    const before = this.last?.snapshot ?? ((await session.get(SNAPSHOT_KEY)) as Snapshot | undefined)
    const snapshot = { ...screenful, revision: (before?.revision ?? 0) + 1 }
    await session.set(SNAPSHOT_KEY, snapshot)
    this.last = { text, snapshot }
    // With no snapshot before it, the browser or the extension is new, and may have forgotten the providers.
    if (!before || forPages(snapshot) !== forPages(before)) await this.tellPages(before !== undefined)
    return snapshot
  }

  private async tellPages(isNews: boolean): Promise<void> {
    const { platform, settings, sites } = this.services
    // Before the nudge, on which many dapps reload.
    await sites.preset().catch(() => undefined)
    if (isNews) platform.pages.nudgeAll()
    const offered = async () => platform.pages.offer(dappFamiliesOf((await settings.world()).networks))
    // Data that cannot be read must still give its snapshot.
    await offered().catch(() => undefined)
  }

  private async build(): Promise<Screenful> {
    const { vault, keyHolder } = this.services
    const state = await vault.state()
    if (state !== 'present') return { phase: state === 'none' ? 'new' : 'recovery' }
    const lockAt = await keyHolder.lockAt()
    if (lockAt === undefined) return { phase: 'locked' }
    return { phase: 'unlocked', lockAt, wallet: await walletView(this.services) }
  }
}
