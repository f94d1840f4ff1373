import { connectSite, openSite, request, startSite } from './support/dapps.ts'
import { expect, test } from './support/fixtures.ts'
import { setUpOffline } from './support/offline.ts'

// No reply from the worker can come between microtasks, so `atOnce` gives only what the page's own process knew.
const PAGE = `<!doctype html><title>A site</title><script>
async function atOnce() {
  let chainId = 'not yet'
  ethereum.request({ method: 'eth_chainId' }).then((answer) => { chainId = answer }, () => {})
  for (let turn = 0; turn < 20; turn += 1) await null
  return chainId
}
const first = atOnce()
const changes = []
ethereum.on('chainChanged', (chainId) => changes.push(chainId))
</script>`

test('a page has its own chain id without waiting for the worker, and hears if that was wrong', async ({
  extension,
}) => {
  const routes = {
    '/': { body: PAGE },
    '/sandboxed': { body: PAGE, headers: { 'content-security-policy': 'sandbox allow-scripts' } },
  }
  const [site, neighbour] = await Promise.all([startSite(routes), startSite(routes)])
  const node = { enabled: true, rpcUrls: [site.url] }
  await setUpOffline(extension, { 'eip155:1': node, 'eip155:10': node })
  const page = await openSite(extension, site.url)
  const firstAt = (url) => page.goto(url).then(() => page.evaluate('first'))
  expect(await page.evaluate('first')).toBe('0x1')
  await connectSite(extension, page)
  expect(await request(page, 'wallet_switchEthereumChain', [{ chainId: '0xa' }])).toBeNull()
  expect(await request(page, 'eth_chainId')).toBe('0xa')
  await expect.poll(() => page.evaluate('atOnce()')).toBe('0xa')
  expect(await page.evaluate('changes')).toEqual(['0xa'])

  await extension.stopWorker()
  expect(await firstAt(site.url)).toBe('0xa')
  expect(await firstAt(neighbour.url)).toBe('0x1')
  expect(await firstAt(`${site.url}/sandboxed`)).toBe('not yet')

  await extension.evaluate(() =>
    chrome.scripting.updateContentScripts([{ id: '0xa', js: ['page/chains/0x38.js'] }]),
  )
  expect(await firstAt(site.url)).toBe('0x38')
  await expect.poll(() => page.evaluate('changes')).toEqual(['0xa'])
  expect(await firstAt(site.url)).toBe('0xa')
  for (const server of [site, neighbour]) server.stop()
})
