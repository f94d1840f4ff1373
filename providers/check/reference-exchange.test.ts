import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest'
import { startSandbox } from '../../sandbox/start.ts'
import { runChecker } from './testing/run.ts'

let sandbox
beforeAll(async () => {
  sandbox = await startSandbox()
})
afterEach(() => vi.useRealTimers())
afterAll(() => sandbox?.stop())

async function check(policy, flags = []) {
  const { exchange, exchangeUrl, rpcUrl } = sandbox
  const { username, password } = await exchange.createUser({ quoteSeconds: 60, ...policy })
  let needsApproval = false
  const run = await runChecker(
    { url: exchangeUrl },
    ['--username', username, '--password', password, '--transfer', '--rpc', rpcUrl, ...flags],
    {
      askCode: async () => (await exchange.codes(username))[0],
      tell(notice) {
        needsApproval = notice.startsWith('Waiting for you')
      },
      async wait(milliseconds) {
        if (needsApproval) await exchange.approve(username)
        needsApproval = false
        await exchange.settled()
        vi.setSystemTime(Date.now() + milliseconds)
      },
    },
  )
  return {
    ...run,
    balances: await exchange.balances(username),
    transfers: await exchange.transfers(username),
  }
}

test.each([
  ['ether that the checker picks', [], { CAD: '2040' }],
  ['a token', ['--from', 'USDC', '--to', 'USDC', '--amount', '12.5'], { USDC: '237.5' }],
])('the reference exchange passes every check, and pays %s once', async (_, flags, balances) => {
  const run = await check({}, flags)
  expect(run).toMatchObject({ level: 'full', failures: [], skippedIds: [], balances })
  expect(run.transfers).toHaveLength(1)
})

test.each([
  [{ challenges: [] }, 'passed', '2040'],
  [{ challenges: ['device', 'code', 'page'] }, 'passed', '2040'],
  [{ challenges: ['signature'] }, 'skipped', '2050'],
  [{ holdsTransfers: true }, 'skipped', '2040'],
])('it passes under the policy %j, with the arrival %s', async (policy, arrival, CAD) => {
  const run = await check(policy)
  expect(run).toMatchObject({ failures: [], balances: { CAD } })
  expect(run.check('arrival').status).toBe(arrival)
})
