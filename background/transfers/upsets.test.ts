import { parseEther, toHex } from 'viem'
import { expect, it } from 'vitest'
import { lost } from '../testing/faults.ts'
import { chainForSuite, customerOn } from '../testing/test-world.ts'

const chain = chainForSuite()
const EXPECTED = parseEther('0.025')

async function replaceBlocksSince(snapshot) {
  await chain.rpc('evm_revert', snapshot)
  await chain.mine(3)
}

it('takes an arrival back though its block could not be asked for again before it was replaced', async () => {
  const { wallet, move } = await customerOn(chain)
  const before = await chain.rpc('evm_snapshot')
  wallet.fault = async ({ body = '' }) => {
    if (!body.includes('finalized')) return undefined
    const [stored] = await (await wallet.database()).getAll('transfers')
    return stored.state.name === 'arrived' ? lost() : undefined
  }
  const id = await move()
  expect(wallet.item(id).status).toBe('arrived')
  await replaceBlocksSince(before)
  wallet.fault = () => undefined
  await wallet.ask('refresh')
  expect(wallet.item(id).status).toBe('sent')
})

it('finds a payment that a reorganisation put in a block that was read already', async () => {
  const { wallet, address, move, onTransfer } = await customerOn(chain)
  await chain.pay(address, EXPECTED * 2n)
  onTransfer(() => ({ requestId: 'r-1' }))
  const id = await move()
  const before = await chain.rpc('evm_snapshot')
  await chain.mine(2)
  await wallet.wake()
  await chain.rpc('evm_revert', before)
  await chain.pay(address, EXPECTED)
  await chain.mine(2)
  await wallet.wake()
  expect(wallet.item(id)).toMatchObject({ status: 'arrived', received: '0.025' })
})

/** A payment by a contract, and a reorganisation after which the same transaction reverts. */
async function fragilePayment(address) {
  const payer = await chain.deploy('BatchPayer')
  const before = await chain.rpc('evm_snapshot')
  let hash
  return {
    async pay() {
      await chain.rpc('anvil_setBalance', payer.address, toHex(EXPECTED))
      hash = await payer.call('pay', [[address], [EXPECTED]])
      return hash
    },
    async undo() {
      const bytes = await chain.rpc('eth_getRawTransactionByHash', hash)
      await chain.rpc('evm_revert', before)
      await chain.rpc('eth_sendRawTransaction', bytes)
      await chain.mine(2)
    },
  }
}

it('takes an arrival back that reverts in the block that it is moved to', async () => {
  const { wallet, address, move, onTransfer } = await customerOn(chain)
  const { pay, undo } = await fragilePayment(address)
  onTransfer(async () => ({ transactionHash: await pay() }))
  const id = await move()
  expect(wallet.item(id).status).toBe('arrived')
  await undo()
  await wallet.ask('refresh')
  await wallet.wake()
  expect(wallet.item(id).status).toBe('reverted')
})

it('does not count a payment that was noted and has reverted since, nor let it hide the next', async () => {
  const { wallet, address, move, onTransfer } = await customerOn(chain)
  const { pay, undo } = await fragilePayment(address)
  onTransfer(() => ({ requestId: 'r-1' }))
  const id = await move()
  await pay()
  wallet.fault = ({ body = '' }) => (body.includes('finalized') ? lost() : undefined)
  await wallet.wake()
  expect((await (await wallet.database()).get('transfers', id)).candidates).toHaveLength(1)
  await undo()
  wallet.fault = () => undefined
  await wallet.wake()
  expect(wallet.item(id).status).toBe('sent')
  const hash = await chain.pay(address, EXPECTED)
  await wallet.wake()
  expect(wallet.item(id)).toMatchObject({ status: 'arrived', transaction: { hash } })
})

it('makes no claim on an old payment that the provider names, which would hide it from Activity', async () => {
  const { wallet, address, move, onTransfer } = await customerOn(chain)
  const transactionHash = await chain.pay(address, EXPECTED)
  onTransfer(() => ({ transactionHash }))
  const id = await move()
  expect(await (await wallet.database()).get('transfers', id)).toMatchObject({
    receipt: { hash: transactionHash },
    claims: [],
  })
})

it('calls a transfer overdue an hour after the clock was set back', async () => {
  const { wallet, move, onTransfer } = await customerOn(chain)
  onTransfer(() => ({ requestId: 'r-1' }))
  const id = await move()
  for (const minutes of [-600, 61]) {
    wallet.passMinutes(minutes)
    await wallet.unlock()
  }
  expect(wallet.item(id).status).toBe('unknown')
})
