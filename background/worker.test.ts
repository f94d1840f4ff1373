import { expect, it } from 'vitest'
import { startWallet } from './testing/wallet.ts'

it.each([
  [undefined, 'does not know'],
  [{ method: 'constructor', params: {} }, 'does not know'],
  [{ method: 'unlock' }, 'request is missing'],
  [{ method: 'unlock', params: { password: 5 } }, 'password is missing or not valid'],
  [{ method: 'checkPhrase', params: { phrase: 'a'.repeat(20_001) } }, 'phrase is too long'],
])('answers a bad message with its cause: %#', async (message, cause) => {
  expect(await startWallet().send(message)).toMatchObject({
    ok: false,
    problem: { code: 'invalid_input', message: expect.stringContaining(cause) },
  })
})

it('numbers its snapshots upward across a stop, and writes none when nothing changed', async () => {
  const wallet = startWallet()
  await wallet.setUp()
  const { revision } = wallet.snapshot()
  await wallet.wake()
  expect(wallet.snapshot().revision).toBe(revision)
  wallet.stopWorker()
  await wallet.ask('lock')
  expect(wallet.snapshot().revision).toBeGreaterThan(revision)
})
