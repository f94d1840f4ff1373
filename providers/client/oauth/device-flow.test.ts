import { afterAll, afterEach, beforeAll, beforeEach, expect, it } from 'vitest'
import { GangwayError } from '../../../src/core/errors.ts'
import { failureOf } from './testing/failure.ts'
import { startOidc } from './testing/oidc.ts'
import { clearFaults, createWallet, patched, REDIRECT_URI } from './testing/wallet.ts'

let oidc
let wallet
beforeAll(async () => {
  oidc = await startOidc({ redirectUri: REDIRECT_URI })
})
beforeEach(() => {
  wallet = createWallet(oidc.methods.device)
})
afterEach(() => clearFaults(oidc))
afterAll(() => oidc.stop())

const polls = () => wallet.sent.filter(({ url }) => url.endsWith('/token')).length

it('waits for the approval, then gives tokens that refresh and revoke', async () => {
  const first = await wallet.start()
  const { prompt, resume } = first.challenge
  expect(prompt).toMatchObject({
    type: 'approval',
    pollSeconds: 5,
    url: `${oidc.url}/device?user_code=${prompt.userCode}`,
  })
  expect(JSON.stringify(prompt)).not.toContain(resume.deviceCode)
  wallet.advance(5000)
  const pending = await wallet.poll(first)
  expect(pending.challenge.prompt).toEqual(prompt)
  const { value } = await wallet.answer(pending, await wallet.act(pending, 'account-2'))
  expect(value).toMatchObject({ userId: 'account-2', canWithdraw: true })
  const renewed = await wallet.refresh(value)
  expect(await oidc.verifyToken(renewed.token)).toEqual({ subject: 'account-2', canWithdraw: true })
  await wallet.revoke(renewed)
  expect(await oidc.verifyToken(renewed.token)).toBeUndefined()
})

it('signs in to read only, without openid', async () => {
  const scopes = { read: 'assets:read', withdraw: 'assets:withdraw' }
  const tokens = await createWallet({ ...oidc.methods.device, scopes }, { canWithdraw: false }).signIn()
  expect(tokens.canWithdraw).toBe(false)
  expect(await oidc.verifyToken(tokens.token)).toEqual({ subject: 'account-1', canWithdraw: false })
})

it('does without offline_access when the client may not have it', async ({ onTestFinished }) => {
  const strict = await startOidc({ redirectUri: REDIRECT_URI, allowsOfflineAccess: false })
  onTestFinished(strict.stop)
  const tokens = await createWallet(strict.methods.device).signIn()
  expect(tokens).not.toHaveProperty('refreshToken')
  expect(await strict.verifyToken(tokens.token)).toBeDefined()
})

it('makes one request an interval, however often it is asked', async () => {
  let step = await wallet.start()
  const counts = []
  for (const wait of [0, 4999, 1, 0, 4999, 1]) {
    wallet.advance(wait)
    step = await wallet.poll(step)
    counts.push(polls())
  }
  expect(counts).toEqual([0, 0, 1, 1, 1, 2])
})

it('goes on polling after the clock is set back', async () => {
  const step = await wallet.start()
  wallet.advance(-3_600_000)
  await wallet.poll(step)
  expect(polls()).toBe(1)
})

it('adds five seconds to the server’s interval, for good, on slow_down', async () => {
  wallet.overrides.set('/device/auth', patched({ interval: 2 }))
  let step = await wallet.start()
  oidc.faults.tokenError = 'slow_down'
  wallet.advance(2000)
  step = await wallet.poll(step)
  oidc.faults.tokenError = undefined
  wallet.advance(6999)
  step = await wallet.poll(step)
  expect(polls()).toBe(1)
  wallet.advance(1)
  step = await wallet.poll(step)
  expect(polls()).toBe(2)
  expect(step.challenge.prompt.pollSeconds).toBe(7)
})

it('asks for a longer wait when no reply comes, and stays open', async () => {
  const step = await wallet.start()
  await wallet.act(step, 'account-1')
  wallet.overrides.set('/token', () => Promise.reject(new GangwayError('unreachable', 'No answer.')))
  await expect(wallet.poll(step)).rejects.toMatchObject({ code: 'unreachable', retryAfterMs: 10_000 })
  wallet.overrides.clear()
  expect((await wallet.poll(step)).done).toBe(true)
})

it('ends on a denial', async () => {
  expect(await failureOf(wallet.deny())).toMatch(/^refused: The sign-in was denied/)
})

it('ends when the server says that the code has expired', async () => {
  const step = await wallet.start()
  oidc.expireDeviceCodes()
  wallet.advance(5000)
  expect(await failureOf(wallet.poll(step))).toMatch(/^refused: .*expired before/)
})

it('ends at the deadline, with no request', async () => {
  const step = await wallet.start()
  wallet.advance(600_000)
  expect(await failureOf(wallet.poll(step))).toMatch(/^refused: .*expired before/)
  expect(polls()).toBe(0)
})

it('names an unknown client', async () => {
  const stranger = createWallet({ ...oidc.methods.device, clientId: 'other' })
  expect(await failureOf(stranger.start())).toMatch(/^refused: .*client id/)
})

it('shows the plain address when there is none with the code in it', async () => {
  wallet.overrides.set('/device/auth', patched({ verification_uri_complete: undefined }))
  expect((await wallet.start()).challenge.prompt.url).toBe(`${oidc.url}/device`)
})

it.each([{ verification_uri_complete: 'http://plain.invalid/' }, { user_code: '' }, { expires_in: 'soon' }])(
  'does not start on a reply with %o',
  async (fields) => {
    wallet.overrides.set('/device/auth', patched(fields))
    expect(await failureOf(wallet.start())).toMatch(/^bad_reply: /)
  },
)
