import { randomBytes } from 'node:crypto'
import { digest } from './digest.ts'
import { type Kit, secondsFromNow } from './kit.ts'
import { Problem } from './problem.ts'
import type { Sql } from './storage/database.ts'
import type { Identity } from './types.ts'

/** Keeps an expired token of ours from being sent to another issuer. */
const PREFIX = 'gangway_'
/** The kit is not told when a token issued elsewhere expires. */
const REFUSAL_SECONDS = 30 * 24 * 3600

export async function issueToken({ db, settings }: Kit, userId: string, username?: string): Promise<string> {
  const token = `${PREFIX}${randomBytes(32).toString('base64url')}`
  await db.sql`
    insert into gangway_tokens (hash, user_id, username, expires_at)
    values (${digest(token)}, ${userId}, ${username ?? null}, ${secondsFromNow(settings.tokenSeconds)})`
  return token
}

export async function identify(kit: Kit, token: string): Promise<Identity> {
  const identity = token ? await findIdentity(kit, token) : undefined
  if (identity?.userId) return identity
  throw new Problem('invalid_token', 'You are not signed in, or no longer. Sign in again.')
}

async function findIdentity({ db, exchange }: Kit, token: string): Promise<Identity | undefined> {
  const { rows } = await db.sql<{ user_id: string; username: string | null; refused: boolean }>`
    select user_id, username, refused from gangway_tokens
    where hash = ${digest(token)} and expires_at > ${new Date()}`
  const [row] = rows
  if (!row) return token.startsWith(PREFIX) ? undefined : exchange.verifyToken?.(token)
  if (row.refused) return undefined
  return { userId: row.user_id, username: row.username ?? undefined, canWithdraw: true }
}

export async function logOut(db: Sql, userId: string, token: string): Promise<void> {
  await db.sql`
    insert into gangway_tokens (hash, user_id, refused, expires_at)
    values (${digest(token)}, ${userId}, true, ${secondsFromNow(REFUSAL_SECONDS)})
    on conflict (hash) do update set refused = true`
}

export async function revokeTokens(db: Sql, userId: string): Promise<void> {
  await db.sql`delete from gangway_tokens where user_id = ${userId} and not refused`
  await db.sql`
    update gangway_challenges set state = 'ended'
    where user_id = ${userId} and call ->> 'kind' = 'login' and state in ('waiting', 'approved')`
}
