import type * as z from 'zod/mini'
import { isRecord } from '../../src/core/json.ts'
import { parseExactJson } from '../../src/net/exact-json.ts'
import type { HttpReply } from '../../src/net/http.ts'
import { challengeReply } from '../protocol/basic.ts'
import { PROBLEM_STATUSES, type ProblemCode } from '../protocol/problems.ts'
import { fail } from './report.ts'
import type { Secrets } from './secrets.ts'

export type Challenge = z.output<typeof challengeReply>

export interface Reply extends HttpReply {
  /** The method and path that it answers. */
  readonly call: string
  /** Undefined unless the body is a JSON object. Its numbers are text. */
  readonly body: Record<string, unknown> | undefined
  readonly challenge: Challenge | undefined
  /** A phrase for a report, with the provider's words cleaned. */
  readonly summary: string
}

export function readReply(call: string, reply: HttpReply, secrets: Secrets): Reply {
  const text = reply.text.replace(/^\uFEFF/, '')
  const parsed = parseExactJson(text)
  const body = isRecord(parsed) ? parsed : undefined
  if (typeof body?.token === 'string') secrets.add(body.token)
  const challenge = challengeReply.safeParse(body).data
  const error = isRecord(body?.error) ? body.error.message : body?.error
  const said = [challenge?.challengeMessage, body?.detail, body?.message, error, body?.title].find(
    (words): words is string => typeof words === 'string' && words !== '',
  )
  const summary = [
    `HTTP ${reply.status}`,
    typeof body?.code === 'string' && secrets.quote(body.code, 50),
    challenge && 'with a challenge',
    !body && 'with no JSON object',
    said && `(“${secrets.quote(said)}”)`,
  ]
  return { ...reply, text, call, body, challenge, summary: summary.filter(Boolean).join(' ') }
}

/** Any 4xx, or an error inside a 200: the basic level does not say how to refuse. */
export function isRefusal({ status, body, challenge }: Reply): boolean {
  if (challenge || body?.transactionHash) return false
  return status < 300 ? Boolean(body?.error) || body?.success === false : status < 500
}

export const isResult = (reply: Reply): boolean => reply.status < 300 && !reply.challenge && !isRefusal(reply)

export const isProblem = ({ status, body }: Reply, code: ProblemCode): boolean =>
  status === PROBLEM_STATUSES[code] && body?.code === code

export function expectProblem(reply: Reply, code: ProblemCode, subject: string): void {
  if (isProblem(reply, code)) return
  fail(`${subject} got ${reply.summary}.`, `Answer it with ${PROBLEM_STATUSES[code]} and the code ${code}.`)
}

export function readShape<Schema extends z.ZodMiniType>(
  value: unknown,
  schema: Schema,
  subject: string,
): z.output<Schema> {
  const result = schema.safeParse(value)
  if (result.success) return result.data
  const fields = [...new Set(result.error.issues.map(({ path }) => path.join('.') || 'the body'))]
  return fail(
    `${subject} has missing or malformed fields: ${fields.slice(0, 5).join(', ')}.`,
    'Send them as docs/openapi.json describes.',
  )
}

/** The result of a call that had to succeed. */
export function readResult<Schema extends z.ZodMiniType>(reply: Reply, schema: Schema): z.output<Schema> {
  if (!isResult(reply) || !reply.body) {
    fail(`${reply.call} got ${reply.summary}.`, 'Answer this call with 200 and its JSON result.')
  }
  return readShape(reply.body, schema, `The reply to ${reply.call}`)
}

/** The schemas take a number for a string, so this goes back to the JSON. */
export function expectStrings(reply: Reply, names: readonly string[]): void {
  JSON.parse(reply.text, (name, value: unknown) => {
    if (typeof value === 'number' && names.includes(name)) {
      fail(`${name} is a JSON number.`, 'Send the amounts of the full level as decimal strings.')
    }
    return value
  })
}
