// A stand-in for VENTURE.co. Its document lists no errors and no refresh call: those here follow RFC 6749.
import { randomUUID } from 'node:crypto'
import type { MethodOf } from '../types.ts'
import { type Incoming, redirectTo, serve, type Verified } from './loopback.ts'
import { consentPage, html, page, readConsent } from './pages.ts'

interface VentureFaults {
  wrongState?: boolean
  /** Sent back in place of a code. */
  authorizationError?: string
  /** The answer to every request for tokens. */
  tokenError?: string
  /** Behaves as a server with no refresh call. */
  noRefresh?: boolean
  /** Answers everything with HTTP 503. */
  down?: boolean
}

const AUTHORIZE_PATH = '/auth/login/oauth/authorize'
const TOKEN_PATH = '/v2/core/oauth/token'
const clientId = 'client1234'
const clientSecret = 'client1234secret'

const failure = (error: string): Response =>
  Response.json({ error }, { status: error === 'invalid_client' ? 401 : 400 })

function take<Value>(map: Map<string, Value>, key: string): Value | undefined {
  const value = map.get(key)
  map.delete(key)
  return value
}

export async function startVenture() {
  const faults: VentureFaults = {}
  const codes = new Map<string, { grant: Verified; state: string }>()
  const accessTokens = new Map<string, Verified>()
  const refreshTokens = new Map<string, Verified>()

  function authorize({ method, url, body }: Incoming): Response {
    const { client_id, redirect_uri, state, scope } = Object.fromEntries(url.searchParams)
    if (client_id !== clientId) return html(page('Unknown client'), 400)
    if (!redirect_uri || !state || (scope !== 'basic' && scope !== 'full'))
      return html(page('Bad request'), 400)
    if (method === 'GET') return html(consentPage(scope))
    const back = (query: Record<string, string>): Response =>
      redirectTo(redirect_uri, { ...query, state: faults.wrongState ? 'wrong-state' : state })
    const subject = readConsent(body)
    if (!subject || faults.authorizationError)
      return back({ error: faults.authorizationError ?? 'access_denied' })
    const code = randomUUID()
    codes.set(code, { grant: { subject, canWithdraw: scope === 'full' }, state })
    return back({ code })
  }

  function issue(grant: Verified | undefined): Response {
    if (!grant) return failure('invalid_grant')
    const reply = { token_type: 'bearer', access_token: randomUUID(), refresh_token: randomUUID() }
    accessTokens.set(reply.access_token, grant)
    refreshTokens.set(reply.refresh_token, grant)
    return Response.json(reply)
  }

  function exchange({ url, contentType, body }: Incoming): Response {
    if (faults.tokenError) return failure(faults.tokenError)
    if (!contentType.startsWith('application/json')) return failure('invalid_request')
    const fields = JSON.parse(body)
    if (fields.client_id !== clientId || fields.client_secret !== clientSecret)
      return failure('invalid_client')
    const grantType = url.searchParams.get('grant_type')
    if (grantType === 'refresh_token' && !faults.noRefresh)
      return issue(take(refreshTokens, fields.refresh_token))
    if (grantType !== 'authorization_code') return failure('unsupported_grant_type')
    const issued = take(codes, fields.code)
    return issue(issued?.state === fields.state ? issued?.grant : undefined)
  }

  const { url, requests, stop } = await serve((request) => {
    if (faults.down) return html(page('Down for maintenance'), 503)
    if (request.url.pathname === AUTHORIZE_PATH) return authorize(request)
    if (request.url.pathname === TOKEN_PATH && request.method === 'POST') return exchange(request)
    return html(page('Not found'), 404)
  })

  const method: MethodOf<'venture'> = {
    type: 'venture',
    authorizationUrl: `${url}${AUTHORIZE_PATH}`,
    tokenUrl: `${url}${TOKEN_PATH}`,
  }
  return {
    url,
    method,
    clientId,
    clientSecret,
    faults,
    requests,
    verifyToken: async (token: string): Promise<Verified | undefined> => accessTokens.get(token),
    expireAccessTokens: (): void => accessTokens.clear(),
    stop,
  }
}
