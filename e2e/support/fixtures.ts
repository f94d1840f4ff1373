import { test as base, expect } from '@playwright/test'
import { toHex } from 'viem'
import { startMinimalProvider } from '../../providers/testing/minimal-provider.ts'
import { startSandbox } from '../../sandbox/start.ts'
import { chainClient } from '../../sandbox/testing/client.ts'
import { launchExtension } from './extension.ts'

/** anvil signs for its own accounts. */
const PAYER = '0xa0Ee7A142d267C1f36714E4a8F75612F20a79720'

export const test = base.extend({
  sandbox: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const sandbox = await startSandbox()
      await use(sandbox)
      await sandbox.stop()
    },
    { scope: 'worker', timeout: 120_000 },
  ],

  chain: ({ sandbox }, use) => use(chainClient(sandbox)),

  /** A customer of the sandbox exchange, for this test alone. */
  async customer({ sandbox: { exchange } }, use) {
    const { username, password } = await exchange.createUser({})
    await use({
      username,
      password,
      code: async () => (await exchange.codes(username))[0],
      balances: () => exchange.balances(username),
      transfers: () => exchange.transfers(username),
    })
  },

  async minimal({ chain }, use) {
    const provider = await startMinimalProvider((to, wei) =>
      chain.request({ method: 'eth_sendTransaction', params: [{ from: PAYER, to, value: toHex(wei) }] }),
    )
    await use(provider)
    provider.stop()
  },

  async extension({ locale }, use) {
    const extension = await launchExtension({ locale })
    await use(extension)
    await extension.close()
    expect(extension.errors).toEqual([])
  },
})

export { expect }
