import { expect, it, vi } from 'vitest'
import { MAX_REQUEST_LENGTH } from '../../src/api/page.ts'
import { walletWith } from '../accounts/testing/wallets.ts'
import { ORIGIN } from '../testing/page.ts'

async function door() {
  const { wallet } = await walletWith()
  const send = (text, { origin = ORIGIN, tabId = 1 } = {}) =>
    wallet.sendFromPage(
      { page: 'call', id: crypto.randomUUID(), text, hasGesture: true },
      { origin, tabId, frameId: 0 },
    )
  const codeOf = async (call, from) => (await send(JSON.stringify(call), from)).outcome?.error?.code
  const refused = async (count, call, from) =>
    (await Promise.all(Array.from({ length: count }, (_, place) => codeOf(call, from?.(place))))).filter(
      (code) => code === -32005,
    ).length
  return { wallet, send, codeOf, refused }
}

it('takes no message over 128 kB, and no params nested more than 128 deep', async () => {
  const { send } = await door()
  const padded = (length) => '{"method":"eth_chainId"}'.padEnd(length)
  expect(await send(padded(MAX_REQUEST_LENGTH))).toMatchObject({ outcome: { result: '0x1' } })
  expect(await send(padded(MAX_REQUEST_LENGTH + 1))).toBeUndefined()
  const nested = async (method, depth) =>
    (await send(`{"method":"${method}","params":${'['.repeat(depth)}${']'.repeat(depth)}}`)).outcome
  expect(await nested('web3_clientVersion', 128)).toEqual({ result: 'Gangway' })
  expect((await nested('web3_clientVersion', 129)).error.code).toBe(-32602)
  expect((await nested('eth_call', 60_000)).error.code).toBe(-32602)
})

it('counts calls by origin and by tab, and switches apart, for ten seconds', async ({ onTestFinished }) => {
  const { wallet, codeOf, refused } = await door()
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => vi.useRealTimers())
  const call = { method: 'eth_blockNumber' }
  expect(await refused(501, call)).toBe(1)
  expect(await refused(501, call, (place) => ({ origin: `https://${place}.example` }))).toBe(1)
  expect(
    await refused(31, { method: 'wallet_switchEthereumChain' }, () => ({
      origin: 'https://b.example',
      tabId: 2,
    })),
  ).toBe(1)
  wallet.passMinutes(0.2)
  expect(await codeOf({ method: 'web3_clientVersion' })).toBeUndefined()
})

it('lets twenty requests wait in all', async () => {
  const { refused } = await door()
  const from = (tabId) => ({ origin: `https://${tabId}.example`, tabId })
  expect(await refused(21, { method: 'eth_requestAccounts' }, from)).toBe(1)
})
