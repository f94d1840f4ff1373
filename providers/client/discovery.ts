import { GangwayError } from '../../src/core/errors.ts'
import { displayText } from '../../src/core/text.ts'
import { isLoopback, parseBaseUrl } from '../../src/core/url.ts'
import type { Http } from '../../src/net/http.ts'
import { CORE_FEATURES, DISCOVERY_PATH, discoveryDocument, type SignInMethod } from '../protocol/discovery.ts'
import { resultOf } from './replies.ts'
import { send } from './requests.ts'

/** What a provider says of itself. It is stored with the connection, and read again at each sign-in. */
export interface Profile {
  /** Missing when the provider has no discovery document. */
  readonly name?: string
  readonly apiUrl: string
  readonly signInMethods: readonly SignInMethod[]
  readonly features: readonly string[]
  /** Present only at the full level. */
  readonly retentionHours?: number
}

export const basicProfile = (url: string): Profile => ({
  apiUrl: url,
  signInMethods: [{ type: 'password' }],
  features: [],
})

/** Every address that the wallet would call or open for this provider. */
const urlsOf = ({ apiUrl, signInMethods }: Profile): string[] => [
  apiUrl,
  ...signInMethods.flatMap(urlsOfMethod),
]

export function urlsOfMethod(method: SignInMethod): string[] {
  if (method.type === 'password') return []
  if (method.type === 'venture') return [method.authorizationUrl, method.tokenUrl]
  return [method.type === 'broker' ? method.url : method.issuer]
}

/** No document means basic. `known` is what was found the last time. */
export async function discover(url: string, http: Http, known?: Profile): Promise<Profile> {
  const reply = await send(http, url, { method: 'GET', path: DISCOVERY_PATH }).catch(
    (error: GangwayError) => {
      // A basic server may send its unknown paths to a home page.
      if (error.code !== 'bad_reply' || known?.name) throw error
    },
  )
  const isDocument =
    reply?.status === 200 && reply.body && ('apiUrl' in reply.body || 'signInMethods' in reply.body)
  // A provider that had a document and is having a bad moment must not lose its safeguards by it.
  if (!reply || (!isDocument && (!known?.name || reply.status === 404))) return basicProfile(url)
  const found = resultOf(reply, discoveryDocument)
  const isFull = CORE_FEATURES.every((feature) => found.features.includes(feature))
  const profile: Profile = {
    name: displayText(found.name, 40) || reply.host,
    apiUrl: parseBaseUrl(found.apiUrl),
    signInMethods: found.signInMethods.flatMap((method) => method ?? []),
    features: found.features,
    retentionHours: (isFull && found.idempotencyRetentionHours) || undefined,
  }
  if (profile.signInMethods.length === 0) {
    throw new GangwayError(
      'refused',
      `${reply.host} offers no way to sign in that this version of Gangway knows.`,
    )
  }
  if (urlsOf(profile).some((other) => isLoopback(other) !== isLoopback(url))) {
    const where = isLoopback(url)
      ? 'is on this computer, but points to another'
      : 'points to an address on this computer'
    throw new GangwayError('refused', `${reply.host} ${where}, so Gangway will not use it.`)
  }
  return profile
}
