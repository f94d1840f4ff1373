import { type Database, onlyRow } from './database.ts'

/**
 * Runs those of `owner`'s scripts that have not yet run. A script's number is its place in the list, so add
 * only at the end. Replicas that start together take turns.
 */
export function migrate(db: Database, owner: string, scripts: readonly string[]): Promise<void> {
  return db.transaction(async (tx) => {
    await tx.exec(`
      select pg_advisory_xact_lock(hashtext('gangway_migrations'));
      create table if not exists gangway_migrations (
        owner text,
        number integer,
        applied_at timestamptz not null default now(),
        primary key (owner, number)
      )`)
    const { applied } = onlyRow(
      await tx.sql<{ applied: number }>`
        select coalesce(max(number), 0) as applied from gangway_migrations where owner = ${owner}`,
    )
    if (applied > scripts.length) {
      throw new Error(
        `The database has ${applied} migrations of ${owner}; this code knows ${scripts.length}.`,
      )
    }
    for (const [index, script] of scripts.entries()) {
      if (index < applied) continue
      await tx.exec(script)
      await tx.sql`insert into gangway_migrations (owner, number) values (${owner}, ${index + 1})`
    }
  })
}
