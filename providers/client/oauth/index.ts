// The sign-in methods that end in a token. The worker can stop between two calls, so nothing here keeps state
// or waits: a challenge's `resume` holds all that the next call needs. It holds secrets, so never write it to disk.
import { hostOf } from '../../../src/core/url.ts'
import type { Answer, Step } from '../../connector.ts'
import { finishBrokerRedirect, pollBroker, startBrokerSignIn } from './broker.ts'
import { finishCodeFlow, startCodeFlow } from './code-flow.ts'
import { pollDeviceFlow, startDeviceFlow } from './device-flow.ts'
import { signedOut } from './failures.ts'
import { refreshGrant, revokeGrant } from './grant.ts'
import type { Environment, SignInChoices, TokenMethod, Tokens } from './types.ts'
import { finishVentureSignIn, refreshVentureTokens, startVentureSignIn } from './venture.ts'

export type { Environment, SignInChoices, TokenMethod, Tokens }

/** `refused` ends the attempt. After `unreachable`, `bad_reply` or `rate_limited`, the call can be repeated. */
export async function signInForTokens(
  method: TokenMethod,
  choices: SignInChoices,
  environment: Environment,
  answer?: Answer,
): Promise<Step<Tokens>> {
  switch (method.type) {
    case 'oauth2':
      return answer ? finishCodeFlow(environment, answer) : startCodeFlow(method, choices, environment)
    case 'device':
      return answer ? pollDeviceFlow(environment, answer) : startDeviceFlow(method, choices, environment)
    case 'venture':
      return answer
        ? finishVentureSignIn(method, choices, environment, answer)
        : startVentureSignIn(method, choices, environment)
    case 'broker':
      if (!answer) return startBrokerSignIn(method, environment)
      return method.flow === 'redirect'
        ? finishBrokerRedirect(method, environment, answer)
        : pollBroker(method, environment, answer)
  }
}

/**
 * Throws `signed_out` only when a new sign-in is the one way on. Run one at a time and store the result: a
 * server that rotates refresh tokens ends the grant when it sees an old one again.
 */
export async function refreshTokens(
  method: TokenMethod,
  tokens: Tokens,
  environment: Environment,
): Promise<Tokens> {
  switch (method.type) {
    case 'oauth2':
    case 'device':
      return refreshGrant(method, tokens, environment)
    case 'venture':
      return refreshVentureTokens(method, tokens, environment)
    case 'broker':
      throw signedOut(hostOf(method.url))
  }
}

/** Does nothing where the server has no way to revoke. Throws when it has one and that failed. */
export async function revokeTokens(
  method: TokenMethod,
  tokens: Tokens,
  environment: Environment,
): Promise<void> {
  if (method.type === 'oauth2' || method.type === 'device') await revokeGrant(tokens, environment)
}
