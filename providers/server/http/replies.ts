import { LosslessNumber, stringify } from 'lossless-json'
import { decimal, decimalText } from '../../../src/core/decimal.ts'
import { PROBLEM_STATUSES, type ProblemCode } from '../../protocol/problems.ts'
import type { Problem } from '../problem.ts'

const TITLES: Record<ProblemCode, string> = {
  invalid_request: 'Invalid request',
  challenge_ended: 'Challenge ended',
  wrong_credentials: 'Wrong username or password',
  invalid_token: 'Not signed in',
  insufficient_scope: 'Not allowed to withdraw',
  declined: 'Declined',
  not_found: 'Not found',
  unknown_path: 'No such call',
  in_progress: 'Still in progress',
  not_cancellable: 'Cannot be cancelled',
  quote_expired: 'Quote expired',
  quote_used: 'Quote already used',
  too_large: 'Request too large',
  idempotency_mismatch: 'Key already used',
  quote_mismatch: 'Not as quoted',
  unknown_route: 'Unknown route',
  invalid_address: 'Invalid address',
  address_not_allowed: 'Address not allowed',
  amount_out_of_range: 'Amount out of range',
  insufficient_funds: 'Not enough money',
  payout_failed: 'Payout failed',
  rate_limited: 'Too many requests',
  internal: 'Internal error',
}

const headersFor = (type: string): Record<string, string> => ({
  'content-type': type,
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
})

export function problemResponse({ code, message, moneyMoved, retryAfterSeconds }: Problem): Response {
  const status = PROBLEM_STATUSES[code]
  const headers = headersFor('application/problem+json')
  // Never `Basic`, to which a browser answers with a password dialog of its own.
  if (status === 401) headers['www-authenticate'] = 'Bearer'
  if (code === 'insufficient_scope') headers['www-authenticate'] = 'Bearer error="insufficient_scope"'
  // The rest of the body was not read, so the connection cannot carry another request.
  if (status === 413) headers.connection = 'close'
  if (retryAfterSeconds !== undefined) headers['retry-after'] = `${retryAfterSeconds}`
  const body = { title: TITLES[code], status, detail: message, code, moneyMoved }
  return new Response(JSON.stringify(body), { status, headers })
}

/** Marks an amount that `json` writes as a number literal with every digit, as a basic client expects. */
export const literal = (amount: string | undefined): LosslessNumber | undefined =>
  amount === undefined ? undefined : new LosslessNumber(decimalText(decimal(amount)))

export const json = (body: object): Response =>
  new Response(stringify(body), { headers: headersFor('application/json') })
