import type * as z from 'zod/mini'
import { GangwayError } from '../../src/core/errors.ts'
import { isRecord } from '../../src/core/json.ts'
import { displayText } from '../../src/core/text.ts'
import { parseExactJson } from '../../src/net/exact-json.ts'
import type { HttpReply } from '../../src/net/http.ts'
import { challengeReply } from '../protocol/basic.ts'
import { type Secrets, withoutSecrets } from './secrets.ts'

export interface Reply {
  readonly host: string
  readonly status: number
  /** Undefined unless the body is a JSON object. */
  readonly body: Record<string, unknown> | undefined
  /** Such a reply may be a proxy's or a firewall's. */
  readonly isWebPage: boolean
  readonly retryAfterMs?: number
}

export const MAX_MESSAGE_LENGTH = 300
const LONGEST_WAIT_MS = 3600_000
/** Client errors that can also mean "still working on it" or "did that already". */
const DOUBTFUL_STATUSES = [408, 409, 425, 499]

export function readReply(host: string, { status, headers, text }: HttpReply, secrets: Secrets): Reply {
  const body = parseExactJson(text.replace(/^\uFEFF/, ''))
  return {
    host,
    status,
    body: isRecord(body) ? withoutSecrets(body, secrets) : undefined,
    isWebPage: /^\s*</.test(text),
    retryAfterMs: retryAfter(headers),
  }
}

/** Seconds, or a date by the server's own clock. */
function retryAfter(headers: Headers): number | undefined {
  const value = headers.get('retry-after') ?? ''
  const ms = /^\d+$/.test(value)
    ? Number(value) * 1000
    : Date.parse(value) - Date.parse(headers.get('date') ?? '')
  return ms >= 0 ? Math.min(ms, LONGEST_WAIT_MS) : undefined
}

export const isChallenge = (reply: Reply): boolean => challengeReply.safeParse(reply.body).success

/** Whether the provider said no. Some say it inside HTTP 200. */
export function isRefusal(reply: Reply): boolean {
  const { status, body } = reply
  if (isChallenge(reply) || body?.transactionHash) return false
  if (status !== 401 && status !== 429 && (body?.moneyMoved ?? 'no') !== 'no') return false
  if (status < 300) return Boolean(body?.error) || body?.success === false
  return status < 500 && !DOUBTFUL_STATUSES.includes(status)
}

/** The call's result, or a throw that says what went wrong. */
export function resultOf<Schema extends z.ZodMiniType>(reply: Reply, schema: Schema): z.output<Schema> {
  if (isRefusal(reply)) throw refusal(reply)
  if (reply.status >= 300 || !reply.body) throw unusable(reply)
  const result = schema.safeParse(reply.body)
  if (result.success) return result.data
  const field = result.error.issues[0]?.path.join('.')
  const where = field ? ` (at “${displayText(field, 60)}”)` : ''
  throw new GangwayError('bad_reply', `${reply.host} sent a reply that Gangway cannot read${where}.`)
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
  const { host, status, body, retryAfterMs } = reply
  if (status === 401) return new GangwayError('signed_out', `Your sign-in at ${host} has expired.`)
  if (status === 429) {
    return new GangwayError(
      'rate_limited',
      `${host} is getting too many requests. Wait ${retryAfterMs ? `${Math.ceil(retryAfterMs / 1000)} seconds` : 'a minute'}.`,
      { retryAfterMs },
    )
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
  return new GangwayError('bad_reply', `${host} ${what}.`, { retryAfterMs: reply.retryAfterMs })
}
