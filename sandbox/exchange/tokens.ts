import { createHash, randomBytes } from 'node:crypto'
import type { Sql } from './database.ts'
import { Refusal } from './refusal.ts'

const LIFETIME_MS = 60 * 60_000

const digest = (token: string): string => createHash('sha256').update(token).digest('hex')

export async function issueToken(db: Sql, userId: string): Promise<string> {
  const token = randomBytes(32).toString('base64url')
  await db.sql`insert into tokens values (${digest(token)}, ${userId}, ${new Date(Date.now() + LIFETIME_MS)})`
  return token
}

/** The id of the token's user. */
export async function authenticate(db: Sql, token: string): Promise<string> {
  const { rows } = await db.sql<{ user_id: string }>`
    select user_id from tokens where hash = ${digest(token)} and expires_at > ${new Date()}`
  if (!rows[0]) throw new Refusal('invalid_token', 'You are not signed in, or no longer. Sign in again.')
  return rows[0].user_id
}

export async function revokeTokens(db: Sql, userId: string): Promise<void> {
  await db.sql`delete from tokens where user_id = ${userId}`
}
