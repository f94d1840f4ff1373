import { GangwayError } from '../../src/core/errors.ts'
import type { Credentials, Environment, Session } from '../connector.ts'
import { type ChallengeReader, readBasicChallenge, readFullChallenge } from './challenges.ts'
import type { Profile } from './discovery.ts'
import { refreshTokens } from './oauth/index.ts'
import { isChallenge, type Reply } from './replies.ts'
import { type Call, send } from './requests.ts'
import { tokenSignInOf } from './token-sign-in.ts'

/** A token that ends sooner than this is renewed before it is used. */
const EXPIRY_MARGIN_MS = 30_000

export const schemeOf = ({ credentials }: Session): string => String(credentials.scheme ?? 'Bearer')

/** One provider's API: requests to it, with or without the user's token. */
export class Api {
  readonly isFull: boolean
  readonly challengeIn: ChallengeReader

  constructor(
    readonly profile: Profile,
    readonly environment: Environment,
  ) {
    this.isFull = profile.retentionHours !== undefined
    this.challengeIn = this.isFull ? (reply) => readFullChallenge(reply, profile.apiUrl) : readBasicChallenge
  }

  send(call: Call): Promise<Reply> {
    return send(this.environment.http, this.profile.apiUrl, call)
  }

  sendWith({ token }: Credentials, call: Call, scheme = 'Bearer'): Promise<Reply> {
    return this.send({ ...call, headers: { ...call.headers, authorization: `${scheme} ${token}` } })
  }

  /** Renews a token that has run out. It then repeats a read, or any call at the full level, where that is safe. */
  async sendAs(session: Session, call: Call, scheme = schemeOf(session)): Promise<Reply> {
    const { refreshToken, expiresAt = Infinity } = tokenSignInOf(session.credentials)?.tokens ?? {}
    if (!refreshToken) return this.sendWith(session.credentials, call, scheme)
    const isSafeToRepeat = this.isFull || call.method === 'GET'
    if (isSafeToRepeat && expiresAt - this.environment.now() < EXPIRY_MARGIN_MS) {
      return this.sendWith(await this.renew(session), call)
    }
    const reply = await this.sendWith(session.credentials, call)
    const isExpired = reply.status === 401 && !isChallenge(reply)
    return isExpired && isSafeToRepeat ? this.sendWith(await this.renew(session), call) : reply
  }

  /** A refresh token may be good only once, so a call that waited for another's refresh takes its result. */
  private renew(session: Session): Promise<Credentials> {
    const stale = session.credentials.token
    return session.renew(async (latest) => {
      const signIn = tokenSignInOf(latest)
      if (!signIn) throw new GangwayError('signed_out', 'Sign in again.')
      if (latest.token !== stale) return latest
      const tokens = await refreshTokens(signIn.method, signIn.tokens, this.environment)
      return { ...latest, token: tokens.token, tokens }
    })
  }
}
