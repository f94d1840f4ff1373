import * as z from 'zod/mini'
import { webUrl } from '../protocol/fields.ts'
import type { Identity } from './types.ts'

const TIMEOUT_MS = 10_000

export interface IntrospectionOptions {
  /** The issuer's `introspection_endpoint`. */
  readonly endpoint: string
  /** The API's own client at the issuer, not the wallet's. */
  readonly clientId: string
  readonly clientSecret: string
  /** As in the sign-in method. A token needs every scope of `read` to be let in, and of `withdraw` to move money. */
  readonly scopes: { readonly read: string; readonly withdraw: string }
  /** When given, a token must name it in `aud`. */
  readonly audience?: string
}

const introspectionReply = z.object({
  active: z.boolean(),
  sub: z.nullish(z.string()),
  username: z.nullish(z.string()),
  scope: z.nullish(z.string()),
  token_type: z.nullish(z.string()),
  aud: z.nullish(z.union([z.string(), z.array(z.string())])),
})

/** A `verifyToken` that asks the issuer (RFC 7662). The user's id is the token's `sub`. */
export function introspection(
  options: IntrospectionOptions,
): (token: string) => Promise<Identity | undefined> {
  const { endpoint, clientId, clientSecret, scopes, audience } = options
  if (!webUrl.safeParse(endpoint).success) throw new Error('The endpoint must be https, or http on loopback.')
  const credentials = btoa(`${encodeURIComponent(clientId)}:${encodeURIComponent(clientSecret)}`)
  return async (token) => {
    const response = await fetch(endpoint, {
      method: 'POST',
      headers: { authorization: `Basic ${credentials}`, accept: 'application/json' },
      body: new URLSearchParams({ token, token_type_hint: 'access_token' }),
      redirect: 'error',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    })
    const text = await response.text()
    // An issuer that is down says nothing of the token: a 401 would sign the user out.
    if (!response.ok) throw new Error(`The introspection endpoint answered ${response.status}.`)
    const { active, sub, username, scope, token_type, aud } = introspectionReply.parse(JSON.parse(text))
    const granted = new Set(scope?.split(' '))
    const has = (needed: string): boolean => needed.split(' ').every((name) => granted.has(name))
    // Issuers call a refresh token active too, but give it no type or another.
    const isAccessToken = /^(bearer|access_token)$/i.test(token_type ?? '')
    const isForUs = audience === undefined || [aud].flat().includes(audience)
    if (!active || !sub || !isAccessToken || !isForUs || !has(scopes.read)) return undefined
    return { userId: sub, username: username ?? undefined, canWithdraw: has(scopes.withdraw) }
  }
}
