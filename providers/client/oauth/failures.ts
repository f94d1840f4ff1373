import { GangwayError } from '../../../src/core/errors.ts'
import { displayText } from '../../../src/core/text.ts'

const MAX_QUOTE_LENGTH = 200

/** The server's own words, to follow a sentence of ours. */
export function quoted(said: unknown): string {
  const text = typeof said === 'string' ? displayText(said, MAX_QUOTE_LENGTH) : ''
  return text && ` It says: “${text}”`
}

export function unreadable(host: string, cause?: unknown): GangwayError {
  const message = `${host} sent a sign-in reply that Gangway cannot use. Try again, and tell the provider if it goes on.`
  return new GangwayError('bad_reply', message, { cause })
}

export const signedOut = (host: string): GangwayError =>
  new GangwayError('signed_out', `Your sign-in at ${host} has ended. Sign in again.`)

export function wrongIssuer(host: string): GangwayError {
  const message = `The reply does not name ${host} as its issuer, so Gangway did not use it. Start again.`
  return new GangwayError('refused', message)
}

const busy = (host: string): string => `${host} cannot sign you in just now. Try again later.`

const misconfigured = (host: string, what: string): string =>
  `${host} ${what}. Tell the provider, or use another way to sign in.`

/** The codes of RFC 6749 §4.1.2.1 and §5.2, and RFC 8628 §3.5. */
function explain(host: string, reason: string): string {
  switch (reason) {
    case 'access_denied':
      return `The sign-in was denied at ${host}. To connect, start again and allow it.`
    case 'expired_token':
      return `The sign-in at ${host} expired before it was approved. Start again.`
    case 'invalid_grant':
      return `${host} did not accept the sign-in code, which may have expired or been used. Start again.`
    case 'invalid_client':
      return misconfigured(host, 'does not know this wallet’s client id')
    case 'invalid_scope':
      return misconfigured(host, 'does not offer the permissions that Gangway asked for')
    case 'unauthorized_client':
    case 'unsupported_grant_type':
    case 'unsupported_response_type':
      return misconfigured(host, 'does not let Gangway sign in this way')
    case 'server_error':
    case 'temporarily_unavailable':
      return busy(host)
    default:
      return `${host} refused the sign-in (${displayText(reason, 60)}). Start again, and tell the provider if it goes on.`
  }
}

/** A server's no, with its OAuth error code. */
export class Refusal extends GangwayError {
  readonly reason: string

  constructor(host: string, reason: string, description?: unknown) {
    super('refused', `${explain(host, reason)}${quoted(description)}`)
    this.reason = reason
  }
}

export const isRefusedFor = (error: unknown, ...reasons: readonly string[]): boolean =>
  error instanceof Refusal && reasons.includes(error.reason)
