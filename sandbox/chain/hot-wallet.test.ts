import { JsonRpcProvider } from 'ethers'
import { parseEther } from 'viem'
import { expect, it, onTestFinished, vi } from 'vitest'
import { chainClient, freshAddress } from '../testing/client.ts'
import { startAnvil } from './anvil.ts'
import { HotWallet } from './hot-wallet.ts'

it.each(['request', 'reply'])('pays once when the %s of a broadcast is lost', async (lost) => {
  const anvil = await startAnvil()
  const node = new JsonRpcProvider(anvil.rpcUrl, 31337, { staticNetwork: true, cacheTimeout: -1 })
  onTestFinished(() => {
    node.destroy()
    return anvil.stop()
  })
  const chain = chainClient(anvil)
  const wallet = new HotWallet(node)
  await chain.setBalance({ address: wallet.address, value: parseEther('1') })

  const send = node.send.bind(node)
  const spy = vi.spyOn(node, 'send').mockImplementation(async (method, params) => {
    if (method !== 'eth_sendRawTransaction') return send(method, params)
    spy.mockRestore()
    if (lost === 'reply') await send(method, params)
    throw Object.assign(new Error('socket hang up'), { code: 'ECONNRESET' })
  })

  const to = freshAddress()
  const sent = [await wallet.send({ to, value: 5n }), await wallet.send({ to, value: 70n })]
  const { signal } = new AbortController()
  for (const transaction of sent) expect((await wallet.receipt(transaction, signal)).status).toBe(1)
  expect(await chain.getBalance({ address: to })).toBe(75n)
})
