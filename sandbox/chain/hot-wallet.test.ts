import { generatePrivateKey } from 'viem/accounts'
import { expect, it, onTestFinished } from 'vitest'
import { answering, rpcError, startProxy } from '../../background/chains/evm/testing/proxy.ts'
import { chainForSuite } from '../../background/testing/test-world.ts'
import { freshAddress } from '../testing/client.ts'
import { HotWallet } from './hot-wallet.ts'
import { connectNode } from './node.ts'

const chain = chainForSuite()

async function signThrough(rpcUrl, address) {
  const node = await connectNode(rpcUrl)
  onTestFinished(() => node.destroy())
  const wallet = new HotWallet(node, generatePrivateKey(), freshAddress())
  await chain.pay(wallet.address, 10n ** 18n)
  return wallet.sign({ coin: 'ETH', address, amount: 1n }, 0)
}

it('gives up on a payment that would revert', async () => {
  expect(await signThrough(chain.rpcUrl, (await chain.deploy('RevertingRecipient')).address)).toBeUndefined()
})

it('does not take a busy node for a revert, which would refund the transfer', async () => {
  const busy = await startProxy(chain.rpcUrl, {
    call: answering('eth_estimateGas', rpcError('rate limit exceeded')),
  })
  await expect(signThrough(busy.url, freshAddress())).rejects.toMatchObject({
    info: { error: { message: 'rate limit exceeded' } },
  })
})
