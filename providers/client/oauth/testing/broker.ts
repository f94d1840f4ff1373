// A stand-in for the TaxMaxi broker, and for the sign-in page of the provider behind it.
import { randomUUID } from 'node:crypto'
import type { MethodOf } from '../types.ts'
import { type Incoming, redirectTo, serve, type Verified } from './loopback.ts'
import { consentPage, html, page, readConsent } from './pages.ts'

const ERROR_STATUS = { OAuthStateInvalidError: 400, ProviderAuthError: 401, ProviderNotFoundError: 404 }

type BrokerError = keyof typeof ERROR_STATUS

interface BrokerFaults {
  /** The provider's page sends back another `state`, and polls are answered with another `id`. */
  wrongState?: boolean
  authorizeError?: 'ProviderNotFoundError'
  callbackError?: BrokerError
  pollError?: 'ProviderAuthError'
  pollStatus?: 'failed' | 'expired'
  /** Answers everything with HTTP 503. */
  down?: boolean
}

interface SignIn {
  status: 'pending' | 'completed' | 'failed' | 'expired'
  readonly expiresAt: string
  code?: string
  subject?: string
  token?: string
}

const provider = 'coinbase'
const WINDOW_MS = 600_000
const SESSION_MS = 86_400_000
const MESSAGES: Record<string, string> = {
  failed: 'Authorization was rejected.',
  expired: 'The window has passed.',
}

const failure = (error: BrokerError, more = {}): Response =>
  Response.json({ error, ...more }, { status: ERROR_STATUS[error] })

const fromNow = (ms: number): string => new Date(Date.now() + ms).toISOString()

export async function startBroker() {
  const faults: BrokerFaults = {}
  const signIns = new Map<string, SignIn>()
  const sessions = new Map<string, Verified>()
  const pageUrl = (state: string): string => `${url}/provider/sign-in?state=${state}`

  function authorize(): Response {
    if (faults.authorizeError) return failure(faults.authorizeError, { provider })
    const state = randomUUID()
    signIns.set(state, { status: 'pending', expiresAt: fromNow(WINDOW_MS) })
    return Response.json({ redirectUrl: pageUrl(state), state })
  }

  function providerPage(request: Incoming): Response {
    const state = request.url.searchParams.get('state') ?? ''
    const signIn = signIns.get(state)
    if (!signIn) return html(page('Unknown sign-in'), 400)
    if (request.method === 'GET') return html(consentPage('your account'))
    signIn.subject = readConsent(request.body)
    signIn.code = randomUUID()
    return redirectTo(`${url}/auth/callback/${provider}`, {
      ...(signIn.subject
        ? { code: signIn.code }
        : { error: 'access_denied', error_description: 'Access was denied.' }),
      state: faults.wrongState ? 'wrong-state' : state,
    })
  }

  function callback(query: URLSearchParams): Response {
    if (faults.callbackError) return failure(faults.callbackError)
    const signIn = signIns.get(query.get('state') ?? '')
    if (signIn?.status !== 'pending') return failure('OAuthStateInvalidError')
    const { subject } = signIn
    if (!subject || query.get('code') !== signIn.code) {
      signIn.status = 'failed'
      return failure('ProviderAuthError')
    }
    signIn.status = 'completed'
    signIn.token = `sess_${randomUUID()}`
    sessions.set(signIn.token, { subject, canWithdraw: true })
    const user = { id: subject, email: `${subject}@example.com`, displayName: subject }
    return Response.json({ token: signIn.token, user, provider, expiresAt: fromNow(SESSION_MS) })
  }

  function poll(id: string): Response {
    if (faults.pollError) return failure(faults.pollError)
    const signIn = signIns.get(id)
    const isOpen = signIn !== undefined && Date.parse(signIn.expiresAt) > Date.now()
    const status = faults.pollStatus ?? (isOpen ? signIn.status : 'expired')
    return Response.json({
      id: faults.wrongState ? 'wrong-state' : id,
      provider,
      status,
      sessionToken: status === 'completed' ? signIn?.token : null,
      userId: status === 'completed' ? signIn?.subject : null,
      authorizationUrl: status === 'pending' ? pageUrl(id) : null,
      message: MESSAGES[status] ?? null,
      expiresAt: signIn?.expiresAt ?? fromNow(0),
    })
  }

  const { url, requests, stop } = await serve((request): Response => {
    if (faults.down) return html(page('Down for maintenance'), 503)
    if (request.url.pathname === '/provider/sign-in') return providerPage(request)
    const [, call, parameter] =
      /^\/auth\/(authorize|callback|oauth)\/([^/]+)$/.exec(request.url.pathname) ?? []
    if (!parameter || request.method !== 'GET') return html(page('Not found'), 404)
    if (call === 'oauth') return poll(parameter)
    if (parameter !== provider) return failure('ProviderNotFoundError', { provider: parameter })
    return call === 'authorize' ? authorize() : callback(request.url.searchParams)
  })

  const method = (flow: 'redirect' | 'polling'): MethodOf<'broker'> => ({
    type: 'broker',
    url,
    provider,
    flow,
  })
  return {
    url,
    methods: { redirect: method('redirect'), polling: method('polling') },
    faults,
    requests,
    verifyToken: async (token: string): Promise<Verified | undefined> => sessions.get(token),
    expireAccessTokens: (): void => sessions.clear(),
    stop,
  }
}
