// Challenges before the calls that move no money: login, read and estimate.
import { randomUUID } from 'node:crypto'
import { agreesWith, type Fields, requestChanged } from '../fields.ts'
import type { Kit } from '../kit.ts'
import { Problem } from '../problem.ts'
import type { Call } from '../types.ts'
import {
  ALREADY_CONFIRMED,
  type Answer,
  findChallenge,
  judge,
  latestChallenge,
  unknownChallenge,
  withRejection,
} from './answers.ts'
import { challengesFor, openStep, type Prompt } from './series.ts'

export type GatedCall = Exclude<Call, { kind: 'transfer' }>

/** A challenge, or leave to run the request as it was first sent. */
export type Passage = { readonly prompt: Prompt } | { readonly userId: string; readonly request: Fields }

export async function enterGate(kit: Kit, call: GatedCall, request: Fields): Promise<Passage> {
  const types = await challengesFor(kit, call)
  const prompt =
    types.length > 0 &&
    (await kit.db.transaction((tx) =>
      openStep(kit, tx, { series_id: randomUUID(), call, request, types }, 0),
    ))
  return prompt ? { prompt } : { userId: call.userId, request }
}

/** `resent` is whatever the client sent again beside its answer. A login has no `userId` yet. */
export async function answerGate(
  kit: Kit,
  { kind, userId }: { kind: GatedCall['kind']; userId?: string },
  answer: Answer,
  resent: Fields,
): Promise<Passage> {
  const challenge = await findChallenge(kit.db, answer.requestId, kind, userId)
  if (!challenge) throw unknownChallenge()
  if (!agreesWith(challenge.request, resent)) throw requestChanged('no')
  const verdict = await kit.db.transaction((tx) => judge(kit, tx, answer))
  if (verdict.is === 'ended') throw new Problem('challenge_ended', verdict.reason)
  if (verdict.is === 'waiting') return { prompt: withRejection(verdict.prompt, verdict.rejection) }
  if (verdict.is === 'repeated') {
    const { state, prompt, expires_at } = await latestChallenge(kit.db, challenge.series_id)
    if (state === 'ended' || expires_at <= new Date()) throw unknownChallenge()
    if (state !== 'passed') return { prompt }
    // One code gives one token. A read may be had again, since its reply may have been lost.
    if (kind === 'login') throw new Problem('challenge_ended', ALREADY_CONFIRMED)
  }
  return { userId: challenge.call.userId, request: challenge.request }
}
