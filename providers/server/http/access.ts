import type { Context } from 'hono'
import { IDEMPOTENCY_HEADER } from '../../protocol/full.ts'
import type { Kit } from '../kit.ts'
import { Problem } from '../problem.ts'
import { requestCounter } from '../rate-limits.ts'
import { identify } from '../tokens.ts'
import type { Identity } from '../types.ts'
import { bearerToken } from './requests.ts'

/** Who sent a request, if they may do that and have not asked too often. */
export type Access = (c: Context, right?: 'withdraw') => Promise<Identity>

export function accessTo(kit: Kit): Access {
  const count = requestCounter(kit.settings.requestsPerMinute)
  return async (c, right) => {
    const identity = await identify(kit, bearerToken(c))
    // The key has not been looked up yet, and may have paid.
    count(identity.userId, c.req.header(IDEMPOTENCY_HEADER) ? 'unknown' : 'no')
    if (right === 'withdraw' && identity.canWithdraw !== true) {
      throw new Problem(
        'insufficient_scope',
        'This sign-in can only read. Sign in again, and allow withdrawals.',
      )
    }
    return identity
  }
}
