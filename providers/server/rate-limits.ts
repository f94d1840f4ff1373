import { digest } from './digest.ts'
import { secondsFromNow } from './kit.ts'
import { type MoneyMoved, Problem } from './problem.ts'
import { onlyRow, type Sql } from './storage/database.ts'

const WINDOW_SECONDS = 60

function tooMany(what: string, windowEnd: Date, moneyMoved?: MoneyMoved): Problem {
  const seconds = Math.max(1, Math.ceil((windowEnd.getTime() - Date.now()) / 1000))
  return new Problem('rate_limited', `Too many ${what}. Try again in ${seconds} s.`, moneyMoved, seconds)
}

/** Counts one use in the database, where every replica sees it, and throws past the limit. */
export async function countShared(db: Sql, what: string, who: string, perMinute: number): Promise<void> {
  const now = new Date()
  const { uses, ends_at } = onlyRow(
    await db.sql<{ uses: number; ends_at: Date }>`
      insert into gangway_rate_windows as old
      values (${digest(`${what}:${who}`)}, 1, ${secondsFromNow(WINDOW_SECONDS)})
      on conflict (subject) do update set
        uses = case when old.ends_at > ${now} then old.uses + 1 else 1 end,
        ends_at = case when old.ends_at > ${now} then old.ends_at else excluded.ends_at end
      returning uses, ends_at`,
  )
  if (uses > perMinute) throw tooMany(what, ends_at)
}

/** Counts in memory, so that a read writes nothing. It guards the load on one replica, and no secret. */
export function requestCounter(perMinute: number): (userId: string, moneyMoved: MoneyMoved) => void {
  const uses = new Map<string, number>()
  let windowEnd = new Date(0)
  return (userId, moneyMoved) => {
    if (windowEnd.getTime() <= Date.now()) {
      uses.clear()
      windowEnd = secondsFromNow(WINDOW_SECONDS)
    }
    const count = (uses.get(userId) ?? 0) + 1
    uses.set(userId, count)
    if (count > perMinute) throw tooMany('requests', windowEnd, moneyMoved)
  }
}
