import { createWalletClient, erc20Abi, http, parseEther, parseUnits, publicActions } from 'viem'
import { foundry } from 'viem/chains'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { startAnvil } from '../../sandbox/chain/anvil.ts'
import { compileSolidity } from '../../sandbox/chain/solidity.ts'
import { startBasicStandIn } from './testing/basic-stand-in.ts'
import { startFullStandIn } from './testing/full-stand-in.ts'
import { runChecker } from './testing/run.ts'

const STRANGER = `0x${'77'.repeat(20)}`
let anvil, payer, usdc

beforeAll(async () => {
  anvil = await startAnvil()
  const node = { chain: foundry, transport: http(anvil.rpcUrl), pollingInterval: 10 }
  const [account] = await createWalletClient(node).getAddresses()
  payer = createWalletClient({ ...node, account }).extend(publicActions)
  const { abi, bytecode } = compileSolidity(
    new URL('../../sandbox/chain/TestUsdc.sol', import.meta.url),
  ).TestUsdc
  const hash = await payer.deployContract({
    abi,
    bytecode: `0x${bytecode.replace(/^0x/, '')}`,
    args: [10n ** 12n],
  })
  usdc = (await payer.waitForTransactionReceipt({ hash })).contractAddress
})
afterAll(() => anvil?.stop())

const mined = async (sending) =>
  (await payer.waitForTransactionReceipt({ hash: await sending })).transactionHash
const sendEther = (to, amount = '0.0025') => mined(payer.sendTransaction({ to, value: parseEther(amount) }))
const sendUsdc = (to) =>
  mined(
    payer.writeContract({
      address: usdc,
      abi: erc20Abi,
      functionName: 'transfer',
      args: [to, parseUnits('0.0025', 6)],
    }),
  )

async function checkBasic(pay, flags = [], settings = {}) {
  const provider = await startBasicStandIn({ pay: (order) => pay(order.destinationAddress), ...settings })
  return runChecker(provider, ['--transfer', '--rpc', anvil.rpcUrl, '--wait', '3', ...flags])
}

test.each([
  ['ether, with a hash', async (to) => ({ transactionHash: await sendEther(to), chainId: '0x7a69' }), []],
  ['ether, with no hash', (to) => sendEther(to).then(() => ({})), []],
  [
    'a little less ether than estimated',
    (to) => sendEther(to, '0.00245').then(() => ({ chainId: 31337 })),
    [],
  ],
  ['a token, with a hash', async (to) => ({ transactionHash: await sendUsdc(to) }), ['--to', 'USDC']],
  ['a token, with no hash', (to) => sendUsdc(to).then(() => ({})), ['--to', 'USDC']],
])('a basic provider that pays %s passes', async (_, pay, flags) => {
  const run = await checkBasic(pay, flags)
  expect([run.failures, run.check('arrival').status]).toEqual([[], 'passed'])
})

test('a payment that comes late is waited for, and with no estimate its amount is only reported', async () => {
  const provider = await startBasicStandIn({ hasEstimate: false })
  const run = await runChecker(provider, ['--transfer', '--rpc', anvil.rpcUrl], {
    wait: () => sendEther(provider.payments[0].destinationAddress),
  })
  expect(run.check('arrival')).toMatchObject({
    status: 'passed',
    detail: expect.stringMatching(/^0.0025 ETH.*no estimate/),
  })
})

test.each([
  ['nothing', async () => ({}), [], 'No ETH reached'],
  ['another address', async () => ({ transactionHash: await sendEther(STRANGER) }), [], 'No ETH reached'],
  ['half', async (to) => ({ transactionHash: await sendEther(to, '0.00125') }), [], 'not 0.0025'],
  [
    'twice',
    (to) =>
      sendEther(to)
        .then(() => sendEther(to))
        .then(() => ({})),
    [],
    '0.005 ETH',
  ],
  ['a token for ether', async (to) => ({ transactionHash: await sendUsdc(to) }), [], 'another asset'],
  [
    'ether for a token',
    async (to) => ({ transactionHash: await sendEther(to) }),
    ['--to', 'USDC'],
    'another asset',
  ],
  [
    'under a made-up hash',
    (to) => sendEther(to).then(() => ({ transactionHash: `0x${'1'.repeat(64)}` })),
    [],
    'named',
  ],
  [
    'under the hash of another payment',
    (to) => sendEther(to).then(async () => ({ transactionHash: await sendEther(STRANGER) })),
    [],
    'named',
  ],
  ['and names another chain', (to) => sendEther(to).then(() => ({ chainId: 1 })), [], 'eip155:1,'],
])('a basic provider that pays %s fails arrival alone', async (_, pay, flags, words) => {
  const { failures } = await checkBasic(pay, flags)
  expect(failures).toMatchObject([{ id: 'arrival', detail: expect.stringContaining(words) }])
})

test.each([
  ['0.0025', 'passed', []],
  ['0.002499999999999999', 'failed', ['arrival']],
])('a quote of 0.0025 that is paid with %s has %s', async (amount, status, failedIds) => {
  const provider = await startFullStandIn({ pay: (record) => sendEther(record.destinationAddress, amount) })
  const run = await runChecker(provider, ['--transfer', '--rpc', anvil.rpcUrl])
  expect([run.check('arrival').status, run.failedIds]).toEqual([status, failedIds])
})

test('nothing is moved when --rpc is no node', async () => {
  const provider = await startBasicStandIn()
  const run = await runChecker(provider, ['--transfer', '--rpc', `${provider.url}/secret-key`])
  expect([run.failedIds, provider.payments]).toEqual([['transfer-plan'], []])
  expect(JSON.stringify(run)).not.toContain('secret-key')
})
