import { GangwayError } from '../../src/core/errors.ts'
import type { Http } from '../../src/net/http.ts'
import type { Answer, SignedIn, Step } from '../connector.ts'
import { loginReply, PATHS } from '../protocol/basic.ts'
import { complaint, isChallenge, type Reply, toStep } from './replies.ts'
import { send } from './requests.ts'

const lacksRoute = (reply: Reply): boolean => [404, 405].includes(reply.status) && !isChallenge(reply)

function basicAuthorization(username: string, password: string): string {
  if (username.includes(':')) {
    throw new GangwayError('invalid_input', 'This provider cannot take a username with a colon in it.')
  }
  return `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(`${username}:${password}`)))}`
}

/** The proposal says GET and its author's code sends POST, so both are tried. The password is never in a URL. */
export async function signInWithPassword(
  http: Http,
  baseUrl: string,
  { username = '', password = '' }: Readonly<Record<string, string>>,
  answer?: Answer,
): Promise<Step<SignedIn>> {
  let usesBasic = answer?.resume.usesBasic === true
  const authorization = (): string | undefined =>
    usesBasic ? basicAuthorization(username, password) : undefined
  const path = PATHS.login
  const fields = { username, password }
  let reply = await send(http, baseUrl, {
    method: 'POST',
    path,
    fields,
    authorization: authorization(),
    answer,
  })
  if (!answer && lacksRoute(reply)) {
    usesBasic = true
    reply = await send(http, baseUrl, { method: 'GET', path, fields: {}, authorization: authorization() })
    if (lacksRoute(reply)) {
      throw new GangwayError('refused', `${reply.host} has no provider sign-in at this address.`)
    }
  }
  if (reply.status === 401 && !answer && !isChallenge(reply)) {
    const said = complaint(reply)
    const detail = said ? ` It says: “${said}”` : ''
    throw new GangwayError('refused', `${reply.host} did not accept that username and password.${detail}`)
  }
  const step = toStep(reply, answer, loginReply, ({ token, userId }) => ({
    userId,
    credentials: { token, userId },
  }))
  if (step.done) return step
  return { done: false, challenge: { ...step.challenge, resume: { ...step.challenge.resume, usesBasic } } }
}
