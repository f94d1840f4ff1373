import type { Platform, StorageArea } from '../../background/platform.ts'
import type { LoadScript } from '../../background/scripts.ts'
import type { Method, Params, Response } from '../../src/api/messages.ts'
import { SNAPSHOT_KEY, type Snapshot, type WalletView } from '../../src/api/views.ts'
import type { Network } from '../network.ts'
import type { Product, Surroundings, Worker } from '../product/load.ts'
import type { Fault, Schedule } from '../schedule.ts'
import { connect, type Stores } from './database.ts'
import { Loop } from './loop.ts'

export interface Profile {
  readonly database: Stores
  readonly local: Map<string, string>
  readonly session: Map<string, string>
}

/** A request whose answer is there once the browser has run, unless the worker died. */
export interface Asked<M extends Method> {
  response?: Response<M>
}

const FULL = {
  database: 'database full',
  session: 'session storage full',
  local: 'local storage full',
} as const satisfies Record<keyof Profile, Fault>
const QUOTA = 'QuotaExceededError'
const JOURNALS = ['transfers', 'sends']

const nothing = async (): Promise<undefined> => undefined
const unused = (): never => {
  throw new Error('These journeys open no window and no isolate.')
}

/** The browser around the real worker. A worker that dies is never resumed; the next event starts another. */
export class Browser {
  readonly alarms = new Set<string>()
  /** What the worker logged or threw that no fault explains. */
  readonly errors: unknown[] = []
  onSnapshot: (snapshot: Snapshot) => void = () => undefined
  /** Runs between any two of the worker's events. */
  meanwhile: () => Promise<void> = nothing
  private life: { readonly loop: Loop; readonly worker: Worker } | undefined
  private readonly fullUntil = { database: 0, session: 0, local: 0 }

  constructor(
    private readonly product: Product,
    private readonly schedule: Schedule,
    private readonly network: Network,
    readonly profile: Profile,
  ) {}

  post<M extends Method>(method: M, params: Params<M>): Asked<M> {
    const asked: Asked<M> = {}
    this.schedule.trace(() => `user: ${method} ${JSON.stringify(params)}`)
    void this.worker()
      .handle({ method, params })
      .then((response) => {
        if (!response.ok) this.schedule.trace(() => `${method} failed: ${response.problem.message}`)
        asked.response = response as Response<M>
      })
    return asked
  }

  async ask<M extends Method>(method: M, params: Params<M>): Promise<Response<M> | undefined> {
    const asked = this.post(method, params)
    await this.run()
    return asked.response
  }

  /** With no window open, only an alarm wakes the worker. */
  async ringAlarm(): Promise<void> {
    if (!this.alarms.has('work')) return
    this.schedule.trace(() => 'alarm')
    this.worker()
      .wake()
      .catch((error: unknown) => this.logError(error))
    await this.run()
  }

  async run(): Promise<void> {
    await this.life?.loop.run(() => this.meanwhile())
  }

  /** What a window paints. */
  shown(): WalletView | undefined {
    const snapshot: Snapshot | null = JSON.parse(this.profile.session.get(SNAPSHOT_KEY) ?? 'null')
    return snapshot?.phase === 'unlocked' ? snapshot.wallet : undefined
  }

  restart(): void {
    this.kill()
    this.profile.session.clear()
    this.alarms.clear()
  }

  private kill(): void {
    if (this.life) this.life.loop.isOver = true
    this.life = undefined
    this.network.abandonRequests()
  }

  private dies(fault: Fault, probability: number): boolean {
    const isStruck = this.schedule.strikes(fault, probability)
    if (isStruck) this.kill()
    return isStruck
  }

  private logError(error: unknown): void {
    if (!(error instanceof DOMException && error.name === QUOTA)) this.errors.push(error)
  }

  /** A store stays full for this write alone, or for some seconds. */
  private write(store: keyof Profile, what: string, risk: number, apply: () => void, needsRoom = true): void {
    const { schedule } = this
    const kind = store === 'database' ? store : 'storage'
    if (this.dies(`death before a ${kind} write`, risk)) return
    const isStillFull = !schedule.isCalm && schedule.now < this.fullUntil[store]
    if (needsRoom && (isStillFull || schedule.strikes(FULL[store], risk))) {
      if (!isStillFull) this.fullUntil[store] = schedule.now + schedule.random.pick([0, 0, 15_000])
      throw new DOMException('There is no room left.', QUOTA)
    }
    schedule.trace(() => `write ${store} ${what}`)
    apply()
    this.dies(`death after a ${kind} write`, risk)
  }

  private area(loop: Loop, name: 'local' | 'session'): StorageArea {
    const values = this.profile[name]
    return {
      get: (key) =>
        loop.add('storage', () => (values.has(key) ? JSON.parse(values.get(key) ?? '') : undefined)),
      set: (key, value) => {
        const text = JSON.stringify(value)
        // The rarer a write, the likelier it is to be struck.
        const risk = name === 'local' ? 0.08 : key === SNAPSHOT_KEY ? 0.01 : 0.02
        const apply = (): void => {
          values.set(key, text)
          if (key === SNAPSHOT_KEY) this.onSnapshot(value as Snapshot)
        }
        return loop.add('storage', () => this.write(name, key, risk, apply))
      },
      remove: (...keys) => {
        const apply = (): void => {
          for (const key of keys) values.delete(key)
        }
        return loop.add('storage', () => this.write(name, `${keys}`, 0.02, apply, false))
      },
    }
  }

  private worker(): Worker {
    if (!this.life) {
      const loop = new Loop(this.schedule.random)
      this.life = { loop, worker: this.product.start(this.surroundings(loop), this.platform(loop)) }
    }
    return this.life.worker
  }

  private surroundings(loop: Loop): Surroundings {
    const { database } = this.profile
    const connection = connect(database, {
      read: (work) => loop.add('database', work),
      commit: (stores, apply) => {
        const risk = stores.some((store) => JOURNALS.includes(store)) ? 0.04 : 0.004
        return loop.add('database', () => this.write('database', `${stores}`, risk, apply))
      },
    })
    return {
      async openDatabase(upgrade) {
        if (database.size === 0) await upgrade(connection)
        return connection
      },
      compute: (work) => loop.add('compute', work),
      randomBytes: (length) => this.schedule.random.bytes(length),
      logError: (error) => this.logError(error),
    }
  }

  private platform(loop: Loop): Platform {
    const { schedule, network, product, alarms } = this
    return {
      now: () => schedule.now + schedule.skew,
      http: (request) => network.call(request, loop, (fault, risk) => this.dies(fault, risk)),
      session: this.area(loop, 'session'),
      local: this.area(loop, 'local'),
      setAlarm: (name, when) =>
        loop.add('storage', () => void (when ? alarms.add(name) : alarms.delete(name))),
      loadScript: (async (name: string) => {
        if (name in product.scripts) return Reflect.get(product.scripts, name)
        throw new Error(`The script “${name}” is missing from faults/product/entry.ts.`)
      }) as LoadScript,
      kdfCost: { memoryKiB: 64, passes: 1, lanes: 1 },
      notify: nothing,
      pages: { nudge: nothing, nudgeAll: nothing, offer: nothing, preset: nothing, showInWallet: nothing },
      redirectUriFor: () => 'https://extension.invalid/',
      approvalWindow: { open: unused, exists: unused, focus: unused, close: unused },
      openSignInWindow: unused,
      isolate: unused,
    }
  }
}
