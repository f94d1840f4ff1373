import pg from 'pg'
import { type Database, parameterised, type Sql } from './database.ts'

const POOL_SIZE = 10
const CONNECT_TIMEOUT_MS = 30_000

/** A lost connection fails its next query. Its `error` event, left unheard, would end the process. */
const ignore = (): void => undefined

const sqlOn = (connection: () => pg.Pool | pg.PoolClient): Sql => ({
  async sql<Row>(strings: TemplateStringsArray, ...values: unknown[]) {
    return connection().query<Row & pg.QueryResultRow>(parameterised(strings), values)
  },
  exec: async (script) => connection().query(script),
})

export function connectPostgres(connectionString: string): Database {
  const pool = new pg.Pool({ connectionString, max: POOL_SIZE, connectionTimeoutMillis: CONNECT_TIMEOUT_MS })
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore))
  return {
    ...sqlOn(() => pool),
    async transaction(work) {
      const client = await pool.connect()
      let isOpen = true
      let isBroken = false
      const tx = sqlOn(() => {
        // The connection may by now be in someone else's transaction.
        if (!isOpen) throw new Error('The transaction has ended.')
        return client
      })
      try {
        // Named, since the locking counts on it whatever the server's default is.
        await client.query('begin isolation level read committed')
        const result = await work(tx).finally(() => {
          isOpen = false
        })
        const { command } = await client.query('commit')
        if (command !== 'COMMIT') throw new Error('A statement failed, so the transaction was rolled back.')
        return result
      } catch (error) {
        await client.query('rollback').catch(() => {
          isBroken = true
        })
        throw error
      } finally {
        client.release(isBroken)
      }
    },
    close: () => pool.end(),
  }
}
