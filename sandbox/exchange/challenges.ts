import { randomInt, randomUUID } from 'node:crypto'
import { type Database, isStorable, type Sql } from './database.ts'
import { Refusal } from './refusal.ts'

const LIFETIME_MS = 10 * 60_000
const MAX_ATTEMPTS = 5
const INBOX_SIZE = 100

export type ChallengeKind = 'login' | 'transfer'

export interface Challenge {
  readonly id: string
  readonly userId: string
  /** What runs once the code is given. */
  readonly request: Readonly<Record<string, string>>
}

export interface Answer {
  readonly requestId: string
  readonly challengeResponse: string
}

/** `repeated` is the right code for a challenge that it has already passed. */
export type Verdict = 'accepted' | 'repeated' | 'wrong'

export interface Message {
  readonly code: string
  readonly username: string
  readonly purpose: string
  readonly sentAt: Date
  readonly state: 'waiting' | 'used' | 'expired' | 'blocked'
}

interface Standing {
  readonly code: string
  readonly used: boolean
  readonly attempts_left: number
  readonly expires_at: Date
}

/** Puts a code in the inbox, and gives the challenge's id. */
export async function sendChallenge(
  db: Sql,
  { userId, kind, purpose, request }: Omit<Challenge, 'id'> & { kind: ChallengeKind; purpose: string },
): Promise<string> {
  const id = randomUUID()
  const code = `${randomInt(1_000_000)}`.padStart(6, '0')
  const now = Date.now()
  await db.sql`
    insert into challenges (id, user_id, kind, purpose, request, code, attempts_left, sent_at, expires_at)
    values (${id}, ${userId}, ${kind}, ${purpose}, ${request}, ${code}, ${MAX_ATTEMPTS},
      ${new Date(now)}, ${new Date(now + LIFETIME_MS)})`
  return id
}

/** With `userId`, someone else's challenge looks the same as one that does not exist. */
export async function findChallenge(
  db: Sql,
  { id, kind, userId }: { id: string; kind: ChallengeKind; userId?: string },
): Promise<Challenge> {
  if (!isStorable(id)) throw unknownChallenge()
  const { rows } = await db.sql<Challenge>`
    select id, user_id as "userId", request from challenges where id = ${id} and kind = ${kind}`
  const [challenge] = rows
  if (!challenge || (userId !== undefined && challenge.userId !== userId)) throw unknownChallenge()
  return challenge
}

export async function tryCode(db: Database, { requestId, challengeResponse }: Answer): Promise<Verdict> {
  // A refusal is returned rather than thrown, which would roll back the attempt that it counts.
  const outcome = await db.transaction(async (tx): Promise<Verdict | Refusal> => {
    const { rows } = await tx.sql<Standing>`select * from challenges where id = ${requestId} for update`
    const [standing] = rows
    if (!standing) return unknownChallenge()
    const isRight = challengeResponse.trim() === standing.code
    const state = stateOf(standing)
    if (state === 'used') return isRight ? 'repeated' : alreadyUsed()
    if (state === 'blocked') return tooManyAttempts()
    if (state === 'expired') return new Refusal('challenge_expired', 'That code has expired. Start again.')
    await tx.sql`
      update challenges set used = ${isRight}, attempts_left = attempts_left - 1 where id = ${requestId}`
    if (isRight) return 'accepted'
    return standing.attempts_left > 1 ? 'wrong' : tooManyAttempts()
  })
  if (outcome instanceof Refusal) throw outcome
  return outcome
}

/** The latest messages, newest first: to one user, or to all. */
export async function inbox(db: Sql, userId?: string): Promise<Message[]> {
  const { rows } = await db.sql<Standing & { username: string; purpose: string; sent_at: Date }>`
    select challenges.*, username from challenges join users on users.id = user_id
    where user_id = coalesce(${userId ?? null}, user_id) order by position desc limit ${INBOX_SIZE}`
  return rows.map((row) => {
    const { code, username, purpose } = row
    return { code, username, purpose, sentAt: row.sent_at, state: stateOf(row) }
  })
}

function stateOf({ used, attempts_left, expires_at }: Standing): Message['state'] {
  if (used) return 'used'
  if (attempts_left === 0) return 'blocked'
  return expires_at.getTime() <= Date.now() ? 'expired' : 'waiting'
}

export const alreadyUsed = (): Refusal =>
  new Refusal('challenge_used', 'This request has already been confirmed.')

export const requestChanged = (): Refusal =>
  new Refusal('request_changed', 'This is not the request that the code was sent for. Start again.')

const unknownChallenge = (): Refusal =>
  new Refusal('unknown_challenge', 'No code was sent for this request. Start again.')

const tooManyAttempts = (): Refusal =>
  new Refusal('too_many_attempts', 'Too many wrong codes. Start again to get a new one.')
