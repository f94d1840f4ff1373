// The authorization code flow of RFC 6749, with PKCE (RFC 7636) and the issuer check of RFC 9207.
import * as oauth from 'oauth4webapi'
import * as z from 'zod/mini'
import { hostOf } from '../../../src/core/url.ts'
import type { Answer, Step } from '../../connector.ts'
import { withQuery } from './addresses.ts'
import { wrongIssuer } from './failures.ts'
import { grantRequest, redeem } from './grant.ts'
import { discoverIssuer, type IssuerClient } from './issuer.ts'
import { askToVisit, codeIn, returnedQuery } from './redirect.ts'
import { readResume } from './resume.ts'
import { OFFLINE_ACCESS, scopesToAsk, splitScope } from './scopes.ts'
import type { Environment, MethodOf, SignInChoices, Tokens } from './types.ts'

const attempt = z.extend(grantRequest, {
  startUrl: z.string(),
  fallbackScope: z.optional(z.string()),
  state: z.string(),
  verifier: z.string(),
})

type Plan = Omit<z.output<typeof attempt>, 'state' | 'verifier'>

export async function startCodeFlow(
  method: MethodOf<'oauth2'>,
  choices: SignInChoices,
  environment: Environment,
): Promise<Step<Tokens>> {
  const { client, startUrl, offersOfflineAccess } = await discoverIssuer(method, environment)
  const scopes = scopesToAsk(method, choices, offersOfflineAccess)
  return askForCode({ client, startUrl, ...scopes, withdrawScope: method.scopes.withdraw }, environment)
}

async function askForCode(plan: Plan, environment: Environment): Promise<Step<Tokens>> {
  const state = oauth.generateRandomState()
  const verifier = oauth.generateRandomCodeVerifier()
  const url = withQuery(plan.startUrl, {
    response_type: 'code',
    client_id: plan.client.clientId,
    redirect_uri: environment.redirectUri,
    scope: plan.scope,
    state,
    code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
    // Without it an OpenID server drops `offline_access`, and gives no refresh token.
    ...(splitScope(plan.scope).includes(OFFLINE_ACCESS) ? { prompt: 'consent' } : {}),
  })
  return askToVisit({ url }, { ...plan, state, verifier })
}

export async function finishCodeFlow(environment: Environment, answer: Answer): Promise<Step<Tokens>> {
  const { state, verifier, fallbackScope, ...plan } = readResume(answer, attempt)
  const query = returnedQuery(answer.response, environment.redirectUri, state)
  checkIssuer(query, plan.client)
  if (fallbackScope && query.get('error') === 'invalid_scope') {
    return askForCode({ ...plan, scope: fallbackScope }, environment)
  }
  const code = codeIn(query, hostOf(plan.client.server.issuer))
  const parameters = { code, code_verifier: verifier, redirect_uri: environment.redirectUri }
  return { done: true, value: await redeem(plan, 'authorization_code', parameters, environment) }
}

/** Providers may share one redirect address, and one's code must not go to another. */
function checkIssuer(query: URLSearchParams, { server }: IssuerClient): void {
  const named = query.getAll('iss')
  if (named.length === 0 && !server.authorization_response_iss_parameter_supported) return
  if (named.length === 1 && named[0] === server.issuer) return
  throw wrongIssuer(hostOf(server.issuer))
}
