import type { Context } from 'hono'
import type * as z from 'zod/mini'
import { challengeAnswer } from '../../providers/protocol/basic.ts'
import { isRecord } from '../../src/core/json.ts'
import { parseExactJson } from '../../src/net/exact-json.ts'
import type { Answer } from '../exchange/challenges.ts'
import { Refusal } from '../exchange/refusal.ts'

const MAX_BODY_BYTES = 16 * 1024

export async function readBody(c: Context): Promise<Record<string, unknown>> {
  const body = parseExactJson(await boundedText(c.req.raw))
  if (isRecord(body)) return body
  throw new Refusal('invalid_request', 'The request must be a JSON object.')
}

export function readFields<Schema extends z.ZodMiniType>(schema: Schema, fields: unknown): z.output<Schema> {
  const result = schema.safeParse(fields)
  if (result.success) return result.data
  const names = new Set(result.error.issues.map(({ path }) => path.join('.')))
  throw new Refusal('invalid_request', `The request lacks a valid ${[...names].join(', ')}.`)
}

/** Undefined for a first request, in which some clients send these fields empty. */
export function readAnswer(body: Record<string, unknown>): Answer | undefined {
  return body.requestId || body.challengeResponse ? readFields(challengeAnswer, body) : undefined
}

export function bearerToken(c: Context): string {
  return /^Bearer +(\S+)$/i.exec(c.req.header('authorization') ?? '')?.[1] ?? ''
}

/** Hono's `bodyLimit` fails on a chunked body unless the Node adapter may replace the global Request. */
async function boundedText({ body }: Request): Promise<string> {
  if (!body) return ''
  const reader = body.getReader()
  let bytes = Buffer.alloc(0)
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    if (bytes.length + chunk.value.length > MAX_BODY_BYTES) {
      throw new Refusal('body_too_large', `A request has at most ${MAX_BODY_BYTES} bytes.`)
    }
    bytes = Buffer.concat([bytes, chunk.value])
  }
  return bytes.toString()
}
