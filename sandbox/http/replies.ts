import { LosslessNumber, stringify } from 'lossless-json'
import { type Decimal, decimalText } from '../../src/core/decimal.ts'
import type { RefusalCode } from '../exchange/refusal.ts'

type ProblemCode = RefusalCode | 'foreign_host' | 'not_found' | 'internal'

/** 401 is only for a wrong password or a bad token: it makes the wallet ask for a new sign-in. */
const PROBLEMS: Record<ProblemCode, readonly [status: number, title: string]> = {
  invalid_request: [400, 'Invalid request'],
  unknown_account: [400, 'Unknown account'],
  unknown_pair: [400, 'Unknown pair'],
  invalid_amount: [400, 'Invalid amount'],
  amount_too_small: [400, 'Amount too small'],
  invalid_address: [400, 'Invalid address'],
  insufficient_funds: [400, 'Not enough money'],
  unknown_challenge: [400, 'Unknown challenge'],
  request_changed: [400, 'Request changed'],
  wrong_credentials: [401, 'Wrong username or password'],
  invalid_token: [401, 'Not signed in'],
  wrong_user: [403, 'Not your account'],
  challenge_expired: [403, 'Code expired'],
  too_many_attempts: [403, 'Too many attempts'],
  foreign_host: [403, 'Loopback only'],
  not_found: [404, 'Not found'],
  challenge_used: [409, 'Code already used'],
  body_too_large: [413, 'Request too large'],
  payout_failed: [422, 'Payout failed and refunded'],
  internal: [500, 'Internal error'],
}

export function problem(code: ProblemCode, detail: string): Response {
  const [status, title] = PROBLEMS[code]
  const headers = new Headers({ 'content-type': 'application/problem+json' })
  // Never `Basic`, to which a browser answers with a password dialog of its own.
  if (status === 401) headers.set('www-authenticate', 'Bearer')
  // The rest of the body was not read, so the connection cannot carry another request.
  if (status === 413) headers.set('connection', 'close')
  return new Response(JSON.stringify({ title, status, detail, code }), { status, headers })
}

/** Marks an amount that `exactJson` writes as a number literal with every digit. */
export const literal = (amount: Decimal): LosslessNumber => new LosslessNumber(decimalText(amount))

export const exactJson = (body: object): Response =>
  new Response(stringify(body), { headers: { 'content-type': 'application/json' } })
