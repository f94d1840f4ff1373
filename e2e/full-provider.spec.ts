import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { parseEther } from 'viem'
import { expect, test } from './support/fixtures.ts'
import { look } from './support/look.ts'
import {
  connectSandbox,
  enterCode,
  fact,
  fill,
  move100,
  press,
  sees,
  setUpWallet,
  submitLogin,
} from './support/steps.ts'

const ARRIVED = /^0.02866012 ETH arrived$/

async function connected(extension, sandbox, customer) {
  const { address } = await setUpWallet(extension, sandbox)
  const page = await extension.popup()
  await connectSandbox(page, customer)
  return { page, address }
}

/** The sandbox exchange at another address. `meddle(request, reply)` may change a reply, or lose it by giving nothing. */
async function relayTo(target) {
  const relay = { meddle: (_request, reply) => reply }
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request
    const body = method === 'GET' ? undefined : await text(request)
    const passed = Object.entries(headers).filter(([name]) =>
      /^(authorization|content-type|idempotency-key)$/.test(name),
    )
    const upstream = await fetch(`${target}${url}`, { method, body, headers: passed })
    const reply = relay.meddle(request, (await upstream.text()).replaceAll(target, relay.url))
    if (reply === undefined) request.socket.destroy()
    else response.writeHead(upstream.status).end(reply)
  })
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  return Object.assign(relay, { url: `http://127.0.0.1:${server.address().port}` })
}

async function connectedThrough(relay, extension, sandbox, customer) {
  const { address } = await setUpWallet(extension, sandbox)
  const page = await extension.popup()
  await press(page, 'Providers')
  await press(page, 'Connect a provider')
  await fill(page, 'Provider’s address', new URL(relay.url).host)
  await press(page, 'Continue')
  await expect(page.locator('.account')).toContainText(`${new URL(relay.url).host}Sandbox Exchange`)
  await submitLogin(page, customer)
  await enterCode(page, customer)
  await press(page, 'Assets')
  await sees(page, '2,050.00 CAD')
  await press(page, 'Add funds')
  return { page, address }
}

test('a transfer whose reply is lost is found by its key, across a stop', async ({
  extension,
  sandbox,
  customer,
  chain,
}) => {
  const relay = await relayTo(sandbox.exchangeUrl)
  let { page, address } = await connectedThrough(relay, extension, sandbox, customer)
  await fill(page, 'Amount', '100')
  relay.meddle = ({ method, url }, reply) =>
    method === 'POST' || url.includes('/by-key/') ? undefined : reply
  await press(page, 'Move 100.00 CAD')
  await sees(page, 'It cannot be paid twice')
  await look(page, 'finding')
  await page.close()
  await extension.stopWorker()
  relay.meddle = ({ method }, reply) => (method === 'POST' ? undefined : reply)
  page = await extension.popup()
  await enterCode(page, customer)
  await sees(page, ARRIVED)
  expect((await customer.balances()).CAD).toBe('1950')
  expect(await chain.getBalance({ address })).toBe(parseEther('0.02866012'))
})

test('a price that ran out is not used, and the new one is shown beside the old', async ({
  extension,
  sandbox,
  customer,
}) => {
  const relay = await relayTo(sandbox.exchangeUrl)
  const { page } = await connectedThrough(relay, extension, sandbox, customer)
  relay.meddle = ({ url }, reply) =>
    url.includes('/estimate')
      ? JSON.stringify({ ...JSON.parse(reply), expiresInSeconds: 2, netReceived: '0.03' })
      : reply
  await fill(page, 'Amount', '100')
  await sees(page, 'This price has run out')
  await expect(page.getByRole('button', { name: /^Move/ })).toHaveCount(0)
  relay.meddle = (_request, reply) => reply
  await press(page, 'Get a new price')
  await sees(page, 'It was 0.03 ETH for 100.00 CAD')
  await expect(page.getByLabel('You receive')).toHaveValue('0.02866012')
  await look(page, 'new-price')
  expect(await customer.transfers()).toEqual([])
})

test.describe('with every other type of challenge', () => {
  test.use({ customerOptions: { challenges: ['device', 'page', 'signature'] } })

  test('an amount to arrive is quoted, approved and proved', async ({
    extension,
    sandbox,
    customer,
    chain,
  }) => {
    const { page, address } = await connected(extension, sandbox, customer)
    await press(page, 'Add funds')
    await page.getByRole('combobox', { name: 'Receive as' }).selectOption('USDC on Local chain')
    await fill(page, 'You receive', '50')
    await expect(fact(page, 'Network fee')).toHaveText('0.05 USDC')
    await press(page, /^Move \d/)
    await sees(page, 'Waiting for your approval')
    await look(page, 'approve-on-device')
    await sandbox.exchange.approve(customer.username)
    const opened = extension.context().waitForEvent('page')
    await page.getByRole('link', { name: /^Open 127/ }).click()
    await (await opened).getByRole('button').first().click()
    await page.bringToFront()
    await sees(page, 'saying that this address is yours')
    await look(page, 'prove-address')
    await press(page, 'Sign the message')
    await sees(page, /^50(\.\d+)? USDC arrived$/)
    expect(await chain.usdc('balanceOf', address)).toBeGreaterThanOrEqual(50_000_000n)
  })
})

test.describe('with a provider that holds transfers', () => {
  test.use({ customerOptions: { holdsTransfers: true } })

  test('one is cancelled, and the next arrives when it is released', async ({
    extension,
    sandbox,
    customer,
  }) => {
    const { page } = await connected(extension, sandbox, customer)
    for (const isCancelled of [true, false]) {
      await move100(page, 'Sandbox Exchange')
      await enterCode(page, customer)
      await sees(page, 'is holding this transfer')
      if (!isCancelled) break
      await look(page, 'held')
      await press(page, 'Cancel transfer')
      await press(page, 'Done')
      expect((await customer.balances()).CAD).toBe('2050')
    }
    await sandbox.exchange.release(customer.username)
    await sees(page, ARRIVED)
    expect((await customer.balances()).CAD).toBe('1950')
  })
})
