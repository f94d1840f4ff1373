import type * as z from 'zod/mini'
import { GangwayError } from '../../src/core/errors.ts'
import { isRecord } from '../../src/core/json.ts'
import type { Prompt } from '../../src/core/prompt.ts'
import { displayText } from '../../src/core/text.ts'
import { parseExactJson } from '../../src/net/exact-json.ts'
import type { HttpReply } from '../../src/net/http.ts'
import type { Answer, Challenge, Step } from '../connector.ts'
import { challengeReply, SIX_DIGIT_CODE } from '../protocol/basic.ts'

export interface Reply {
  readonly host: string
  readonly status: number
  /** Undefined unless the body is a JSON object. */
  readonly body: Record<string, unknown> | undefined
  readonly isWebPage: boolean
}

const MAX_MESSAGE_LENGTH = 300
/** Client errors that can also mean "still working on it" or "did that already". */
const DOUBTFUL_STATUSES = [408, 409, 425, 499]

export function readReply(host: string, { status, text }: HttpReply): Reply {
  const body = parseExactJson(text.replace(/^\uFEFF/, ''))
  return { host, status, body: isRecord(body) ? body : undefined, isWebPage: /^\s*</.test(text) }
}

export const isChallenge = (reply: Reply): boolean => challengeReply.safeParse(reply.body).success

/** Whether the provider said no. Some say it inside HTTP 200. */
export function isRefusal(reply: Reply): boolean {
  const { status, body } = reply
  if (isChallenge(reply) || body?.transactionHash) return false
  if (status < 300) return Boolean(body?.error) || body?.success === false
  return status < 500 && !DOUBTFUL_STATUSES.includes(status)
}

/** Turns a reply into the call's result or its next challenge, or throws what went wrong. */
export function toStep<Schema extends z.ZodMiniType, Value>(
  reply: Reply,
  answer: Answer | undefined,
  schema: Schema,
  convert: (result: z.output<Schema>) => Value,
): Step<Value> {
  const challenge = newChallenge(reply, answer) ?? (answer && sameChallenge(reply, answer))
  if (challenge) return { done: false, challenge }
  if (isRefusal(reply)) throw refusal(reply)
  if (reply.status >= 300 || !reply.body) throw unusable(reply)
  const result = schema.safeParse(reply.body)
  if (result.success) return { done: true, value: convert(result.data) }
  const field = result.error.issues[0]?.path.join('.')
  const where = field ? ` (at “${displayText(field, 60)}”)` : ''
  throw new GangwayError('bad_reply', `${reply.host} sent a reply that Gangway cannot read${where}.`)
}

function challengeOf(message: string, type: string, requestId: string, rejection?: string): Challenge {
  const prompt: Prompt =
    type === SIX_DIGIT_CODE
      ? { type: 'code', digits: 6, message, rejection }
      : { type: 'text', message, rejection }
  return { prompt, resume: { message, type, requestId } }
}

function newChallenge(reply: Reply, answer: Answer | undefined): Challenge | undefined {
  const parsed = challengeReply.safeParse(reply.body)
  if (!parsed.success) return undefined
  const { challengeMessage, challengeType = '', requestId = '' } = parsed.data
  const message = displayText(challengeMessage, MAX_MESSAGE_LENGTH)
  // The same question again must not look as if the answer had gone nowhere.
  const rejection =
    answer && (complaint(reply) ?? (answer.resume.message === message ? ASKED_AGAIN : undefined))
  return challengeOf(message, challengeType, requestId, rejection)
}

const ASKED_AGAIN = 'The provider asked again. Check your answer, or look for a newer code.'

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
  return challengeOf(String(resume.message), String(resume.type), String(resume.requestId), rejection)
}

/** The provider's own explanation, wherever it put it. */
export function complaint({ body }: Reply): string | undefined {
  const error = isRecord(body?.error) ? body.error.message : body?.error
  const said = [body?.detail, body?.message, error, body?.title].find(
    (text): text is string => typeof text === 'string' && text.trim() !== '',
  )
  return said && displayText(said, MAX_MESSAGE_LENGTH)
}

function refusal(reply: Reply): GangwayError {
  const { host, status, body } = reply
  if (status === 401) return new GangwayError('signed_out', `Your sign-in at ${host} has expired.`)
  if (status === 429) {
    return new GangwayError('rate_limited', `${host} is getting too many requests. Wait a minute.`)
  }
  // A page from a proxy or firewall is not the provider's word.
  if (!body) return unusable(reply)
  const said = complaint(reply)
  return new GangwayError('refused', said ? `${host} says: “${said}”` : `${host} refused (HTTP ${status}).`)
}

function unusable(reply: Reply): GangwayError {
  const { host, status, isWebPage } = reply
  const said = complaint(reply)
  let what = 'sent a reply that Gangway cannot read'
  if (isWebPage) what = `answered with a web page, not with data (HTTP ${status})`
  else if (status >= 300) what = `had an error (HTTP ${status}${said ? `: “${said}”` : ''})`
  return new GangwayError('bad_reply', `${host} ${what}.`)
}
