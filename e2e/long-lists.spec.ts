import { settingsFor } from '../bench/wallet/networks.ts'
import { Nodes } from '../bench/wallet/nodes.ts'
import { expect, test } from './support/fixtures.ts'
import { look } from './support/look.ts'
import { press, section, sees, setUpWallet } from './support/steps.ts'

test('an asset beyond the snapshot’s 50 is listed on request, and can be chosen to send', async ({
  extension,
}) => {
  const nodes = new Nodes(0)
  await extension.evaluate((settings) => chrome.storage.local.set({ settings }), await settingsFor(nodes, 15))
  await setUpWallet(extension)
  const page = await extension.popup()
  const rows = section(page, 'In your wallet').getByRole('listitem')
  await expect(page.getByRole('button', { name: 'Refresh' })).toBeVisible()
  await expect(rows).toHaveCount(12)
  const more = page.getByRole('button', { name: /^Show \d+ more$/ })
  const count = 12 + Number(/\d+/.exec(await more.innerText()))
  expect(count).toBeGreaterThan(90)
  await more.scrollIntoViewIfNeeded()
  await look(page, 'home-long')
  await more.click()
  await expect(rows).toHaveCount(count)

  await page.getByLabel('Show network').selectOption('Gnosis')
  await expect(rows).toHaveCount(16)
  await press(page, /^Token 14/)
  await sees(page, 'its name is its own claim')
  await press(page, /^Send/)
  await sees(page, /1 T14 available/)
  await nodes.stop()
})
