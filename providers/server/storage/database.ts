/** A database, or a transaction on it. */
export interface Sql {
  /** A template tag: its values are sent as parameters, never as SQL. */
  sql<Row = unknown>(strings: TemplateStringsArray, ...values: unknown[]): Promise<{ rows: Row[] }>
  /** Runs statements that have no parameters. */
  exec(script: string): Promise<unknown>
}

export interface Database extends Sql {
  /** Commits when `work` resolves, and rolls back when it throws. */
  transaction<Result>(work: (tx: Sql) => Promise<Result>): Promise<Result>
  close(): Promise<void>
}

/** PostgreSQL for a `postgres://` address, PGlite in a folder for a path, and PGlite in memory for nothing. */
export async function openDatabase(location?: string): Promise<Database> {
  if (location && /^postgres(ql)?:\/\//.test(location)) {
    return (await import('./postgres.ts')).connectPostgres(location)
  }
  if (location?.includes('://')) throw new Error('A database is a postgres:// address or a folder.')
  return (await import('./pglite.ts')).openPglite(location)
}

/** For a statement that always gives a row. */
export function onlyRow<Row>({ rows: [row] }: { rows: Row[] }): Row {
  if (row === undefined) throw new Error('The database gave no row.')
  return row
}

export const parameterised = (strings: TemplateStringsArray): string =>
  strings.reduce((text, part, index) => `${text}$${index}${part}`)
