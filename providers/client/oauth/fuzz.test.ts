import { expect, it } from 'vitest'
import { recorder } from '../../testing/fuzz.ts'
import { refreshTokens, signInForTokens } from './index.ts'

const AT = 'https://id.invalid'
const redirectUri = 'https://wallet.invalid/id.invalid'
const TOKENS = {
  access_token: 't',
  token_type: 'Bearer',
  refresh_token: 'r',
  expires_in: 60,
  scope: 'read pay',
}
const REPLIES = {
  '/.well-known/openid-configuration': {
    issuer: AT,
    authorization_endpoint: `${AT}/authorize`,
    device_authorization_endpoint: `${AT}/device`,
    token_endpoint: `${AT}/token`,
    revocation_endpoint: `${AT}/revoke`,
    scopes_supported: ['offline_access'],
    code_challenge_methods_supported: ['S256'],
  },
  '/device': { device_code: 'd', user_code: 'AB-CD', verification_uri: AT, expires_in: 600, interval: 5 },
  '/token': TOKENS,
  '/auth/authorize/bank': { redirectUrl: `${AT}/visit`, state: 's' },
  '/auth/callback/bank': { token: 't', user: { id: 'u', email: 'e' }, expiresAt: '2030-01-01T00:00:00Z' },
  '/auth/oauth/s': { id: 's', provider: 'bank', status: 'completed', sessionToken: 't', userId: 'u' },
}
const issuer = { issuer: AT, clientId: 'wallet', scopes: { read: 'read', withdraw: 'pay' } }
const CHOICES = { canWithdraw: true, clientId: 'id', clientSecret: 'secret' }

it.each([
  { type: 'oauth2', ...issuer },
  { type: 'device', ...issuer },
  { type: 'venture', authorizationUrl: `${AT}/authorize`, tokenUrl: `${AT}/token` },
  { type: 'broker', url: AT, provider: 'bank', flow: 'redirect' },
  { type: 'broker', url: AT, provider: 'bank', flow: 'polling' },
])('reads any damaged reply of a $type sign-in soundly, or refuses it (%#)', async (method) => {
  const { record, fuzz } = recorder(async ({ url }) => ({
    status: 200,
    headers: new Headers(),
    text: JSON.stringify(REPLIES[new URL(url).pathname]),
  }))
  const { tokens } = await record('signIn', async (http) => {
    const at = (time) => ({ http, redirectUri, now: () => time })
    const { challenge } = await signInForTokens(method, CHOICES, at(0))
    const response = `${redirectUri}?${new URLSearchParams({ code: 'c', state: challenge.resume.state })}`
    const step = await signInForTokens(method, CHOICES, at(10_000), { resume: challenge.resume, response })
    const isRenewable = step.value?.refreshToken
    return { challenge, tokens: isRenewable ? await refreshTokens(method, step.value, at(0)) : step.value }
  })
  expect(tokens.token).toBe('t')
  await fuzz(60)
})
