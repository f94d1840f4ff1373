import { approve, decline } from './challenges/decisions.ts'
import { providerApp } from './http/app.ts'
import { discoveryOf, type Kit, settingsOf } from './kit.ts'
import { openDatabase, type Sql } from './storage/database.ts'
import { migrate } from './storage/migrate.ts'
import { MIGRATIONS } from './storage/schema.ts'
import { sweep } from './storage/sweep.ts'
import { revokeTokens } from './tokens.ts'
import { report, resumeInterrupted } from './transfers/payouts.ts'
import { failAbandoned } from './transfers/store.ts'
import type { Provider, ProviderOptions } from './types.ts'

const ABANDONED_BATCH = 500

/** Serves the provider API at its full level. Any number of these can share one PostgreSQL database. */
export async function createProvider(options: ProviderOptions): Promise<Provider> {
  const settings = settingsOf(options)
  const discovery = discoveryOf(options)
  const db = options.database ?? (await openDatabase(process.env.DATABASE_URL))
  const closeOwnDatabase = async () => (options.database ? undefined : db.close())
  try {
    await migrate(db, 'gangway', MIGRATIONS)
  } catch (error) {
    await closeOwnDatabase()
    throw error
  }
  const kit: Kit = { db, exchange: options, settings, logError: options.onError ?? console.error }
  const app = providerApp(kit, discovery)

  /** Given the database itself, it still needs a transaction for its locks. */
  const within = <Result>(sql: Sql | undefined, work: (tx: Sql) => Promise<Result>): Promise<Result> =>
    sql && sql !== db ? work(sql) : db.transaction(work)

  async function maintain(): Promise<void> {
    await failAbandoned(db, ABANDONED_BATCH)
    await sweep(db)
    await resumeInterrupted(kit)
  }

  let maintaining: Promise<void> | undefined
  function maintainUnlessBusy(): void {
    maintaining ??= maintain()
      .catch(kit.logError)
      .finally(() => {
        maintaining = undefined
      })
  }
  const { maintenanceSeconds } = settings
  const timer = maintenanceSeconds
    ? setInterval(maintainUnlessBusy, maintenanceSeconds * 1000).unref()
    : undefined

  return {
    database: db,
    fetch: async (request) => app.fetch(request),
    report: (id, outcome, sql) => within(sql, (tx) => report(kit, tx, id, outcome)),
    approve: (id, sql = db) => approve(sql, id),
    decline: (id, sql) => within(sql, (tx) => decline(tx, id)),
    revokeTokens: (userId, sql = db) => revokeTokens(sql, userId),
    maintain,
    async close() {
      clearInterval(timer)
      await maintaining
      await closeOwnDatabase()
    },
  }
}
