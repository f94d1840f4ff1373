import { LosslessNumber, stringify } from 'lossless-json'
import { type Decimal, decimalText } from '../../src/core/decimal.ts'
import { type HttpReply, http } from '../../src/net/http.ts'
import { type Reply, readReply } from './replies.ts'
import { Blocked } from './report.ts'
import type { Secrets } from './secrets.ts'

/** A `Decimal` goes out as a number literal with its exact digits. */
export type Fields = Readonly<Record<string, string | Decimal | undefined>>

export interface Call {
  readonly method: 'GET' | 'POST'
  readonly path: string
  /** The query of a GET, or the body of a POST. */
  readonly fields?: Fields
  readonly headers?: Readonly<Record<string, string>>
  /** An order that the provider does not deduplicate: it is not sent again, even when told to retry. */
  readonly isUnrepeatable?: boolean
  /** Its challenges are answered with the two fields only. */
  readonly answersAlone?: boolean
}

export type Wait = (milliseconds: number) => Promise<unknown>

export const TIMEOUT_MS = 20_000
const MAX_RETRY_SECONDS = 60
const MAX_RETRIES = 3

export class Wire {
  /** Every reply so far, for the checks that judge them all. */
  readonly replies: Reply[] = []
  readonly #secrets: Secrets
  readonly #wait: Wait

  constructor(secrets: Secrets, wait: Wait) {
    this.#secrets = secrets
    this.#wait = wait
  }

  async send(baseUrl: string, call: Call): Promise<Reply> {
    for (let retries = 0; ; retries++) {
      const reply = readReply(`${call.method} ${call.path}`, await sendOnce(baseUrl, call), this.#secrets)
      this.replies.push(reply)
      if (reply.challenge || ![429, 503].includes(reply.status)) return reply
      const seconds = retryAfterSeconds(reply)
      if (seconds <= MAX_RETRY_SECONDS && retries < MAX_RETRIES && !call.isUnrepeatable) {
        await this.#wait(seconds * 1000)
      } else if (reply.status === 503) {
        return reply
      } else {
        // A 429 must not pass for the refusal that a check was hoping for.
        throw new Blocked(`${reply.call} got ${reply.summary}.`, 'Run again later, or raise the rate limit.')
      }
    }
  }
}

/** NaN when the header is missing or unreadable. */
export function retryAfterSeconds({ headers }: HttpReply): number {
  const value = headers.get('retry-after') ?? ''
  return /^\d+$/.test(value) ? Number(value) : Math.max(0, (Date.parse(value) - Date.now()) / 1000)
}

function sendOnce(baseUrl: string, { method, path, fields = {}, headers }: Call): Promise<HttpReply> {
  const url = new URL(`${baseUrl}${path}`)
  const body: Record<string, string | LosslessNumber> = {}
  for (const [name, value] of Object.entries(fields)) {
    if (value === undefined) continue
    const text = typeof value === 'string' ? value : decimalText(value)
    if (method === 'GET') url.searchParams.set(name, text)
    else body[name] = typeof value === 'string' ? text : new LosslessNumber(text)
  }
  const json = method === 'POST' ? stringify(body) : undefined
  return http({ url: url.href, method, headers, body: json, timeoutMs: TIMEOUT_MS })
}
