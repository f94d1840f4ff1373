// The real `oidc-provider`, with one public client that may use the code flow and the device flow.
import { generateKeyPairSync, randomUUID } from 'node:crypto'
import { text } from 'node:stream/consumers'
import Provider from 'oidc-provider'
import type { MethodOf } from '../types.ts'
import { type LoggedRequest, listen, type Verified } from './loopback.ts'
import { createStore } from './oidc-store.ts'
import { deviceViews, renderError } from './oidc-views.ts'
import { consentPage, page, readConsent } from './pages.ts'

export interface OidcOptions {
  readonly redirectUri: string
  readonly accessTokenSeconds?: number
  /** False for a client that may not ask for `offline_access`. */
  readonly allowsOfflineAccess?: boolean
}

interface OidcFaults {
  wrongState?: boolean
  wrongIssuer?: boolean
  /** "Allow" grants all but the scope to withdraw. */
  withholdWithdraw?: boolean
  /** "Allow" ends in this error. */
  authorizationError?: string
  /** The answer to every request for tokens, such as `slow_down`. */
  tokenError?: string
  /** Answers everything with HTTP 503. */
  down?: boolean
}

const clientId = 'gangway'
const READ = 'assets:read'
const WITHDRAW = 'assets:withdraw'
const HOUR = 3600

export async function startOidc({
  redirectUri,
  accessTokenSeconds = HOUR,
  allowsOfflineAccess = true,
}: OidcOptions) {
  const { server, url, stop } = await listen()
  const faults: OidcFaults = {}
  const requests: LoggedRequest[] = []
  const store = createStore()
  const scopes = ['openid', 'profile', READ, WITHDRAW]
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' })

  const provider = new Provider(url, {
    adapter: store.adapter,
    clients: [
      {
        client_id: clientId,
        token_endpoint_auth_method: 'none',
        id_token_signed_response_alg: 'ES256',
        redirect_uris: [redirectUri],
        grant_types: ['authorization_code', 'refresh_token', 'urn:ietf:params:oauth:grant-type:device_code'],
        ...(allowsOfflineAccess ? {} : { scope: scopes.join(' ') }),
      },
    ],
    scopes: [...scopes, 'offline_access'],
    claims: { openid: ['sub'], profile: ['preferred_username'] },
    conformIdTokenClaims: false,
    findAccount: (_context, accountId) => ({
      accountId,
      claims: () => ({ sub: accountId, preferred_username: accountId }),
    }),
    // An extension's POST carries its origin, which the default refuses.
    clientBasedCORS: (_context, origin) => /^(chrome|moz)-extension:\/\//.test(origin),
    clockTolerance: 0,
    cookies: { keys: [randomUUID()], long: { sameSite: 'lax' } },
    jwks: { keys: [privateKey.export({ format: 'jwk' })] },
    features: {
      devInteractions: { enabled: false },
      rpInitiatedLogout: { enabled: false },
      revocation: { enabled: true },
      deviceFlow: { enabled: true, ...deviceViews },
    },
    renderError,
    ttl: {
      AccessToken: accessTokenSeconds,
      AuthorizationCode: 600,
      DeviceCode: 600,
      Grant: 24 * HOUR,
      IdToken: HOUR,
      Interaction: HOUR,
      RefreshToken: 24 * HOUR,
      Session: 24 * HOUR,
    },
  })

  async function decide(scope: string, form: string) {
    const accountId = readConsent(form)
    if (!accountId || faults.authorizationError)
      return { error: faults.authorizationError ?? 'access_denied' }
    const grant = new provider.Grant({ accountId, clientId })
    grant.addOIDCScope(scope)
    if (faults.withholdWithdraw) grant.rejectOIDCScope(WITHDRAW)
    return { login: { accountId }, consent: { grantId: await grant.save() } }
  }

  async function interact(context): Promise<void> {
    const { params } = await provider.interactionDetails(context.req, context.res)
    if (context.method === 'GET') {
      context.body = consentPage(params.scope)
      return
    }
    const result = await decide(params.scope, await text(context.req))
    context.status = 303
    context.redirect(await provider.interactionResult(context.req, context.res, result))
  }

  /** Every sign-in starts afresh, so that it always shows the same pages. */
  function forgetSession({ method, path, req }): void {
    if (path.startsWith('/auth') || (method === 'GET' && path === '/device')) {
      req.headers.cookie = req.headers.cookie?.replace(/(^|; )_session[^;]*/g, '')
    }
  }

  function spoilRedirect(context): void {
    const location = context.response.get('location')
    if (!location?.startsWith(redirectUri)) return
    const target = new URL(location)
    if (faults.wrongState) target.searchParams.set('state', 'wrong-state')
    if (faults.wrongIssuer) target.searchParams.set('iss', `${url}/another`)
    context.set('location', target.href)
  }

  provider.use(async (context, next) => {
    const { method, path } = context
    let unreadForm = new URLSearchParams()
    if (faults.down || (faults.tokenError && path === '/token')) {
      unreadForm = new URLSearchParams(await text(context.req))
      context.status = faults.down ? 503 : 400
      context.body = faults.down ? page('Down for maintenance') : { error: faults.tokenError }
    } else if (path.startsWith('/interaction/')) {
      await interact(context)
    } else {
      forgetSession(context)
      await next()
      spoilRedirect(context)
    }
    const grantType = context.oidc?.params?.grant_type ?? unreadForm.get('grant_type') ?? undefined
    requests.push({ method, path, grantType, status: context.status })
  })
  server.on('request', provider.callback())

  const fields = { issuer: url, clientId, scopes: { read: `openid profile ${READ}`, withdraw: WITHDRAW } }
  const methods: { oauth2: MethodOf<'oauth2'>; device: MethodOf<'device'> } = {
    oauth2: { type: 'oauth2', ...fields },
    device: { type: 'device', ...fields },
  }
  return {
    url,
    methods,
    faults,
    requests,
    async verifyToken(token: string): Promise<Verified | undefined> {
      const found = await provider.AccessToken.find(token)
      if (!found?.scopes.has(READ)) return undefined
      return { subject: found.accountId, canWithdraw: found.scopes.has(WITHDRAW) }
    },
    expireAccessTokens: (): void => store.expire('AccessToken'),
    expireDeviceCodes: (): void => store.expire('DeviceCode'),
    /** As when the user removes the wallet's access at the provider. */
    endGrants: (): void => store.expire('AccessToken', 'RefreshToken', 'Grant'),
    stop,
  }
}
