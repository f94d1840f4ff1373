import type * as z from 'zod/mini'
import type { Prompt } from '../../src/core/prompt.ts'
import { displayText } from '../../src/core/text.ts'
import type { Answer, Challenge, Step } from '../connector.ts'
import { challengeReply, SIX_DIGIT_CODE } from '../protocol/basic.ts'
import { CHALLENGE_TYPES, fullChallengeReply } from '../protocol/full.ts'
import { safeAddress } from './oauth/addresses.ts'
import { complaint, isChallenge, isRefusal, MAX_MESSAGE_LENGTH, type Reply, resultOf } from './replies.ts'

/** Finds the challenge in a reply, if there is one. Each level has its own. */
export type ChallengeReader = (reply: Reply, answer: Answer | undefined) => Challenge | undefined

const ASKED_AGAIN = 'The provider asked again. Check your answer, or look for a newer code.'
const POLL_SECONDS = { usual: 3, least: 1, most: 60 }

/** Turns a reply into the call's result or its next challenge, or throws what went wrong. */
export function toStep<Schema extends z.ZodMiniType, Value>(
  reply: Reply,
  challenge: Challenge | undefined,
  schema: Schema,
  convert: (result: z.output<Schema>) => Value,
): Step<Value> {
  return challenge ? { done: false, challenge } : { done: true, value: convert(resultOf(reply, schema)) }
}

export const readBasicChallenge: ChallengeReader = (reply, answer) => {
  const parsed = challengeReply.safeParse(reply.body)
  if (!parsed.success) return answer && sameChallenge(reply, answer)
  const { challengeMessage, challengeType = '', requestId = '' } = parsed.data
  const message = displayText(challengeMessage, MAX_MESSAGE_LENGTH)
  // The same question again must not look as if the answer had gone nowhere.
  const rejection =
    answer && (complaint(reply) ?? (answer.resume.message === message ? ASKED_AGAIN : undefined))
  return basicChallenge(message, challengeType, requestId, rejection)
}

function basicChallenge(message: string, type: string, requestId: string, rejection?: string): Challenge {
  const prompt: Prompt =
    type === SIX_DIGIT_CODE
      ? { type: 'code', digits: 6, message, rejection }
      : { type: 'text', message, rejection }
  return { prompt, resume: { message, type, requestId } }
}

/**
 * The basic level has no code for "wrong answer, try again", so the provider's words decide. Either misreading
 * is safe: the user answers a dead challenge and is refused, or starts again.
 */
function sameChallenge(reply: Reply, { resume }: Answer): Challenge | undefined {
  if (!isRefusal(reply) || reply.status === 429 || (!reply.body && reply.status !== 401)) return undefined
  const said = complaint(reply)
  if (said && /expired|too many|no more|locked|unknown|not found|start again|token|session/i.test(said)) {
    return undefined
  }
  const isAboutAnswer = said && /code|otp|2fa|challenge|answer|response|incorrect|wrong/i.test(said)
  if (said && !isAboutAnswer && reply.status !== 401) return undefined
  const rejection = said ?? 'That answer was not accepted.'
  return basicChallenge(String(resume.message), String(resume.type), String(resume.requestId), rejection)
}

export const readFullChallenge = (reply: Reply, apiUrl: string): Challenge | undefined =>
  isChallenge(reply)
    ? fullChallenge(resultOf({ ...reply, status: 200 }, fullChallengeReply), apiUrl)
    : undefined

export function fullChallenge(asked: z.output<typeof fullChallengeReply>, apiUrl: string): Challenge {
  const { challengeType: type, requestId, attemptsLeft, url, nonce } = asked
  const shared = {
    message: displayText(asked.challengeMessage, MAX_MESSAGE_LENGTH),
    rejection: asked.rejection && displayText(asked.rejection, MAX_MESSAGE_LENGTH),
    attemptsLeft,
  }
  const pollSeconds = Math.min(
    Math.max(asked.pollSeconds ?? POLL_SECONDS.usual, POLL_SECONDS.least),
    POLL_SECONDS.most,
  )
  let prompt: Prompt = { ...shared, type: 'text' }
  if (type === CHALLENGE_TYPES.code) prompt = { ...shared, type: 'code', digits: 6 }
  if (type === CHALLENGE_TYPES.device) prompt = { ...shared, type: 'approval', pollSeconds }
  if (type === CHALLENGE_TYPES.page)
    prompt = { ...shared, type: 'approval', pollSeconds, url: url && safeAddress(url, apiUrl) }
  if (type === CHALLENGE_TYPES.signature && nonce) prompt = { ...shared, type: 'signature', nonce }
  return { prompt, resume: { requestId } }
}
