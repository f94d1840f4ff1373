import { type Kit, secondsFromNow } from '../kit.ts'
import { Problem } from '../problem.ts'
import { onlyRow, type Sql } from '../storage/database.ts'
import { evmChainId } from '../transfers/networks.ts'
import type { Call } from '../types.ts'
import { flawInProof } from './address-proof.ts'
import { hashAnswer, isPolled, openStep, type Prompt, type Series } from './series.ts'

export interface Answer {
  readonly requestId: string
  readonly challengeResponse: string
}

export interface ChallengeRow extends Series {
  readonly id: string
  readonly step: number
  readonly prompt: Prompt
  readonly answer_hash: string | null
  readonly attempts_left: number
  readonly state: 'waiting' | 'approved' | 'passed' | 'ended'
  readonly expires_at: Date
}

export type Verdict =
  /** The same challenge again, or the next one. */
  | { readonly is: 'waiting'; readonly prompt: Prompt; readonly rejection?: string }
  /** The last of the series, for the first time. */
  | { readonly is: 'passed' }
  /** The right answer to a challenge that it has passed before. */
  | { readonly is: 'repeated' }
  | { readonly is: 'ended'; readonly reason: string }

export const EXPIRED = 'It was not confirmed in time. Start again.'
export const DECLINED = 'The confirmation was declined.'
export const ALREADY_CONFIRMED = 'This request has already been confirmed.'
const TOO_MANY_ATTEMPTS = 'Too many wrong answers. Start again.'

export const unknownChallenge = (): Problem =>
  new Problem('challenge_ended', 'This request is not waiting for an answer. Start again.')

/** Someone else's challenge, or one of another call, looks like one that does not exist. */
export async function findChallenge(
  db: Sql,
  id: string,
  kind: Call['kind'],
  userId: string | undefined,
): Promise<ChallengeRow | undefined> {
  const [row] = (await db.sql<ChallengeRow>`select * from gangway_challenges where id = ${id}`).rows
  return row?.call.kind === kind && (kind === 'login' || row.call.userId === userId) ? row : undefined
}

export async function latestChallenge(db: Sql, seriesId: string): Promise<ChallengeRow> {
  return onlyRow(
    await db.sql<ChallengeRow>`
      select * from gangway_challenges where series_id = ${seriesId} order by step desc limit 1`,
  )
}

/** A verdict is never thrown, which would roll back the attempt that it counts. */
export async function judge(kit: Kit, tx: Sql, { requestId, challengeResponse }: Answer): Promise<Verdict> {
  const row = onlyRow(
    await tx.sql<ChallengeRow>`select * from gangway_challenges where id = ${requestId} for update`,
  )
  const type = row.types[row.step]
  const answerHash = hashAnswer(row.id, challengeResponse)
  if (row.state === 'passed') return judgeRepeat(tx, row, isPolled(type) || answerHash === row.answer_hash)
  if (row.state === 'ended') return { is: 'ended', reason: row.attempts_left ? DECLINED : TOO_MANY_ATTEMPTS }
  if (row.expires_at <= new Date()) return { is: 'ended', reason: EXPIRED }
  if (isPolled(type) && row.state !== 'approved') return { is: 'waiting', prompt: row.prompt }
  if (type === 'code') await limitGuesses(kit, tx, row)
  if (type === 'code' && answerHash !== row.answer_hash) return reject(tx, row, 'That code is not right.')
  const flaw = type === 'signature' ? flawInSignature(kit, row, challengeResponse) : undefined
  if (flaw) return reject(tx, row, flaw)
  await tx.sql`update gangway_challenges set state = 'passed', answer_hash = ${answerHash} where id = ${row.id}`
  const prompt = await openStep(kit, tx, row, row.step + 1)
  return prompt ? { is: 'waiting', prompt } : { is: 'passed' }
}

/** The rejection is in the message too, which is all that a basic client shows. */
export const withRejection = (prompt: Prompt, rejection: string | undefined): Prompt =>
  rejection ? { ...prompt, rejection, challengeMessage: `${rejection} ${prompt.challengeMessage}` } : prompt

/** Guesses are counted here too: a used code must not be found by trying them all. */
async function judgeRepeat(tx: Sql, row: ChallengeRow, isRight: boolean): Promise<Verdict> {
  if (isRight && row.attempts_left > 0) return { is: 'repeated' }
  await tx.sql`update gangway_challenges set attempts_left = greatest(attempts_left - 1, 0) where id = ${row.id}`
  return { is: 'ended', reason: ALREADY_CONFIRMED }
}

/** New challenges must not give new guesses without end. */
async function limitGuesses({ settings }: Kit, tx: Sql, { call }: ChallengeRow): Promise<void> {
  // One guess at a time for a user, or guesses at several challenges would all see the same count.
  await tx.sql`select pg_advisory_xact_lock(hashtext('gangway_guesses'), hashtext(${call.userId}))`
  const { wrong } = onlyRow(
    await tx.sql<{ wrong: number }>`
      select coalesce(sum(wrong_answers), 0)::integer as wrong from gangway_challenges
      where user_id = ${call.userId} and expires_at > ${secondsFromNow(-24 * 3600)}`,
  )
  if (wrong >= settings.wrongAnswersPerDay) {
    throw new Problem('rate_limited', 'Too many wrong codes today. Try again later.', 'no', 3600)
  }
}

async function reject(tx: Sql, row: ChallengeRow, rejection: string): Promise<Verdict> {
  const attemptsLeft = row.attempts_left - 1
  const prompt = { ...row.prompt, attemptsLeft }
  await tx.sql`
    update gangway_challenges
    set attempts_left = ${attemptsLeft}, wrong_answers = wrong_answers + 1,
      prompt = ${prompt}, state = ${attemptsLeft > 0 ? 'waiting' : 'ended'}
    where id = ${row.id}`
  return attemptsLeft > 0 ? { is: 'waiting', prompt, rejection } : { is: 'ended', reason: TOO_MANY_ATTEMPTS }
}

function flawInSignature(
  { exchange }: Kit,
  { call, prompt }: ChallengeRow,
  answer: string,
): string | undefined {
  const chainId = call.kind === 'transfer' && evmChainId(call.transfer.asset)
  if (!chainId || !prompt.nonce) throw new Error('This challenge has no address to prove.')
  const { protocol, host } = new URL(exchange.url)
  return flawInProof(answer, {
    scheme: protocol.slice(0, -1),
    domains: exchange.domains ?? [host],
    address: call.transfer.destinationAddress,
    chainId,
    nonce: prompt.nonce,
  })
}
