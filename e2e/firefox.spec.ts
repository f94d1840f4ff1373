import { parseEther, toHex, verifyMessage } from 'viem'
import { HANG_UP } from '../providers/testing/minimal-provider.ts'
import { freshAddress } from '../sandbox/testing/client.ts'
import { request, startSite } from './support/dapps.ts'
import { launchFirefox } from './support/firefox.ts'
import { control, decide, fill, look, OFTEN, press, sees } from './support/firefox-steps.ts'
import { test as base, expect } from './support/fixtures.ts'
import { addressOf, PASSWORD } from './support/steps.ts'

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  async firefox({}, use) {
    const firefox = await launchFirefox()
    await use(firefox)
    await firefox.close()
  },
  // biome-ignore lint/correctness/noEmptyPattern: as above
  async site({}, use) {
    const site = await startSite()
    await use(site)
    site.stop()
  },
})

const textsOf = (page, selector) =>
  page.$$eval(selector, (found) => found.map(({ textContent }) => textContent))

async function setUp(tab, sandbox) {
  await press(tab, 'Test mode')
  await fill(tab, 'Sandbox address', sandbox.exchangeUrl)
  await press(tab, 'Create a new wallet')
  const readWords = () => textsOf(tab, '[aria-label="Recovery phrase"] li')
  await expect.poll(readWords, OFTEN).toHaveLength(12)
  const words = await readWords()
  await press(tab, 'I have written it down')
  await control(tab, 'input', 'Word …')
  for (const label of await textsOf(tab, 'label')) await fill(tab, label, words[Number(label.slice(5)) - 1])
  await press(tab, 'Continue')
  await fill(tab, 'Password', PASSWORD)
  await fill(tab, 'Repeat the password', PASSWORD)
  await press(tab, 'Open my wallet')
  await sees(tab, 'Connect Sandbox Exchange')
  return addressOf(words.join(' '))
}

async function signIn(page, { username, password }) {
  await fill(page, 'Username', username)
  await fill(page, 'Password', password)
  await press(page, 'Sign in')
}

async function enterCode(page, customer) {
  await control(page, 'input', '6-digit code')
  await fill(page, '6-digit code', await customer.code())
}

// One test, since starting Firefox and making a vault cost more than all the steps.
test('the packaged zip works in Firefox', async ({ firefox, sandbox, customer, chain, minimal, site }) => {
  const tab = await firefox.opened('tab.html')
  const address = await setUp(tab, sandbox)
  await tab.close()
  let page = await firefox.popup()

  await test.step('the exchange is connected', async () => {
    await press(page, 'Connect Sandbox Exchange')
    await signIn(page, customer)
    await enterCode(page, customer)
    await sees(page, '$3,007.35')
    await look(page, 'home')
  })

  await test.step('funds arrive, though the background page is ended on the way', async () => {
    await press(page, 'Add funds')
    await fill(page, 'Amount', '100')
    await sees(page, '1 ETH = 3,417.00 CAD')
    await look(page, 'add-funds')
    await press(page, 'Move 100.00 CAD')
    await chain.setAutomine(false)
    try {
      await enterCode(page, customer)
      await sees(page, 'Watching your address')
      await page.close()
      await firefox.endBackground()
      await chain.mine({ blocks: 1 })
    } finally {
      await chain.setAutomine(true)
    }
    page = await firefox.popup()
    await sees(page, '0.02866012 ETH arrived')
    await look(page, 'arrived')
    expect(await chain.getBalance({ address })).toBe(parseEther('0.02866012'))
    expect(await customer.transfers()).toMatchObject([{ state: 'paid', destinationAddress: address }])
    await press(page, 'Done')
  })

  await test.step('some is sent on', async () => {
    const recipient = freshAddress()
    await press(page, 'Send')
    await fill(page, 'Amount', '0.01')
    await fill(page, 'To', recipient)
    await look(page, 'send')
    await press(page, 'Review')
    await control(page, 'button', 'Send 0.01 ETH')
    await look(page, 'review')
    await press(page, 'Send 0.01 ETH')
    await sees(page, 'The network has confirmed it.')
    expect(await chain.getBalance({ address: recipient })).toBe(parseEther('0.01'))
    await press(page, 'Done')
  })

  await test.step('a transfer whose connection drops is not sent again', async () => {
    minimal.routes['POST /api/v1/transfer'] = ({ body }) => minimal.payOut(body).then(() => HANG_UP)
    await press(page, 'Providers')
    await press(page, 'Connect a provider')
    await fill(page, 'Provider’s address', minimal.url)
    await press(page, 'Continue')
    await signIn(page, { username: 'customer', password: 'correct horse' })
    await press(page, 'Assets')
    await press(page, '500.00 CAD…')
    await fill(page, 'Amount', '100')
    await press(page, 'Move 100.00 CAD')
    await sees(page, '0.025 ETH arrived')
    const [transfer, ...repeats] = minimal.calls('transfer')
    expect(repeats).toEqual([])
    expect(transfer.headers).not.toHaveProperty('origin')
    await page.close()
  })

  await test.step('a dapp gets a signature, though the background page is ended while it waits', async () => {
    const dapp = await firefox.browser.newPage()
    await dapp.goto(site.url)
    const connecting = request(dapp, 'eth_requestAccounts')
    await decide(await firefox.opened('approval.html'), 'Connect')
    expect(await connecting).toEqual([address.toLowerCase()])

    const message = 'Signed in Firefox'
    const signing = request(dapp, 'personal_sign', [toHex(message), address])
    const window = await firefox.opened('approval.html')
    await sees(window, message)
    await look(window, 'sign')
    await firefox.endBackground()
    await decide(window, 'Sign')
    expect(await verifyMessage({ address, message, signature: await signing })).toBe(true)
  })
})
