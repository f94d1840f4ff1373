import type { Database } from '../../providers/server/index.ts'

/**
 * Adds finished transfers, spread over the users, until there are `total`. Each is a copy of a real one, with a
 * quote, a token, a payout, a journal entry and six postings. It gives the number that there then are.
 */
export async function growHistory(db: Database, total: number): Promise<number> {
  await db.transaction((tx) =>
    tx.exec(`
      -- Triggers off: the copies are bulk, and move no balance.
      set local session_replication_role = replica;
      create temporary table model on commit drop as
        select t.*, p.debit_entry_id from gangway_transfers t join payouts p using (id) where p.state = 'paid' limit 1;
      create temporary table copies on commit drop as
        select gen_random_uuid()::text as id, ids[1 + n % cardinality(ids)] as user_id,
          nextval(pg_get_serial_sequence('journal_entries', 'id')) as entry_id
        from (select array_agg(id) as ids from users) everyone,
          generate_series(1, ${total} - (select count(*) from gangway_transfers)) n;
      insert into gangway_transfers (id, user_id, key, request, terms, status, transaction_hash, created_at)
        select c.id, c.user_id, c.id, request, terms, status, transaction_hash, created_at from copies c, model;
      insert into gangway_quotes select c.id, c.user_id, terms, true, now() from copies c, model;
      insert into gangway_tokens select id, user_id, null, false, now() + interval '1 hour' from copies;
      insert into journal_entries (id, memo) overriding system value select entry_id, 'Transfer ' || id from copies;
      insert into postings select c.entry_id, account, currency, amount
        from copies c, postings p where p.entry_id = (select debit_entry_id from model);
      insert into payouts
          (id, user_id, state, source, source_amount, destination, destination_amount, address, debit_entry_id, hash, bytes)
        select c.id, c.user_id, state, source, source_amount, destination, destination_amount, address, entry_id, c.id, bytes
        from copies c, payouts p where p.id = (select id from model)`),
  )
  // Done now, so that PostgreSQL's own housekeeping does not fall into a measurement.
  await db.exec('vacuum analyze')
  await db.exec('checkpoint')
  const { rows } = await db.sql<{ count: number }>`select count(*)::integer from gangway_transfers`
  return rows[0]?.count ?? 0
}
