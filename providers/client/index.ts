import { GangwayError } from '../../src/core/errors.ts'
import type { SignInOption } from '../../src/core/sign-in-option.ts'
import { hostOf } from '../../src/core/url.ts'
import type { Connector, Environment } from '../connector.ts'
import type { SignInMethod } from '../protocol/discovery.ts'
import { FULL_PATHS } from '../protocol/full.ts'
import { Api } from './api.ts'
import { basicCalls } from './basic-level.ts'
import { type Profile, urlsOfMethod } from './discovery.ts'
import { fullCalls } from './full-level.ts'
import { revokeTokens } from './oauth/index.ts'
import { signInWithPassword } from './password-sign-in.ts'
import { signInWithTokens, tokenSignInOf } from './token-sign-in.ts'

export { basicProfile, discover } from './discovery.ts'

function optionOf(method: SignInMethod, apiUrl: string): SignInOption {
  const isPolled = method.type === 'device' || (method.type === 'broker' && method.flow === 'polling')
  return {
    kind: method.type === 'password' ? 'password' : isPolled ? 'approval' : 'window',
    host: hostOf(urlsOfMethod(method).at(-1) ?? apiUrl),
    needsClient: method.type === 'venture',
    canLimit: method.type !== 'password' && method.type !== 'broker',
  }
}

/** The wallet's side of the provider API, at the level that the profile shows. */
export function createConnector(profile: Profile, environment: Environment): Connector {
  const api = new Api(profile, environment)
  const { retentionHours, signInMethods, features } = profile
  return {
    capabilities: {
      deduplicatesForMs: retentionHours && retentionHours * 3600_000,
      namesNetwork: api.isFull,
    },
    signInOptions: signInMethods.map((method) => optionOf(method, profile.apiUrl)),
    ...basicCalls(api),
    ...(api.isFull && fullCalls(api)),

    async signIn(request, answer) {
      const method = signInMethods[request.option]
      if (!method)
        throw new GangwayError('invalid_input', 'The provider no longer offers that way to sign in.')
      if (method.type === 'password') return signInWithPassword(api, request.fields, answer)
      return signInWithTokens(api, method, request, answer)
    },

    /** Each server is told even if the other is down. */
    async signOut({ credentials }, successor) {
      const signIn = tokenSignInOf(credentials)
      // An issuer may put both sign-ins under one grant, which would end with the old tokens (RFC 7009 §2.1).
      if (successor && (successor.token === credentials.token || (signIn && tokenSignInOf(successor)))) return
      await Promise.allSettled([
        features.includes('logout') && api.sendWith(credentials, { method: 'POST', path: FULL_PATHS.logout }),
        signIn && revokeTokens(signIn.method, signIn.tokens, environment),
      ])
    },
  }
}
