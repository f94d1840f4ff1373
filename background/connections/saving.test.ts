import { expect, it } from 'vitest'
import * as client from '../../providers/client/index.ts'
import { Connections } from './connections.ts'

const url = 'https://bank.invalid'
const provider = { kind: 'provider-api', url, profile: { ...client.basicProfile(url), features: ['logout'] } }

/** In memory. `request` is the first that is made, and is never answered. */
function start() {
  const vault = { update: async (_name, change) => Object.assign(vault, { stored: change(vault.stored) }) }
  const platform = { loadScript: async () => client, redirectUriFor: () => url }
  const request = new Promise((resolve) => {
    platform.http = (sent) => new Promise(() => resolve(sent))
  })
  const connections = new Connections(platform, vault, { world: async () => ({ valuedNetworks: [] }) })
  const signIn = (userId, token, connectionId) =>
    connections.saveSignIn(
      { attemptId: token, provider, connectionId },
      { userId, username: userId, credentials: { token } },
    )
  return { vault, request, signIn }
}

it.each(['the same user', 'another user'])('revokes the old token when %s signs in again', async (user) => {
  const { vault, request, signIn } = start()
  await signIn(user, 'new', await signIn('the same user', 'old'))
  expect(await request).toMatchObject({
    url: `${url}/api/v1/logout`,
    headers: { authorization: 'Bearer old' },
  })
  expect(vault.stored).toMatchObject([{ signIn: { credentials: { token: 'new' } } }])
})

it('holds at most 50 providers', async () => {
  const { vault, signIn } = start()
  for (let user = 0; user < 50; user++) await signIn(`${user}`, `token-${user}`)
  await expect(signIn('one more', 'token')).rejects.toThrow('at most 50 providers')
  expect(vault.stored).toHaveLength(50)
})
