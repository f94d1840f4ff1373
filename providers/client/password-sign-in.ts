import { GangwayError, hasCode } from '../../src/core/errors.ts'
import type { Answer, SignedIn, Step } from '../connector.ts'
import { loginReply, PATHS } from '../protocol/basic.ts'
import type { Api } from './api.ts'
import { toStep } from './challenges.ts'
import { complaint, isChallenge, type Reply } from './replies.ts'
import type { Call } from './requests.ts'

/** What the first request found out about the server. */
type Dialect = { readonly usesBasic: boolean; readonly takesStreams: boolean }

const lacksRoute = (reply: Reply): boolean => [404, 405].includes(reply.status) && !isChallenge(reply)

function basicAuthorization(username: string, password: string): Record<string, string> {
  if (username.includes(':')) {
    throw new GangwayError('invalid_input', 'This provider cannot take a username with a colon in it.')
  }
  return {
    authorization: `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(`${username}:${password}`)))}`,
  }
}

export async function signInWithPassword(
  api: Api,
  { username = '', password = '' }: Readonly<Record<string, string>>,
  answer?: Answer,
): Promise<Step<SignedIn>> {
  if (username === '' || password === '')
    throw new GangwayError('invalid_input', 'Enter your username and password.')
  const post: Call = {
    method: 'POST',
    path: PATHS.login,
    fields: { username, password },
    secrets: [password],
    answer,
  }
  const headers = () => basicAuthorization(username, password)
  const known = {
    usesBasic: answer?.resume.usesBasic === true,
    takesStreams: answer?.resume.takesStreams === true,
  }
  const [reply, dialect] = answer
    ? [await api.send({ ...post, headers: known.usesBasic ? headers() : undefined }), known]
    : await firstRequest(api, post, headers)
  if (reply.status === 401 && !answer && !isChallenge(reply)) {
    const said = complaint(reply)
    const detail = said ? ` It says: “${said}”` : ''
    throw new GangwayError('refused', `${reply.host} did not accept that username and password.${detail}`)
  }
  const step = toStep(reply, api.challengeIn(reply, answer), loginReply, ({ token, userId }) => ({
    userId,
    username,
    canWithdraw: true,
    credentials: { token, userId, takesStreams: dialect.takesStreams },
  }))
  if (step.done) return step
  return { done: false, challenge: { ...step.challenge, resume: { ...step.challenge.resume, ...dialect } } }
}

/** The proposal says GET and its author's code sends POST, so both are tried. The password is never in a URL. */
async function firstRequest(
  api: Api,
  post: Call,
  headers: () => Record<string, string>,
): Promise<[Reply, Dialect]> {
  const streamedReply = await tryStreamed(api, post)
  const reply = streamedReply ?? (await api.send(post))
  if (!lacksRoute(reply)) return [reply, { usesBasic: false, takesStreams: streamedReply !== undefined }]
  const byGet = await api.send({
    method: 'GET',
    path: PATHS.login,
    headers: headers(),
    secrets: post.secrets,
  })
  if (lacksRoute(byGet))
    throw new GangwayError('refused', `${byGet.host} has no provider sign-in at this address.`)
  return [byGet, { usesBasic: true, takesStreams: false }]
}

/**
 * On HTTP/2 only a streamed body keeps the browser from sending a transfer twice, and not every server takes
 * one. A login is safe to repeat, so it finds out. On HTTP/1.1 the browser fails before it sends anything.
 */
async function tryStreamed(api: Api, post: Call): Promise<Reply | undefined> {
  if (api.isFull || !api.profile.apiUrl.startsWith('https:')) return undefined
  try {
    const reply = await api.send({ ...post, streamed: true })
    return isChallenge(reply) || reply.body?.token ? reply : undefined
  } catch (error) {
    if (hasCode(error, 'unreachable')) return undefined
    throw error
  }
}
