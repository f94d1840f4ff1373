import { expect, it, onTestFinished } from 'vitest'
import { startSandbox } from '../../sandbox/start.ts'
import { signedInTo } from '../testing/full-world.ts'

it('follows a sandbox that is started again at the same address, and leaves the old run’s payments behind', async () => {
  const first = await startSandbox()
  const { wallet, move, connection } = await signedInTo(first)
  await move()
  await first.stop()
  const second = await startSandbox({ port: Number(new URL(first.exchangeUrl).port) })
  onTestFinished(() => second.stop())
  await wallet.ask('refresh')
  await wallet.ask('tick')
  expect(wallet.view()).toMatchObject({
    networks: [{ rpcUrls: [second.rpcUrl], updatedAt: expect.any(Number) }],
    activity: [],
    total: { inWallet: '0' },
  })
  expect(connection().signedIn).toBe(false)
})
