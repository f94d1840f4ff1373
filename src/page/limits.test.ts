import { expect, it, vi } from 'vitest'
import { emit, listen, TO_BRIDGE, TO_PROVIDER } from './channel.ts'
import { subscriptions } from './subscriptions.ts'

it('refuses a frame’s 501st open call without asking the worker', async () => {
  const sendMessage = vi.fn(() => new Promise(() => undefined))
  vi.stubGlobal('chrome', { runtime: { sendMessage, onMessage: { addListener: () => undefined } } })
  vi.stubGlobal('window', new EventTarget())
  for (const name of ['navigator', 'document']) vi.stubGlobal(name, {})
  vi.stubGlobal('origin', 'https://mint.example')
  await import('./bridge.ts')
  const told = []
  listen(TO_PROVIDER, (reply) => told.push(reply))
  for (let ticket = 1; ticket <= 501; ticket += 1) emit(TO_BRIDGE, { ticket, call: '{"method":"eth_call"}' })
  expect(told).toMatchObject([{ ticket: 501, outcome: { error: { code: -32005 } } }])
  expect(sendMessage.mock.calls.filter(([{ page }]) => page === 'call')).toHaveLength(500)
})

it('refuses a 21st subscription', async ({ onTestFinished }) => {
  vi.useFakeTimers()
  onTestFinished(() => vi.useRealTimers())
  const { add } = subscriptions(
    async () => '0x1',
    () => undefined,
  )
  for (let count = 0; count < 20; count += 1) await add('newHeads')
  await expect(add('newHeads')).rejects.toMatchObject({ code: -32005 })
})
