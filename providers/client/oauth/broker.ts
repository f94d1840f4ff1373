// The TaxMaxi flows, in which a broker signs the user in at another provider and gives a session of its own.
import * as z from 'zod/mini'
import { GangwayError } from '../../../src/core/errors.ts'
import { displayText } from '../../../src/core/text.ts'
import { hostOf, parseBaseUrl } from '../../../src/core/url.ts'
import type { Answer, Step } from '../../connector.ts'
import { id, omissible, text, time, token, wellFormed } from '../../protocol/fields.ts'
import { safeAddress, withQuery } from './addresses.ts'
import { quoted, Refusal, unreadable } from './failures.ts'
import { askToVisit, codeIn, returnedQuery } from './redirect.ts'
import { readResume } from './resume.ts'
import { explanationIn, type Reply, readBody, send } from './send.ts'
import { firstName, withoutGaps } from './tokens.ts'
import type { Environment, MethodOf, Tokens } from './types.ts'

type Method = MethodOf<'broker'>

/** The broker asks for a poll every 2 to 3 seconds. */
const POLL_SECONDS = 3
const MIN_POLL_GAP_MS = 2000
/** The broker says when a sign-in expires. This bounds one that never says so. */
const MAX_WAIT_MS = 3_600_000
/** A broker has no scopes: its session can do all that the account can. */
const SESSION_POWERS = { canWithdraw: true }

const authorizeReply = z.object({ redirectUrl: z.string(), state: text(2048).check(wellFormed) })

const sessionReply = z.object({
  token,
  user: omissible(z.object({ id, email: z.optional(z.unknown()), displayName: z.optional(z.unknown()) })),
  // The code is spent by now, so an unreadable time must not cost the session.
  expiresAt: z.catch(omissible(time), undefined),
})

const pollReply = z.object({
  id: z.string(),
  provider: z.string(),
  status: z.enum(['pending', 'completed', 'failed', 'expired']),
  sessionToken: omissible(token),
  userId: omissible(id),
})

const redirectAttempt = z.object({ state: z.string() })

const pollingAttempt = z.extend(redirectAttempt, {
  url: z.string(),
  polledAt: z.number(),
  deadline: z.number(),
})

const endpoint = (method: Method, name: string, parameter: string): string =>
  `${parseBaseUrl(method.url)}/auth/${name}/${encodeURIComponent(parameter)}`

const providerName = (method: Method): string => `“${displayText(method.provider, 40)}”`

const notEnabled = (method: Method): string =>
  `has not enabled sign-in with ${providerName(method)}. Use another way to sign in.`

/** The broker's errors have documented statuses but no documented body, so `refusals` goes by status. */
async function get(environment: Environment, url: string, refusals: Record<number, string>): Promise<Reply> {
  const reply = await send(environment, { url })
  const refusal = reply.isWebPage ? undefined : refusals[reply.status]
  if (refusal) throw new GangwayError('refused', `${reply.host} ${refusal}${quoted(explanationIn(reply))}`)
  return reply
}

function askToApprove(resume: z.output<typeof pollingAttempt>): Step<Tokens> {
  const { url } = resume
  const message = `Open the page at ${hostOf(url)}, and allow the sign-in there.`
  return {
    done: false,
    challenge: { prompt: { type: 'approval', message, url, pollSeconds: POLL_SECONDS }, resume },
  }
}

export async function startBrokerSignIn(method: Method, environment: Environment): Promise<Step<Tokens>> {
  const reply = await get(environment, endpoint(method, 'authorize', method.provider), {
    404: notEnabled(method),
  })
  const { redirectUrl, state } = readBody(reply, authorizeReply)
  const url = safeAddress(redirectUrl, method.url)
  if (method.flow === 'redirect') {
    return askToVisit({ url, captureUrl: endpoint(method, 'callback', method.provider) }, { state })
  }
  const now = environment.now()
  return askToApprove({ state, url, polledAt: now, deadline: now + MAX_WAIT_MS })
}

export async function finishBrokerRedirect(
  method: Method,
  environment: Environment,
  answer: Answer,
): Promise<Step<Tokens>> {
  const { state } = readResume(answer, redirectAttempt)
  const code = codeIn(returnedQuery(answer.response, environment.redirectUri, state), hostOf(method.url))
  const reply = await get(
    environment,
    withQuery(endpoint(method, 'callback', method.provider), { code, state }),
    {
      400: 'does not recognise this sign-in, which may have expired. Start again.',
      401: `could not sign you in, as ${providerName(method)} rejected the code. Start again.`,
      404: notEnabled(method),
    },
  )
  const { token, user, expiresAt } = readBody(reply, sessionReply)
  const value = withoutGaps({
    ...SESSION_POWERS,
    token,
    expiresAt: expiresAt === undefined ? undefined : Date.parse(expiresAt),
    userId: user?.id,
    username: firstName(user?.email, user?.displayName),
  })
  return { done: true, value }
}

export async function pollBroker(
  method: Method,
  environment: Environment,
  answer: Answer,
): Promise<Step<Tokens>> {
  const waiting = readResume(answer, pollingAttempt)
  const now = environment.now()
  // The distance either way, so that a clock that was set back does not stop the polling.
  if (Math.abs(now - waiting.polledAt) < MIN_POLL_GAP_MS) return askToApprove(waiting)
  const reply = await get(environment, endpoint(method, 'oauth', waiting.state), {
    401: `could not sign you in, as ${providerName(method)} returned an error. Start again.`,
    404: 'no longer knows this sign-in. Start again.',
  }).catch((error: unknown) => {
    // A broker that keeps failing must not be polled for ever.
    throw now < waiting.deadline ? error : new Refusal(hostOf(method.url), 'expired_token')
  })
  const { host } = reply
  const { id, provider, status, sessionToken, userId } = readBody(reply, pollReply)
  if (id !== waiting.state || provider !== method.provider) {
    const message = `${host} answered about another sign-in, so Gangway did not use the reply. Start again.`
    throw new GangwayError('refused', message)
  }
  if (status === 'completed') {
    if (!sessionToken) throw unreadable(host)
    // This reply's `expiresAt` is the end of the sign-in window, not of the token.
    return { done: true, value: withoutGaps({ ...SESSION_POWERS, token: sessionToken, userId }) }
  }
  const said = explanationIn(reply)
  if (status === 'failed') {
    throw new GangwayError(
      'refused',
      `The sign-in at ${host} was denied or failed. Start again.${quoted(said)}`,
    )
  }
  if (status === 'expired' || now >= waiting.deadline) throw new Refusal(host, 'expired_token', said)
  return askToApprove({ ...waiting, polledAt: now })
}
