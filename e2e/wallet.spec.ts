import jsQR from 'jsqr'
import { english, generateMnemonic } from 'viem/accounts'
import { freshAddress } from '../sandbox/testing/client.ts'
import { expect, test } from './support/fixtures.ts'
import { look } from './support/look.ts'
import {
  addressOf,
  choosePassword,
  chooseTestMode,
  connectSandbox,
  enterCode,
  enterPhrase,
  fill,
  press,
  reviewSend,
  section,
  sees,
  setUpAtFullCost,
  setUpWallet,
  unlock,
} from './support/steps.ts'

const lockAt = (page) =>
  page.evaluate(async () => (await chrome.storage.session.get('unlocked')).unlocked.lockAt)

/** Writes over the vault in IndexedDB. */
const damageFirstCopy = (page) =>
  page.evaluate(
    () =>
      new Promise((done) => {
        indexedDB.open('gangway').onsuccess = ({ target: { result } }) => {
          const transaction = result.transaction('records', 'readwrite')
          transaction.objectStore('records').put('garbage', 'vault')
          transaction.oncomplete = done
        }
      }),
  )

test('a phrase pasted with numbers gives the same address, and its QR code scans', async ({
  extension,
  sandbox,
}) => {
  const phrase = generateMnemonic(english, 256)
  const tab = await extension.onboardingTab()
  await chooseTestMode(tab, sandbox)
  await press(tab, 'Import a recovery phrase')
  await enterPhrase(tab, `${phrase} extra`)
  await sees(tab, 'This has 25')
  await look(tab, 'import')
  await enterPhrase(
    tab,
    phrase
      .split(' ')
      .map((word, index) => `${index + 1}.\t${word}`)
      .join('\n'),
  )
  await choosePassword(tab)
  await press(tab, 'Receive')
  const picture = await tab.getByRole('img', { name: 'QR code of your address' }).screenshot()
  const { pixels, width, height } = await tab.evaluate(
    async (bytes) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]))
      const { width, height } = image
      const canvas = new OffscreenCanvas(width, height).getContext('2d')
      canvas.drawImage(image, 0, 0)
      return { pixels: [...canvas.getImageData(0, 0, width, height).data], width, height }
    },
    [...picture],
  )
  expect(jsQR(Uint8ClampedArray.from(pixels), width, height).data).toBe(addressOf(phrase))
  await press(tab, 'Copy address')
  await sees(tab, 'Copied')
  expect(await tab.evaluate(() => navigator.clipboard.readText())).toBe(addressOf(phrase))

  const second = generateMnemonic(english)
  await press(tab, 'Back')
  await press(tab, /^Main/)
  await press(tab, 'Add an account')
  await press(tab, /^Import another phrase/)
  await fill(tab, 'Recovery phrase', second)
  await press(tab, 'Import')
  await press(tab, /^Account 2/)
  for (const each of [phrase, second]) await sees(tab, addressOf(each).slice(-4))
})

test('a stopped worker keeps the lock deadline, and a restarted browser locks', async ({
  extension,
  sandbox,
  customer,
}) => {
  await setUpAtFullCost(extension, sandbox)
  let page = await extension.popup()
  await connectSandbox(page, customer)
  const deadline = await lockAt(page)
  await page.close()
  await extension.stopWorker()
  page = await extension.popup()
  await expect(section(page, 'Total')).toBeVisible()
  await page.evaluate(() => chrome.runtime.sendMessage({ method: 'tick', params: {} }))
  expect(await lockAt(page)).toBe(deadline)

  await extension.restartBrowser()
  page = await extension.popup()
  await unlock(page)
  await expect(section(page, 'Sandbox Exchange')).toContainText('2,050.00 CAD')
})

test('a damaged vault opens from its second copy, and then from the phrase', async ({
  extension,
  sandbox,
}) => {
  const { phrase, address } = await setUpWallet(extension, sandbox)
  await damageFirstCopy(await extension.popup())
  await extension.restartBrowser()
  let page = await extension.popup()
  await unlock(page)
  await sees(page, address.slice(-4))

  await damageFirstCopy(page)
  await page.evaluate(() => chrome.storage.local.remove('vault'))
  await extension.restartBrowser()
  page = await extension.open('tab.html')
  await sees(page, 'Your wallet needs restoring')
  await look(page, 'recovery')
  await chooseTestMode(page, sandbox)
  await press(page, 'Restore from a recovery phrase')
  await enterPhrase(page, phrase)
  await choosePassword(page)
  await sees(page, address.slice(-4))
})

test.describe('in a locale with a decimal comma', () => {
  test.use({ locale: 'de-DE' })

  test('USDC is withdrawn with a pasted code and sent on', async ({
    extension,
    sandbox,
    customer,
    chain,
  }) => {
    const { address } = await setUpWallet(extension, sandbox)
    await chain.setBalance({ address, value: 10n ** 16n })
    const page = await extension.popup()
    await connectSandbox(page, customer, '2.050,00 CAD')
    await section(page, 'Sandbox Exchange')
      .getByRole('button', { name: /USD Coin/ })
      .click()
    await fill(page, 'Amount', '20,5')
    await press(page, 'Move 20,5 USDC')
    await page.getByLabel('6-digit code').focus()
    await page.evaluate(
      (code) => navigator.clipboard.writeText(`${code.slice(0, 3)} ${code.slice(3)}\n`),
      await customer.code(),
    )
    await page.keyboard.press('ControlOrMeta+V')
    await sees(page, /^20,45 USDC arrived$/)
    await press(page, 'Done')
    await section(page, 'In your wallet')
      .getByRole('button', { name: /USD Coin/ })
      .click()
    await press(page, 'Send from Local chain')
    const recipient = freshAddress()
    await reviewSend(page, '1,0000001', recipient)
    await sees(page, 'USDC has at most 6 decimal places')
    await press(page, 'Max')
    await expect(page.getByLabel('Amount')).toHaveValue('20.45')
    await press(page, 'Review')
    await press(page, 'Send 20,45 USDC')
    await sees(page, 'The network has confirmed it')
    expect(await chain.usdc('balanceOf', recipient)).toBe(20_450_000n)
    expect((await customer.balances()).USDC).toBe('229.5')
  })
})

test('test mode is entered and left in Settings', async ({ extension, sandbox }) => {
  await setUpWallet(extension)
  const page = await extension.popup()
  await press(page, 'Settings')
  await press(page, /^Test mode/)
  await fill(page, 'Sandbox address', sandbox.inboxUrl)
  await press(page, 'Enter test mode')
  await press(page, 'Connect Sandbox Exchange')
  await press(page, 'Fill in the sandbox’s demo login')
  await press(page, 'Sign in')
  await enterCode(page, { code: async () => (await sandbox.exchange.codes(sandbox.username))[0] })
  await expect(page.locator('.total-figure')).toHaveText('$3,007.35')
  await press(page, 'Settings')
  await page.getByRole('combobox', { name: 'Currency' }).selectOption('CAD')
  await press(page, 'Assets')
  await expect(page.locator('.total-figure')).toHaveText('CA$4,090.00')
  await press(page, 'Settings')
  await press(page, /^Test mode/)
  await press(page, 'Leave test mode')
  await expect(page.locator('.total-figure')).toHaveText('—')
  await expect(page.getByText('play money')).toHaveCount(0)
})
