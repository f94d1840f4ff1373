import type { Chains } from '../chains/chains.ts'
import type { Connections } from '../connections/connections.ts'
import type { Platform } from '../platform.ts'
import type { Readings } from '../portfolio/readings.ts'
import { readSandbox } from './sandbox.ts'
import type { Sandbox, SettingsStore } from './settings.ts'

const FOLLOW_EVERY_MS = 15_000

export class TestMode {
  constructor(
    private readonly platform: Platform,
    private readonly settings: SettingsStore,
    private readonly chains: Chains,
    private readonly connections: Connections,
    private readonly readings: Readings,
  ) {}

  find(typedUrl: string): Promise<Sandbox> {
    return readSandbox(typedUrl, this.platform.http, this.chains)
  }

  async enter(sandbox: Sandbox): Promise<void> {
    await this.settings.update(() => ({ sandbox }))
    await this.connections.offer(sandbox.providerUrl, sandbox.providerName)
  }

  leave(): Promise<void> {
    return this.settings.update(() => ({ sandbox: undefined }))
  }

  /** A sandbox that is started again keeps its address, but has a new chain on another port. */
  async follow(force: boolean): Promise<void> {
    const known = (await this.settings.get()).sandbox
    if (!known) return
    await this.readings.refresh('sandbox', force ? 0 : FOLLOW_EVERY_MS, async () => {
      const found = await this.find(known.url)
      if (JSON.stringify(found) !== JSON.stringify(known)) {
        await this.settings.update(({ sandbox }) => (sandbox?.url === known.url ? { sandbox: found } : {}))
      }
      return undefined
    })
  }
}
