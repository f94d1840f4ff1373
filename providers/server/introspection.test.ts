import { once } from 'node:events'
import { createServer } from 'node:http'
import OidcProvider from 'oidc-provider'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { introspection } from './index.ts'

const SECRET = 'a secret: with+signs%'
const server = createServer()
let issuer
let options

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const url = `http://127.0.0.1:${server.address().port}`
  issuer = new OidcProvider(url, {
    scopes: ['openid', 'offline_access', 'read', 'withdraw'],
    ttl: { AccessToken: 3600, RefreshToken: 3600, Grant: 3600 },
    features: {
      devInteractions: { enabled: false },
      introspection: { enabled: true, allowedPolicy: (_, client) => client.clientId === 'api' },
    },
    clients: [
      { client_id: 'api', client_secret: SECRET, grant_types: [], response_types: [] },
      { client_id: 'wallet', token_endpoint_auth_method: 'none', redirect_uris: [url] },
    ],
  })
  server.on('request', issuer.callback())
  const scopes = { read: 'read', withdraw: 'withdraw' }
  options = { endpoint: `${url}/token/introspection`, clientId: 'api', clientSecret: SECRET, scopes }
})
afterAll(() => void server.close())

async function issue(scope, kind = 'AccessToken') {
  const grantId = await new issuer.Grant({ accountId: 'user-1', clientId: 'wallet' }).save()
  return new issuer[kind]({
    accountId: 'user-1',
    client: await issuer.Client.find('wallet'),
    grantId,
    scope,
  }).save()
}

it('reads the user and the right to withdraw from oidc-provider', async () => {
  const verify = introspection(options)
  expect(await verify(await issue('read'))).toEqual({ userId: 'user-1', canWithdraw: false })
  expect(await verify(await issue('read withdraw'))).toEqual({ userId: 'user-1', canWithdraw: true })
})

it('lets in no unknown or refresh token, nor one for other scopes or another audience', async () => {
  const verify = introspection(options)
  for (const token of ['made-up', await issue('openid'), await issue('read withdraw', 'RefreshToken')]) {
    expect(await verify(token)).toBeUndefined()
  }
  expect(await introspection({ ...options, audience: 'api' })(await issue('read'))).toBeUndefined()
})

it('throws when the issuer does not answer the question', async () => {
  await expect(introspection({ ...options, clientSecret: 'wrong' })(await issue('read'))).rejects.toThrow(
    '401',
  )
})
