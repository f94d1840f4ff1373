import * as z from 'zod/mini'
import { count, id, omissible, text, webUrl } from './fields.ts'

export const DISCOVERY_PATH = '/.well-known/offchain-provider'

/** A provider is at the full level when it has all of these. */
export const CORE_FEATURES = ['routes', 'quotes', 'idempotency', 'status'] as const

export const OPTIONAL_FEATURES = ['history', 'cancel', 'deposit-address', 'logout'] as const

export type Feature = (typeof CORE_FEATURES)[number] | (typeof OPTIONAL_FEATURES)[number]

const oauthFields = {
  /** Its metadata is at the address that OpenID Connect or RFC 8414 gives. */
  issuer: webUrl,
  /** A public client: the wallet has no secret. */
  clientId: id,
  /** Each is a list separated by spaces. `read` is always asked for, `withdraw` only if the user allows it. */
  scopes: z.object({ read: text(500), withdraw: text(500) }),
}

export const signInMethod = z.discriminatedUnion('type', [
  z.object({ type: z.literal('password') }),
  /** Authorization code with PKCE. */
  z.object({ type: z.literal('oauth2'), ...oauthFields }),
  /** RFC 8628. */
  z.object({ type: z.literal('device'), ...oauthFields }),
  /** The VENTURE.co dialect. The user supplies a client id and secret. */
  z.object({ type: z.literal('venture'), authorizationUrl: webUrl, tokenUrl: webUrl }),
  /** The TaxMaxi broker flows, under `{url}/auth/`. */
  z.object({ type: z.literal('broker'), url: webUrl, provider: id, flow: z.enum(['redirect', 'polling']) }),
])

export type SignInMethod = z.output<typeof signInMethod>

export const discoveryDocument = z.object({
  name: text(100),
  /** The API's paths are added to it. */
  apiUrl: webUrl,
  /** In the provider's order of preference. One that a reader does not know reads as undefined. */
  signInMethods: z.array(z.catch(z.optional(signInMethod), undefined)).check(z.minLength(1), z.maxLength(10)),
  /** Unknown names are ignored. */
  features: z.array(text(50)).check(z.maxLength(50)),
  /** How long a key is remembered: at least 24. Required with the `idempotency` feature. */
  idempotencyRetentionHours: omissible(count),
})
