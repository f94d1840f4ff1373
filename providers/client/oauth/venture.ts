// The VENTURE.co dialect of the code flow: a client secret, `grant_type` in the query, and a JSON body.
import { generateRandomState } from 'oauth4webapi'
import * as z from 'zod/mini'
import { GangwayError, hasCode } from '../../../src/core/errors.ts'
import { hostOf } from '../../../src/core/url.ts'
import type { Answer, Step } from '../../connector.ts'
import { safeAddress, withQuery } from './addresses.ts'
import { quoted, Refusal, signedOut, wrongIssuer } from './failures.ts'
import { askToVisit, codeIn, returnedQuery } from './redirect.ts'
import { readResume } from './resume.ts'
import { allowsWithdrawal } from './scopes.ts'
import { explanationIn, type Reply, readBody, send } from './send.ts'
import { applyReply, tokenReply } from './tokens.ts'
import type { Environment, MethodOf, SignInChoices, Tokens } from './types.ts'

type Method = MethodOf<'venture'>

const READ_SCOPE = 'basic'
const WITHDRAW_SCOPE = 'full'
const MAX_CREDENTIAL_LENGTH = 1024

const attempt = z.object({ state: z.string() })

const ventureClient = z.object({ tokenUrl: z.string(), clientId: z.string(), clientSecret: z.string() })

type Client = z.output<typeof ventureClient>

function clientFor(method: Method, choices: SignInChoices): Client {
  const required = (typed: string | undefined, name: string): string => {
    const value = typed?.trim()
    if (value && value.length <= MAX_CREDENTIAL_LENGTH) return value
    const message = value
      ? `A ${name} has at most ${MAX_CREDENTIAL_LENGTH} characters.`
      : `Enter the ${name} that ${hostOf(method.authorizationUrl)} gave you.`
    throw new GangwayError('invalid_input', message)
  }
  return {
    clientId: required(choices.clientId, 'client id'),
    clientSecret: required(choices.clientSecret, 'client secret'),
    tokenUrl: safeAddress(method.tokenUrl, method.authorizationUrl),
  }
}

export function startVentureSignIn(
  method: Method,
  choices: SignInChoices,
  environment: Environment,
): Step<Tokens> {
  const state = generateRandomState()
  const url = withQuery(safeAddress(method.authorizationUrl, method.tokenUrl), {
    client_id: clientFor(method, choices).clientId,
    state,
    redirect_uri: environment.redirectUri,
    scope: choices.canWithdraw ? WITHDRAW_SCOPE : READ_SCOPE,
  })
  return askToVisit({ url }, { state })
}

export async function finishVentureSignIn(
  method: Method,
  choices: SignInChoices,
  environment: Environment,
  answer: Answer,
): Promise<Step<Tokens>> {
  const client = clientFor(method, choices)
  const { state } = readResume(answer, attempt)
  const query = returnedQuery(answer.response, environment.redirectUri, state)
  checkIssuer(query, method)
  const fields = { code: codeIn(query, hostOf(method.authorizationUrl)), state }
  const known = { canWithdraw: choices.canWithdraw, client }
  return { done: true, value: await requestTokens(client, 'authorization_code', fields, known, environment) }
}

/** The dialect names no issuer, so a reply that names a stranger holds a code meant for another provider. */
function checkIssuer(query: URLSearchParams, { authorizationUrl, tokenUrl }: Method): void {
  const hosts = [hostOf(authorizationUrl), hostOf(tokenUrl)]
  if (query.getAll('iss').every((named) => URL.canParse(named) && hosts.includes(hostOf(named)))) return
  throw wrongIssuer(hostOf(authorizationUrl))
}

/** The dialect gives a refresh token but describes no call for it, so this follows the call for a code. */
export async function refreshVentureTokens(
  method: Method,
  tokens: Tokens,
  environment: Environment,
): Promise<Tokens> {
  const host = hostOf(method.authorizationUrl)
  const client = ventureClient.safeParse(tokens.client).data
  if (!tokens.refreshToken || !client) throw signedOut(host)
  const fields = { refresh_token: tokens.refreshToken }
  return requestTokens(client, 'refresh_token', fields, tokens, environment).catch((error: unknown) => {
    throw hasCode(error, 'refused') ? signedOut(host) : error
  })
}

async function requestTokens(
  client: Client,
  grantType: string,
  fields: Readonly<Record<string, string>>,
  known: Omit<Tokens, 'token'>,
  environment: Environment,
): Promise<Tokens> {
  const askedAt = environment.now()
  const request = {
    method: 'POST',
    url: withQuery(client.tokenUrl, { grant_type: grantType }),
    body: JSON.stringify({ client_id: client.clientId, client_secret: client.clientSecret, ...fields }),
  } as const
  const reply = await send(environment, request, [client.clientSecret, ...Object.values(fields)])
  if (reply.body?.error || (reply.status >= 400 && !reply.isWebPage)) throw refusal(reply)
  const granted = readBody(reply, tokenReply)
  const canWithdraw = granted.scope ? allowsWithdrawal(granted.scope, WITHDRAW_SCOPE) : known.canWithdraw
  return applyReply({ ...known, canWithdraw }, granted, askedAt)
}

function refusal(reply: Reply): GangwayError {
  const { host, status, body } = reply
  const reason = typeof body?.error === 'string' ? body.error : undefined
  if (reason === 'invalid_client' || (!reason && status === 401)) {
    const message = `${host} did not accept the client id or secret. Check both, and start again.`
    return new GangwayError('refused', `${message}${quoted(explanationIn(reply))}`)
  }
  return new Refusal(host, reason ?? `HTTP ${status}`, explanationIn(reply))
}
