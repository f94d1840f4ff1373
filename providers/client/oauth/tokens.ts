import * as z from 'zod/mini'
import { displayText } from '../../../src/core/text.ts'
import { omissible, token } from '../../protocol/fields.ts'
import type { Tokens } from './types.ts'

const MAX_NAME_LENGTH = 100

/** RFC 6749 §5.1. A lifetime that cannot be read is no reason to lose a token. */
export const tokenReply = z.object({
  access_token: token,
  token_type: z.string().check(z.regex(/^bearer$/i)),
  refresh_token: omissible(token),
  expires_in: z.catch(z.optional(z.coerce.number().check(z.positive(), z.lte(1e10))), undefined),
  scope: z.nullish(z.string()),
})

export type TokenReply = z.output<typeof tokenReply>

/** Lays a reply over what was known before it. `askedAt` is when the request left, so the expiry errs early. */
export function applyReply(known: Omit<Tokens, 'token'>, reply: TokenReply, askedAt: number): Tokens {
  return withoutGaps({
    ...known,
    token: reply.access_token,
    refreshToken: reply.refresh_token ?? known.refreshToken,
    expiresAt: reply.expires_in && askedAt + Math.floor(reply.expires_in * 1000),
  })
}

/** JSON has no `undefined`. */
export function withoutGaps(tokens: Tokens): Tokens {
  return Object.fromEntries(Object.entries(tokens).filter(([, value]) => value !== undefined)) as Tokens
}

export function firstName(...candidates: readonly unknown[]): string | undefined {
  return candidates
    .map((name) => (typeof name === 'string' ? displayText(name, MAX_NAME_LENGTH) : ''))
    .find(Boolean)
}
