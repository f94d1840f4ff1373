import * as oauth from 'oauth4webapi'
import * as z from 'zod/mini'
import { GangwayError, hasCode } from '../../../src/core/errors.ts'
import { hostOf } from '../../../src/core/url.ts'
import { safeAddress } from './addresses.ts'
import { requestOptions } from './library.ts'
import type { Environment, MethodOf } from './types.ts'

export type IssuerMethod = MethodOf<'oauth2' | 'device'>

/** The part of an issuer's metadata that later calls need, checked once, and who we are to that issuer. */
export const issuerClient = z.object({
  clientId: z.string(),
  server: z.object({
    issuer: z.string(),
    token_endpoint: z.string(),
    revocation_endpoint: z.optional(z.string()),
    authorization_response_iss_parameter_supported: z.boolean(),
    id_token_signing_alg_values_supported: z.optional(z.array(z.string())),
  }),
})

export type IssuerClient = z.output<typeof issuerClient>

export interface Issuer {
  readonly client: IssuerClient
  /** Where the method's flow begins. */
  readonly startUrl: string
  readonly offersOfflineAccess: boolean
}

export async function discoverIssuer(method: IssuerMethod, environment: Environment): Promise<Issuer> {
  const metadata = await fetchMetadata(method.issuer, environment)
  const unsupported = (what: string): GangwayError =>
    new GangwayError(
      'refused',
      `${hostOf(method.issuer)} does not offer ${what}. Use another way to sign in.`,
    )
  const isDevice = method.type === 'device'
  const startUrl = isDevice ? metadata.device_authorization_endpoint : metadata.authorization_endpoint
  if (!startUrl) throw unsupported(isDevice ? 'sign-in with a device code' : 'sign-in in a browser window')
  // Many servers that have PKCE do not list it, so only a list without S256 counts against one.
  if (!isDevice && namesIn(metadata.code_challenge_methods_supported)?.includes('S256') === false) {
    throw unsupported('PKCE with S256, which protects the sign-in')
  }
  const revocationUrl = metadata.revocation_endpoint
  const algorithms = namesIn(metadata.id_token_signing_alg_values_supported)
  const server = {
    issuer: metadata.issuer,
    token_endpoint: safeAddress(metadata.token_endpoint, method.issuer),
    ...(revocationUrl ? { revocation_endpoint: safeAddress(revocationUrl, method.issuer) } : {}),
    authorization_response_iss_parameter_supported:
      metadata.authorization_response_iss_parameter_supported === true,
    ...(algorithms ? { id_token_signing_alg_values_supported: algorithms } : {}),
  }
  return {
    client: { clientId: method.clientId, server },
    startUrl: safeAddress(startUrl, method.issuer),
    offersOfflineAccess: namesIn(metadata.scopes_supported)?.includes('offline_access') ?? false,
  }
}

const namesIn = (list: unknown): string[] | undefined => z.array(z.string()).safeParse(list).data

/** Looks where OpenID Connect puts the metadata, then where RFC 8414 does. */
async function fetchMetadata(
  issuerUrl: string,
  environment: Environment,
): Promise<oauth.AuthorizationServer> {
  const issuer = new URL(issuerUrl)
  let problem = 'gave no sign-in settings that Gangway can read. Try again later, or tell the provider'
  for (const algorithm of ['oidc', 'oauth2'] as const) {
    try {
      const options = { ...requestOptions(environment, issuerUrl), algorithm }
      return await oauth.processDiscoveryResponse(issuer, await oauth.discoveryRequest(issuer, options))
    } catch (error) {
      if (hasCode(error, 'unreachable', 'rate_limited')) throw error
      if (error instanceof oauth.OperationProcessingError && error.code === oauth.JSON_ATTRIBUTE_COMPARISON) {
        problem =
          'gave the sign-in settings of another issuer, so Gangway did not use them. Tell the provider'
      }
    }
  }
  throw new GangwayError('bad_reply', `${issuer.host} ${problem}.`)
}
