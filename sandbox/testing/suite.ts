import { formatEther, formatUnits } from 'viem'
import { afterAll, afterEach, beforeAll, expect, vi } from 'vitest'
import { startSandbox } from '../start.ts'
import { chainClient, httpClient } from './client.ts'

/** One sandbox for a test file. After every test its books must balance, and agree with the chain. */
export function sandboxForSuite(options) {
  const suite = {}
  beforeAll(async () => {
    const sandbox = await startSandbox(options)
    Object.assign(suite, sandbox, { chain: chainClient(sandbox), guest: httpClient(sandbox.exchangeUrl) })
  })
  afterEach(async () => {
    vi.useRealTimers()
    const { exchange, chain } = suite
    const address = exchange.hotWalletAddress
    expect(await exchange.trialBalance()).toEqual({ CAD: '0', ETH: '0', USDC: '0' })
    expect(await exchange.hotWalletBalances()).toEqual({
      CAD: '0',
      ETH: formatEther(await chain.getBalance({ address })),
      USDC: formatUnits(await chain.usdc('balanceOf', address), 6),
    })
  })
  afterAll(() => suite.stop?.())
  return suite
}

/** Moves the exchange's clock forward and holds it there. Timers are left alone. */
export const advanceMinutes = (minutes) => vi.setSystemTime(Date.now() + minutes * 60_000)

export function expectProblem(reply, status, code) {
  expect({ status: reply.status, body: reply.body }).toMatchObject({
    status,
    body: { code, title: expect.any(String), detail: expect.stringMatching(/\.$/) },
  })
  expect(reply.headers.get('content-type')).toBe('application/problem+json')
}
