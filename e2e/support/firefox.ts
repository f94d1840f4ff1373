import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { launch } from 'puppeteer-core'
import { findFirefox } from '../../scripts/browser.ts'
import { FIREFOX_ID } from '../../scripts/package/firefox-manifest.ts'
import { forFirefox, readFiles, zip } from '../../scripts/package/zips.ts'
import { OFTEN, urlOf } from './firefox-steps.ts'

/** All but loopback goes to a proxy that hangs up, with no way round it and no name looked up. */
const offline = (port) => ({
  'network.proxy.type': 1,
  'network.proxy.http': '127.0.0.1',
  'network.proxy.http_port': port,
  'network.proxy.ssl': '127.0.0.1',
  'network.proxy.ssl_port': port,
  'network.proxy.failover_direct': false,
  'network.proxy.allow_bypass': false,
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.connectivity-service.enabled': false,
})

/** Without a graphics card, each spinner and each spare process costs processor time. */
const THRIFTY = {
  'ui.prefersReducedMotion': 1,
  'ui.caretBlinkTime': 0,
  'layout.frame_rate': 10,
  'dom.ipc.processPrelaunch.enabled': false,
}

/** The packaged zip in a real Firefox, on a fresh profile, with no way off this machine. */
export async function launchFirefox() {
  const folder = mkdtempSync(join(tmpdir(), 'gangway-firefox-'))
  const archive = join(folder, 'gangway.zip')
  writeFileSync(archive, zip(forFirefox(readFiles('dist/chrome'))))
  const proxy = createServer((socket) => socket.destroy()).unref()
  await once(proxy.listen(0, '127.0.0.1'), 'listening')
  const uuid = randomUUID()
  const origin = `moz-extension://${uuid}`
  const browser = await launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    args: ['--remote-allow-system-access'],
    defaultViewport: null,
    timeout: 120_000,
    extraPrefsFirefox: {
      ...offline(proxy.address().port),
      ...THRIFTY,
      'extensions.webextensions.uuids': JSON.stringify({ [FIREFOX_ID]: uuid }),
    },
  })

  async function open(page, url) {
    page.goto(url, { timeout: 0 }).catch(() => undefined)
    await expect.poll(() => urlOf(page), OFTEN).toBe(url)
    return page
  }

  /** Waits for a page that the extension opens. */
  async function opened(file) {
    let found
    const search = async () => {
      for (const page of await browser.pages()) if ((await urlOf(page)) === `${origin}/${file}`) found = page
      return found
    }
    await expect.poll(search, OFTEN).toBeDefined()
    return found
  }

  // This page has the browser's own rights, as its add-on debugger has.
  const system = await open((await browser.pages())[0], 'about:config')
  await browser.installExtension(archive)
  return {
    browser,
    opened,

    /** The popup's page, in a tab of its size. */
    async popup() {
      const page = await browser.newPage()
      await page.setViewport({ width: 360, height: 600 })
      return open(page, `${origin}/popup.html`)
    },

    /** As Firefox does when the page is idle. A message that comes just then calls it off. */
    async endBackground() {
      const end = () =>
        system.evaluate(async (id) => {
          const { extension } = WebExtensionPolicy.getByID(id)
          await extension.terminateBackground({ disableResetIdleForTest: true })
          return extension.backgroundState
        }, FIREFOX_ID)
      await expect.poll(end, OFTEN).toBe('stopped')
    },

    async close() {
      await browser.close()
      proxy.close()
      rmSync(folder, { recursive: true, force: true })
    },
  }
}
