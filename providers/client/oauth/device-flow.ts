// The device flow of RFC 8628.
import * as oauth from 'oauth4webapi'
import * as z from 'zod/mini'
import { GangwayError, hasCode } from '../../../src/core/errors.ts'
import { displayText } from '../../../src/core/text.ts'
import { hostOf } from '../../../src/core/url.ts'
import type { Answer, Step } from '../../connector.ts'
import { count, text } from '../../protocol/fields.ts'
import { safeAddress } from './addresses.ts'
import { isRefusedFor, Refusal, unreadable } from './failures.ts'
import { grantRequest, redeem } from './grant.ts'
import { discoverIssuer, type Issuer } from './issuer.ts'
import { requestOptions } from './library.ts'
import { readResume } from './resume.ts'
import { scopesToAsk } from './scopes.ts'
import type { Environment, MethodOf, SignInChoices, Tokens } from './types.ts'

const GRANT_TYPE = 'urn:ietf:params:oauth:grant-type:device_code'
const DEFAULT_POLL_SECONDS = 5
const SLOW_DOWN_SECONDS = 5
const MAX_USER_CODE_LENGTH = 64

const deviceReply = z.object({
  device_code: text(8192),
  user_code: text(MAX_USER_CODE_LENGTH),
  verification_uri: z.string(),
  verification_uri_complete: z.optional(z.string()),
  expires_in: count,
  interval: z.optional(count),
})

const attempt = z.extend(grantRequest, {
  deviceCode: z.string(),
  userCode: z.string(),
  url: z.string(),
  pollSeconds: z.number(),
  polledAt: z.number(),
  deadline: z.number(),
})

function askToApprove(resume: z.output<typeof attempt>): Step<Tokens> {
  const { url, userCode, pollSeconds } = resume
  const message = `Open the page at ${hostOf(url)}, enter or check this code there, and allow the sign-in.`
  return {
    done: false,
    challenge: { prompt: { type: 'approval', message, url, userCode, pollSeconds }, resume },
  }
}

async function requestDeviceCode({ client, startUrl }: Issuer, scope: string, environment: Environment) {
  const response = await oauth.deviceAuthorizationRequest(
    { ...client.server, device_authorization_endpoint: startUrl },
    { client_id: client.clientId },
    oauth.None(),
    { scope },
    requestOptions(environment, client.server.issuer),
  )
  const parsed = deviceReply.safeParse(await response.json())
  if (!parsed.success) throw unreadable(hostOf(startUrl))
  return { scope, reply: parsed.data }
}

export async function startDeviceFlow(
  method: MethodOf<'device'>,
  choices: SignInChoices,
  environment: Environment,
): Promise<Step<Tokens>> {
  const issuer = await discoverIssuer(method, environment)
  const wanted = scopesToAsk(method, choices, issuer.offersOfflineAccess)
  const { scope, reply } = await requestDeviceCode(issuer, wanted.scope, environment).catch(
    (error: unknown) => {
      if (!wanted.fallbackScope || !isRefusedFor(error, 'invalid_scope')) throw error
      return requestDeviceCode(issuer, wanted.fallbackScope, environment)
    },
  )
  const now = environment.now()
  return askToApprove({
    client: issuer.client,
    scope,
    withdrawScope: method.scopes.withdraw,
    deviceCode: reply.device_code,
    userCode: displayText(reply.user_code, MAX_USER_CODE_LENGTH),
    url: safeAddress(reply.verification_uri_complete ?? reply.verification_uri, method.issuer),
    pollSeconds: reply.interval || DEFAULT_POLL_SECONDS,
    polledAt: now,
    deadline: now + reply.expires_in * 1000,
  })
}

export async function pollDeviceFlow(environment: Environment, answer: Answer): Promise<Step<Tokens>> {
  const waiting = readResume(answer, attempt)
  const { client, deviceCode, pollSeconds, polledAt, deadline } = waiting
  const now = environment.now()
  if (now >= deadline) throw new Refusal(hostOf(client.server.issuer), 'expired_token')
  // The distance either way, so that a clock that was set back does not stop the polling.
  if (Math.abs(now - polledAt) < pollSeconds * 1000) return askToApprove(waiting)
  try {
    return { done: true, value: await redeem(waiting, GRANT_TYPE, { device_code: deviceCode }, environment) }
  } catch (error) {
    if (isRefusedFor(error, 'authorization_pending')) return askToApprove({ ...waiting, polledAt: now })
    if (isRefusedFor(error, 'slow_down')) {
      return askToApprove({ ...waiting, polledAt: now, pollSeconds: pollSeconds + SLOW_DOWN_SECONDS })
    }
    if (!hasCode(error, 'unreachable')) throw error
    // §3.5 wants slower polling after a timeout, and an error has no `resume` to carry that.
    throw new GangwayError('unreachable', error.message, { cause: error, retryAfterMs: pollSeconds * 2000 })
  }
}
