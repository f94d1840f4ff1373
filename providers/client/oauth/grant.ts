// The life of a standard OAuth grant: its first tokens, their refresh and their revocation.
import * as oauth from 'oauth4webapi'
import * as z from 'zod/mini'
import { hostOf } from '../../../src/core/url.ts'
import { id } from '../../protocol/fields.ts'
import { isRefusedFor, signedOut, unreadable } from './failures.ts'
import { type IssuerClient, type IssuerMethod, issuerClient } from './issuer.ts'
import { requestOptions } from './library.ts'
import { allowsWithdrawal } from './scopes.ts'
import { applyReply, firstName, type TokenReply, tokenReply } from './tokens.ts'
import type { Environment, Tokens } from './types.ts'

/** What was asked of whom. */
export const grantRequest = z.object({ client: issuerClient, scope: z.string(), withdrawScope: z.string() })

type GrantRequest = z.output<typeof grantRequest>

/** An ID token comes straight from the issuer, so a computer's wrong clock is no reason to doubt it. */
const CLOCK_TOLERANCE_SECONDS = 86_400

/** After these, the same refresh token can never work. */
const GRANT_IS_OVER = ['invalid_grant', 'invalid_client', 'unauthorized_client', 'unsupported_grant_type']

function requestTokens(
  { server, clientId }: IssuerClient,
  grantType: string,
  parameters: Record<string, string>,
  environment: Environment,
): Promise<Response> {
  const options = requestOptions(environment, server.issuer)
  const client = { client_id: clientId }
  return oauth.genericTokenEndpointRequest(server, client, oauth.None(), grantType, parameters, options)
}

function readTokens({ server }: IssuerClient, body: unknown): TokenReply {
  const parsed = tokenReply.safeParse(body)
  if (!parsed.success) throw unreadable(hostOf(server.issuer))
  return parsed.data
}

/** Trades an authorization code or a device code for the grant's first tokens. */
export async function redeem(
  { client, scope, withdrawScope }: GrantRequest,
  grantType: string,
  parameters: Record<string, string>,
  environment: Environment,
): Promise<Tokens> {
  const askedAt = environment.now()
  const response = await requestTokens(client, grantType, parameters, environment)
  const audience = { client_id: client.clientId, [oauth.clockTolerance]: CLOCK_TOLERANCE_SECONDS }
  const result = await oauth
    .processGenericTokenEndpointResponse(client.server, audience, response)
    .catch((cause: unknown) => {
      throw unreadable(hostOf(client.server.issuer), cause)
    })
  const reply = readTokens(client, result)
  const claims = oauth.getValidatedIdTokenClaims(result)
  const known = {
    // A reply with no scope grants what was asked: RFC 6749 §5.1.
    canWithdraw: allowsWithdrawal(reply.scope ?? scope, withdrawScope),
    userId: id.safeParse(claims?.sub).data,
    username: firstName(claims?.preferred_username, claims?.email, claims?.name),
    client,
  }
  return applyReply(known, reply, askedAt)
}

export async function refreshGrant(
  method: IssuerMethod,
  tokens: Tokens,
  environment: Environment,
): Promise<Tokens> {
  const host = hostOf(method.issuer)
  const client = issuerClient.safeParse(tokens.client).data
  if (!tokens.refreshToken || !client) throw signedOut(host)
  const askedAt = environment.now()
  const parameters = { refresh_token: tokens.refreshToken }
  const response = await requestTokens(client, 'refresh_token', parameters, environment).catch(
    (error: unknown) => {
      throw isRefusedFor(error, ...GRANT_IS_OVER) ? signedOut(host) : error
    },
  )
  // A new ID token is ignored: we have no use for it, and a fault in it would cost us the rotated token.
  const reply = readTokens(client, await response.json())
  const canWithdraw =
    typeof reply.scope === 'string'
      ? allowsWithdrawal(reply.scope, method.scopes.withdraw)
      : tokens.canWithdraw
  return applyReply({ ...tokens, canWithdraw }, reply, askedAt)
}

/** RFC 7009. Both tokens are sent, since revoking one need not end the other. */
export async function revokeGrant(tokens: Tokens, environment: Environment): Promise<void> {
  const client = issuerClient.safeParse(tokens.client).data
  if (!client?.server.revocation_endpoint) return
  const { server, clientId } = client
  const revoke = async (token: string | undefined, hint: string): Promise<void> => {
    if (!token) return
    const options = {
      ...requestOptions(environment, server.issuer),
      additionalParameters: { token_type_hint: hint },
    }
    await oauth.revocationRequest(server, { client_id: clientId }, oauth.None(), token, options)
  }
  const outcomes = await Promise.allSettled([
    revoke(tokens.refreshToken, 'refresh_token'),
    revoke(tokens.token, 'access_token'),
  ])
  for (const outcome of outcomes) {
    if (outcome.status === 'rejected' && !isRefusedFor(outcome.reason, 'unsupported_token_type')) {
      throw outcome.reason
    }
  }
}
