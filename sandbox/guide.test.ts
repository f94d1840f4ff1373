// The provider guide's example, run as its reader would: in plain Node, through the package's name.
import { readFileSync } from 'node:fs'
import { parseEther } from 'viem'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { beforeAll, expect, it, onTestFinished } from 'vitest'
import { PATHS } from '../providers/protocol/basic.ts'
import { FULL_PATHS } from '../providers/protocol/full.ts'
import { freePort } from '../scripts/postgres.ts'
import { buildKit, TSC } from '../scripts/provider-package.ts'
import { startAnvil } from './chain/anvil.ts'
import { chainClient, httpClient, transferBody } from './testing/client.ts'
import { runCommand, runNode } from './testing/command.ts'
import { expectProblem } from './testing/suite.ts'

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8')

beforeAll(buildKit)

it('is printed whole in the guide, in under 60 lines', () => {
  const example = read('examples/exchange.mjs')
  expect(read('docs/provider-guide.md')).toContain(`\`\`\`js\n${example}\`\`\``)
  expect(example.trimEnd().split('\n').length).toBeLessThan(60)
})

it('moves money, once for a key', async () => {
  const anvil = await startAnvil()
  onTestFinished(() => anvil.stop())
  const chain = chainClient(anvil)
  const PRIVATE_KEY = generatePrivateKey()
  await chain.setBalance({ address: privateKeyToAddress(PRIVATE_KEY), value: parseEther('10') })
  const PORT = await freePort()
  const { firstLine } = runNode(
    { RPC_URL: anvil.rpcUrl, PRIVATE_KEY, PASSWORD: 'secret', PORT },
    'examples/exchange.mjs',
  )
  expect(await firstLine).toBe('Ready.')

  const url = `http://127.0.0.1:${PORT}`
  const login = (password) => httpClient(url).post(PATHS.login, { username: 'demo', password })
  expectProblem(await login('wrong'), 401, 'wrong_credentials')
  const user = httpClient(url, { authorization: `Bearer ${(await login('secret')).body.token}` })
  const body = transferBody({ accountId: 'main', sourceCurrencySymbol: 'ETH', sourceAmount: '0.75' })
  const replies = []
  for (const key of ['first', 'first', 'second'])
    replies.push((await user.post(PATHS.transfer, body, key)).body)
  expect(replies[1].transferId).toBe(replies[0].transferId)
  expectProblem(await user.post(PATHS.transfer, body, 'third'), 422, 'insufficient_funds')

  const statuses = async () => (await user.get(FULL_PATHS.history)).body.transfers.map(({ status }) => status)
  await expect.poll(statuses, { timeout: 80_000 }).toEqual(['failed', 'sent', 'sent'])
  await chain.mine({ blocks: 1 })
  expect(await chain.getBalance({ address: body.destinationAddress })).toBe(parseEther('1.5'))
  expect((await user.get(PATHS.assets)).body.assets).toMatchObject([{ amount: '0.5' }])
})

it('has types that guard a caller of the package', async () => {
  const flags = '--ignoreConfig --noEmit --strict --module nodenext --types node'.split(' ')
  const { ended } = runCommand(process.execPath, TSC, ...flags, 'sandbox/testing/package-caller.ts')
  expect(await ended).toEqual({ exitCode: 0, lines: [], errors: '' })
})
