import { afterAll, expect, it } from 'vitest'
import { startOidc } from '../../providers/client/oauth/testing/index.ts'
import { visit } from '../../providers/client/oauth/testing/visitor.ts'
import { sandboxForWallets, walletIn } from '../testing/full-world.ts'
import { REDIRECT_URI } from '../testing/wallet.ts'

let oidc
const sandbox = sandboxForWallets(async () => {
  oidc = await startOidc({ redirectUri: REDIRECT_URI })
  async function verifyToken(token) {
    const found = await oidc.verifyToken(token)
    return found && { userId: found.subject, canWithdraw: found.canWithdraw }
  }
  return { signInMethods: [oidc.methods.oauth2], verifyToken }
})
afterAll(() => oidc.stop())

const refreshes = () => oidc.requests.filter(({ grantType }) => grantType === 'refresh_token').length

async function signedIn(choices) {
  const customer = await walletIn(sandbox)
  const { wallet, user, connection } = customer
  wallet.signInWindow = (url) => visit(url, { account: user.userId, stopAt: REDIRECT_URI })
  const { options } = await wallet.ask('findProvider', { id: connection().id, url: '' })
  await customer.beginSignIn({ option: options.findIndex(({ kind }) => kind === 'window'), ...choices })
  expect(connection()).toMatchObject({ signedIn: true, holdings: { length: 3 } })
  return customer
}

it('refreshes once for calls that meet an expired token together, and keeps the rotated token across a stop', async () => {
  const { wallet, connection, review } = await signedIn()
  for (const _round of [1, 2]) {
    const before = refreshes()
    oidc.expireAccessTokens()
    await Promise.all([
      wallet.ask('refresh'),
      ...['10', '20', '30'].map((amount) => review({ amount, estimate: 'again' })),
    ])
    expect(refreshes() - before).toBe(1)
    expect(connection().problem).toBeUndefined()
    wallet.stopWorker()
  }
})

it('refreshes in the middle of a transfer, with no sign-in', async () => {
  const customer = await signedIn()
  const id = await customer.move()
  oidc.expireAccessTokens()
  await customer.answer(id)
  expect([(await customer.later(id)).status, await customer.cad()]).toEqual(['arrived', '1950'])
})

it('stays signed in while the issuer is down, and not once the grant is over', async () => {
  const { wallet, connection } = await signedIn()
  oidc.expireAccessTokens()
  oidc.faults.tokenError = 'temporarily_unavailable'
  await wallet.ask('refresh')
  delete oidc.faults.tokenError
  expect(connection()).toMatchObject({ signedIn: true, problem: expect.anything() })
  oidc.endGrants()
  await wallet.ask('refresh')
  expect(connection().signedIn).toBe(false)
})

it('moves nothing on a sign-in for reading only', async () => {
  const { connection, review } = await signedIn({ canWithdraw: false })
  expect(connection().canWithdraw).toBe(false)
  await expect(review()).rejects.toThrow('reading only')
})

it('says why a sign-in ended to a window that opens later', async () => {
  const { wallet, connection, beginSignIn } = await walletIn(sandbox)
  const { options } = await wallet.ask('findProvider', { id: connection().id, url: '' })
  await beginSignIn({ option: options.findIndex(({ kind }) => kind === 'window') })
  wallet.stopWorker()
  await wallet.wake()
  expect(wallet.view().signIn.problem.message).toBe('The sign-in window was closed.')
})
