import { LosslessNumber, stringify } from 'lossless-json'
import { type Decimal, decimalText } from '../../src/core/decimal.ts'
import { hostOf } from '../../src/core/url.ts'
import type { Http } from '../../src/net/http.ts'
import type { Answer } from '../connector.ts'
import { type Reply, readReply } from './replies.ts'

export interface Call {
  readonly method: 'GET' | 'POST'
  readonly path: string
  /** The query of a GET, or the body of a POST. A `Decimal` goes as a number literal with its exact digits. */
  readonly fields?: Readonly<Record<string, string | Decimal | undefined>>
  readonly headers?: Readonly<Record<string, string>>
  readonly streamed?: boolean
  readonly answer?: Answer
  /** Those beside the one in the `authorization` header. */
  readonly secrets?: readonly string[]
}

/** Under the 30 seconds after which the browser stops a worker that is waiting for a reply. */
const TIMEOUT_MS = 20_000

/** Makes one request. An answer always goes by POST to the same path, beside the original fields. */
export async function send(http: Http, baseUrl: string, call: Call): Promise<Reply> {
  const { method, path, fields = {}, headers, streamed, answer } = call
  const url = new URL(`${baseUrl}${path}`)
  const body: Record<string, string | LosslessNumber> = {}
  for (const [name, value] of Object.entries(fields)) {
    if (value === undefined) continue
    const text = typeof value === 'string' ? value : decimalText(value)
    if (method === 'GET') url.searchParams.set(name, text)
    body[name] = typeof value === 'string' ? text : new LosslessNumber(text)
  }
  if (answer) {
    body.requestId = String(answer.resume.requestId)
    body.challengeResponse = answer.response
  }
  const hasBody = method === 'POST' || answer !== undefined
  const reply = await http({
    url: url.href,
    method: hasBody ? 'POST' : 'GET',
    headers,
    streamed,
    body: hasBody ? stringify(body) : undefined,
    timeoutMs: TIMEOUT_MS,
  })
  return readReply(hostOf(baseUrl), reply, [headers?.authorization?.split(' ')[1], ...(call.secrets ?? [])])
}
