import { secondsFromNow } from '../kit.ts'
import type { Sql } from './database.ts'

/** Bounds the time that one sweep holds its locks. */
const BATCH = 5000
/** For this long a repeated answer still finds its transfer, and a used quote is told from an expired one. */
const GRACE_SECONDS = 24 * 3600

/** Deletes expired rows. Replicas that sweep together take different ones. */
export async function sweep(db: Sql): Promise<void> {
  const now = new Date()
  const graceEnd = secondsFromNow(-GRACE_SECONDS)
  await db.sql`
    delete from gangway_tokens where hash = any(array(
      select hash from gangway_tokens where expires_at <= ${now} limit ${BATCH} for update skip locked))`
  await db.sql`
    delete from gangway_rate_windows where subject = any(array(
      select subject from gangway_rate_windows where ends_at <= ${now} limit ${BATCH} for update skip locked))`
  await db.sql`
    delete from gangway_quotes where id = any(array(
      select id from gangway_quotes where expires_at <= ${graceEnd} limit ${BATCH} for update skip locked))`
  await db.sql`
    delete from gangway_challenges where id = any(array(
      select id from gangway_challenges where expires_at <= ${graceEnd} limit ${BATCH} for update skip locked))`
}
