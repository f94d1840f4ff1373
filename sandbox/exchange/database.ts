import { readFile } from 'node:fs/promises'
import { PGlite, type Transaction } from '@electric-sql/pglite'

export type Database = PGlite

/** The database, or a transaction on it. */
export type Sql = Pick<Transaction, 'sql'>

/** An empty PostgreSQL in memory, with the exchange's tables. */
export async function openDatabase(): Promise<Database> {
  const database = await PGlite.create()
  await database.exec(await readFile(new URL('./schema.sql', import.meta.url), 'utf8'))
  return database
}

/** PostgreSQL's text cannot hold NUL, so a key that has one matches no row, and must not reach a query. */
export const isStorable = (text: string): boolean => !text.includes('\0')
