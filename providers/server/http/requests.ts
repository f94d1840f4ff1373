import type { Context } from 'hono'
import type * as z from 'zod/mini'
import { isRecord } from '../../../src/core/json.ts'
import { parseExactJson } from '../../../src/net/exact-json.ts'
import { challengeAnswer } from '../../protocol/basic.ts'
import { IDEMPOTENCY_HEADER, idempotencyKey } from '../../protocol/full.ts'
import type { Answer } from '../challenges/answers.ts'
import { Problem } from '../problem.ts'

const MAX_BODY_BYTES = 16 * 1024
/** With more, an amount would be too long to read again once it is written without an exponent. */
const MAX_AMOUNT_DIGITS = 150

/** PostgreSQL stores neither NUL nor half of a surrogate pair. */
export const isStorable = (text: string): boolean => !/[\0\p{Cs}]/u.test(text)

function isUsable(value: unknown): boolean {
  if (typeof value === 'string') return isStorable(value)
  if (!isRecord(value)) return true
  return Math.max(`${value.units}`.length, Number(value.scale)) <= MAX_AMOUNT_DIGITS
}

export async function readBody(c: Context): Promise<Record<string, unknown>> {
  const body = parseExactJson(await boundedText(c.req.raw))
  if (isRecord(body)) return body
  throw new Problem('invalid_request', 'The request must be a JSON object.')
}

export function readFields<Schema extends z.ZodMiniObject>(
  schema: Schema,
  fields: unknown,
): z.output<Schema> {
  const result = schema.safeParse(fields)
  const names = result.success
    ? Object.entries(result.data).flatMap(([name, value]) => (isUsable(value) ? [] : [name]))
    : result.error.issues.map(({ path }) => path.join('.'))
  if (result.success && names.length === 0) return result.data
  throw new Problem('invalid_request', `The request lacks a valid ${[...new Set(names)].join(', ')}.`)
}

/** Undefined for a first request, in which some clients send these fields empty. */
export function readAnswer(body: Record<string, unknown>): Answer | undefined {
  return body.requestId || body.challengeResponse ? readFields(challengeAnswer, body) : undefined
}

/** The IETF draft writes the key in quotes, and most clients without. */
export function readKey(c: Context): string | undefined {
  const key = c.req.header(IDEMPOTENCY_HEADER)?.replace(/^"(.*)"$/, '$1')
  if (key === undefined || idempotencyKey.safeParse(key).success) return key
  throw new Problem('invalid_request', `An ${IDEMPOTENCY_HEADER} is up to 255 letters, digits and “_.:-”.`)
}

export function bearerToken(c: Context): string {
  return /^Bearer +([!-~]{1,8192})$/i.exec(c.req.header('authorization') ?? '')?.[1] ?? ''
}

/** Hono's `bodyLimit` fails on a chunked body unless the Node adapter may replace the global Request. */
async function boundedText({ body }: Request): Promise<string> {
  if (!body) return ''
  const reader = body.getReader()
  const read = () =>
    reader.read().catch(() => {
      throw new Problem('invalid_request', 'The request was cut short.')
    })
  const chunks: Uint8Array[] = []
  let length = 0
  for (let chunk = await read(); !chunk.done; chunk = await read()) {
    length += chunk.value.length
    if (length > MAX_BODY_BYTES)
      throw new Problem('too_large', `A request has at most ${MAX_BODY_BYTES} bytes.`)
    chunks.push(chunk.value)
  }
  return Buffer.concat(chunks).toString()
}
