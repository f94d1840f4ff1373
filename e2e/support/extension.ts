import { existsSync, mkdtempSync, rmSync, statfsSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { chromium, expect } from '@playwright/test'
import { findBrowser } from '../../scripts/browser.ts'

const FOLDER = resolve('dist/chrome')
const IN_MEMORY = '/dev/shm'
const OFTEN = { intervals: [50] }

/** In memory, since the wallet waits for the disk at each write. A container may have too little of it. */
function scratchFolder() {
  if (!existsSync(IN_MEMORY)) return tmpdir()
  const { bavail, bsize } = statfsSync(IN_MEMORY)
  return bavail * bsize > 4e9 ? IN_MEMORY : tmpdir()
}

/** Runs in a page of the extension. A side panel and the offscreen document are no pages to Playwright. */
async function closeOtherViews() {
  for (const view of chrome.extension.getViews()) if (view !== window) view.close()
  if (await chrome.offscreen.hasDocument()) await chrome.offscreen.closeDocument()
  const views = await chrome.runtime.getContexts({})
  return views.filter(({ contextType }) => contextType !== 'BACKGROUND').map(({ documentUrl }) => documentUrl)
}

/** Runs in a page of the extension. */
async function eraseState() {
  const { alarms, storage, notifications, declarativeNetRequest: rules } = chrome
  await Promise.all([alarms.clearAll(), storage.local.clear(), storage.session.clear()])
  await chrome.scripting.unregisterContentScripts()
  await rules.updateSessionRules({ removeRuleIds: (await rules.getSessionRules()).map(({ id }) => id) })
  for (const id of Object.keys(await notifications.getAll())) await notifications.clear(id)
  for (const { name } of await indexedDB.databases()) {
    await new Promise((onsuccess, onerror) =>
      Object.assign(indexedDB.deleteDatabase(name), { onsuccess, onerror }),
    )
  }
}

/** The built extension in a real Chromium, on a fresh profile, with no way off this machine. */
export async function launchExtension(options = {}, flags = [], folder = FOLDER) {
  const scratch = scratchFolder()
  const profile = mkdtempSync(join(scratch, 'gangway-'))
  const errors = []
  let context
  let origin
  let control
  let isJustInstalled = true

  async function start() {
    context = await chromium.launchPersistentContext(profile, {
      executablePath: await findBrowser(),
      // Chromium's shared memory is in files there.
      env: { ...process.env, TMPDIR: scratch },
      ignoreDefaultArgs: ['--disable-extensions', '--disable-back-forward-cache'],
      args: [
        `--load-extension=${folder}`,
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost, EXCLUDE *.localhost',
        '--no-proxy-server',
        // The tests' own servers sign their certificates themselves.
        '--ignore-certificate-errors',
        // Without a graphics card, an emulated one and each spinner cost processor time.
        '--disable-gpu',
        ...flags,
      ],
      locale: 'en-US',
      reducedMotion: 'reduce',
      permissions: ['clipboard-read', 'clipboard-write'],
      ...options,
    })
    context.on('weberror', (error) => errors.push(error.error()))
    control = context.pages()[0]
    if (origin) return
    const worker = context.serviceWorkers()[0] ?? (await context.waitForEvent('serviceworker'))
    origin = worker.url().replace('/worker.js', '')
  }

  async function open(page) {
    const opened = await context.newPage()
    await opened.setViewportSize(
      page === 'popup.html' ? { width: 360, height: 600 } : { width: 900, height: 760 },
    )
    await opened.goto(`${origin}/${page}`)
    return opened
  }

  /** In a page of the extension that runs none of its code. */
  async function evaluate(work, argument) {
    if (!control.url().startsWith(origin)) await control.goto(`${origin}/manifest.json`)
    return control.evaluate(work, argument)
  }

  const findOnboarding = () => context.pages().find((page) => page.url().endsWith('/tab.html'))

  async function installed() {
    if (isJustInstalled) await expect.poll(findOnboarding, OFTEN).toBeDefined()
    isJustInstalled = false
  }

  /** Runs `work` once the worker has stopped, and gives whether it stayed so. */
  async function whileStopped(work) {
    const session = await context.newCDPSession(control)
    let hasStopped = false
    let hasWoken = false
    const stopped = new Promise((done) => {
      session.on('ServiceWorker.workerVersionUpdated', ({ versions }) => {
        for (const { scriptURL, runningStatus } of versions) {
          if (!scriptURL.startsWith(origin)) continue
          if (runningStatus === 'stopped') hasStopped = true
          else hasWoken ||= hasStopped
        }
        if (hasStopped) done()
      })
    })
    await session.send('ServiceWorker.enable')
    await session.send('ServiceWorker.stopAllWorkers')
    await stopped
    await work?.()
    await session.detach()
    return !hasWoken
  }

  await start()
  return {
    errors,
    profile,
    id: new URL(origin).host,
    context: () => context,
    open,
    popup: () => open('popup.html'),
    evaluate,

    /** The tab that the extension opens by itself when it is installed. After a reset, it is opened here. */
    async onboardingTab() {
      await installed()
      if (!findOnboarding()) await (await context.newPage()).goto(`${origin}/tab.html`)
      return findOnboarding()
    },

    async closeOnboarding() {
      await installed()
      await findOnboarding()?.close()
    },

    /** Resolves once the browser reports the worker stopped. Close the wallet's windows first: they wake it. */
    stopWorker: () => whileStopped(),

    /** Leaves no window, no worker and nothing stored, for a tenth of the cost of a new browser. */
    async reset() {
      await installed()
      await context.unrouteAll({ behavior: 'ignoreErrors' })
      // A site's next request may open a window while the others close.
      for (let isClean = false; !isClean; ) {
        for (const page of context.pages()) if (page !== control) await page.close()
        await expect.poll(() => evaluate(closeOtherViews), OFTEN).toEqual([`${origin}/manifest.json`])
        // A late event may wake the worker, which would then remember what is erased.
        isClean = (await whileStopped(() => evaluate(eraseState))) && context.pages().length === 1
      }
      await context.clearCookies()
    },

    async restartBrowser() {
      await context.close()
      await start()
    },

    async close() {
      await context.close()
      rmSync(profile, { recursive: true, force: true, maxRetries: 5 })
    },
  }
}
