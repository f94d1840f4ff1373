// A request's challenges, opened one after another.
import { randomBytes, randomInt, randomUUID } from 'node:crypto'
import { webUrl } from '../../protocol/fields.ts'
import { CHALLENGE_TYPES } from '../../protocol/full.ts'
import { digest } from '../digest.ts'
import type { Fields } from '../fields.ts'
import { type Kit, secondsFromNow } from '../kit.ts'
import { sentence } from '../problem.ts'
import { countShared } from '../rate-limits.ts'
import type { Sql } from '../storage/database.ts'
import { evmChainId } from '../transfers/networks.ts'
import type { Call, ChallengeType } from '../types.ts'

const POLL_SECONDS = 2

const MESSAGES: Record<ChallengeType, string> = {
  code: 'Enter the six-digit code that was sent to you.',
  device: 'Approve this on your other device.',
  page: 'Finish this on the provider’s page.',
  signature: 'Sign a message to prove that this address is yours.',
}

/** A challenge as the client sees it. */
export interface Prompt {
  readonly requestId: string
  readonly challengeType: string
  readonly challengeMessage: string
  readonly expiresAt: string
  readonly attemptsLeft?: number
  readonly rejection?: string
  readonly pollSeconds?: number
  readonly url?: string
  readonly nonce?: string
  readonly transferId?: string
}

export interface Series {
  readonly series_id: string
  readonly call: Call
  readonly request: Fields
  readonly types: readonly ChallengeType[]
}

export const isPolled = (type: ChallengeType | undefined): boolean => type === 'device' || type === 'page'

export const hashAnswer = (challengeId: string, answer: string): string =>
  digest(`${challengeId}:${answer.trim()}`)

/** What the exchange wants passed before a call. A list that cannot be served throws before any of it is sent. */
export async function challengesFor({ db, exchange }: Kit, call: Call): Promise<readonly ChallengeType[]> {
  const types = exchange.challenges ? await exchange.challenges(call, db) : []
  for (const type of types) {
    if (!Object.hasOwn(MESSAGES, type)) throw new Error(`There is no challenge of the type “${type}”.`)
    if (type !== 'signature' && !exchange.sendChallenge) {
      throw new Error(`A “${type}” challenge needs the function sendChallenge.`)
    }
    if (type === 'signature' && !(call.kind === 'transfer' && evmChainId(call.transfer.asset))) {
      throw new Error('Only a transfer to an EVM chain may ask for a signature.')
    }
  }
  return types
}

/** Stores and sends one step. Undefined after the last. It runs in a transaction, so a failed delivery stores nothing. */
export async function openStep(kit: Kit, tx: Sql, series: Series, step: number): Promise<Prompt | undefined> {
  const { series_id, call, request, types } = series
  const { challengesPerMinute, challengeSeconds, challengeAttempts } = kit.settings
  const type = types[step]
  if (!type) return undefined
  await countShared(tx, 'confirmations', call.userId, challengesPerMinute)
  const id = step === 0 ? series_id : randomUUID()
  const handle = digest(id)
  const expiresAt = secondsFromNow(challengeSeconds)
  const code = `${randomInt(1_000_000)}`.padStart(6, '0')
  const delivery =
    type === 'signature'
      ? undefined
      : await kit.exchange.sendChallenge?.(
          { id: handle, call, expiresAt, ...(type === 'code' ? { type, code } : { type }) },
          tx,
        )
  const prompt: Prompt = {
    requestId: id,
    challengeMessage: sentence(delivery?.message || MESSAGES[type]),
    challengeType: CHALLENGE_TYPES[type],
    expiresAt: expiresAt.toISOString(),
    ...(isPolled(type) ? { pollSeconds: POLL_SECONDS } : { attemptsLeft: challengeAttempts }),
    ...(type === 'page' && { url: pageUrl(delivery?.url) }),
    ...(type === 'signature' && { nonce: randomBytes(16).toString('hex') }),
    ...(call.kind === 'transfer' && { transferId: call.transfer.id }),
  }
  await tx.sql`
    insert into gangway_challenges
      (id, handle, series_id, step, user_id, call, request, types, prompt, answer_hash, attempts_left, state, expires_at)
    values (${id}, ${handle}, ${series_id}, ${step}, ${call.userId}, ${call}, ${request}, ${JSON.stringify(types)}, ${prompt},
      ${type === 'code' ? hashAnswer(id, code) : null}, ${challengeAttempts}, 'waiting', ${expiresAt})`
  return prompt
}

function pageUrl(url: string | undefined): string {
  const { data } = webUrl.safeParse(url)
  if (!data) throw new Error('For a “page” challenge, sendChallenge must give an https url.')
  return data
}
