import * as z from 'zod/mini'
import { count, omissible, text } from './fields.ts'

/** The stable error codes, each with its HTTP status. */
export const PROBLEM_STATUSES = {
  invalid_request: 400,
  /** The challenge has expired, is used up, or is not this user's. */
  challenge_ended: 400,
  wrong_credentials: 401,
  invalid_token: 401,
  insufficient_scope: 403,
  /** The provider says no for a reason of its own, given in `detail`. */
  declined: 403,
  /** There is no such transfer, or other thing that was asked for. */
  not_found: 404,
  /** The server has no such call. It says nothing about any transfer. */
  unknown_path: 404,
  in_progress: 409,
  not_cancellable: 409,
  quote_expired: 410,
  quote_used: 410,
  too_large: 413,
  idempotency_mismatch: 422,
  quote_mismatch: 422,
  unknown_route: 422,
  invalid_address: 422,
  address_not_allowed: 422,
  amount_out_of_range: 422,
  insufficient_funds: 422,
  payout_failed: 422,
  rate_limited: 429,
  internal: 500,
} as const

export type ProblemCode = keyof typeof PROBLEM_STATUSES

/** RFC 9457, sent as `application/problem+json`. */
export const problemReply = z.object({
  type: omissible(text(2000)),
  title: text(200),
  status: count,
  /** A sentence for the user. */
  detail: text(500),
  /** One of `PROBLEM_STATUSES`. A reader goes by the status where it does not know the code. */
  code: text(50),
  /** `no` promises that this request has moved nothing and never will. */
  moneyMoved: z.enum(['no', 'yes', 'unknown']),
})
