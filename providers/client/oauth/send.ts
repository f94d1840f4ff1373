import type * as z from 'zod/mini'
import { GangwayError } from '../../../src/core/errors.ts'
import { hostOf } from '../../../src/core/url.ts'
import type { HttpRequest } from '../../../src/net/http.ts'
import { type Reply, readReply } from '../replies.ts'
import type { Secrets } from '../secrets.ts'
import { quoted, unreadable } from './failures.ts'
import type { Environment } from './types.ts'

export type { Reply }

/** Under the 30 seconds after which the browser stops a worker that is waiting for a reply. */
const TIMEOUT_MS = 20_000
const MAX_RETRY_AFTER_MS = 3_600_000
const PASSING_ERRORS: readonly unknown[] = ['server_error', 'temporarily_unavailable']

/** Makes one request. Throws for trouble that may pass, so that no caller can mistake it for a refusal. */
export async function send(
  environment: Environment,
  request: Omit<HttpRequest, 'timeoutMs'>,
  secrets: Secrets = [],
): Promise<Reply> {
  const host = hostOf(request.url)
  const response = await environment.http({ ...request, timeoutMs: TIMEOUT_MS })
  const reply = readReply(host, response, secrets)
  const { status, body } = reply
  if (status === 429 && body?.error !== 'slow_down') {
    throw new GangwayError('rate_limited', `${host} is getting too many requests. Wait, then try again.`, {
      retryAfterMs: retryAfterMs(response.headers.get('retry-after'), environment.now()),
    })
  }
  if (status >= 500 || status === 408 || PASSING_ERRORS.includes(body?.error)) throw unexpected(reply)
  return reply
}

function retryAfterMs(header: string | null, now: number): number | undefined {
  if (header === null) return undefined
  const wait = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - now
  return wait >= 0 ? Math.min(wait, MAX_RETRY_AFTER_MS) : undefined
}

export const explanationIn = ({ body }: Reply): unknown => body?.error_description ?? body?.message

export function unexpected(reply: Reply): GangwayError {
  const said = quoted(explanationIn(reply))
  return new GangwayError(
    'bad_reply',
    `${reply.host} had an error (HTTP ${reply.status}). Try again later.${said}`,
  )
}

export function readBody<Schema extends z.ZodMiniType>(reply: Reply, schema: Schema): z.output<Schema> {
  if (reply.status >= 300) throw unexpected(reply)
  const parsed = schema.safeParse(reply.body)
  if (!parsed.success) throw unreadable(reply.host)
  return parsed.data
}
