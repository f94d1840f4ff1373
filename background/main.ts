import browser from 'webextension-polyfill'
import { asJson } from './browser-kind.ts'
import { browserPlatform, keepStorageFromPages } from './browser-platform.ts'
import { registerLazyScripts } from './browser-scripts.ts'
import { ITEM_NOTICE } from './notices.ts'
import { createWorker } from './worker.ts'

const worker = createWorker(browserPlatform)

self.addEventListener('install', registerLazyScripts)

const originOf = (url: string | undefined): string | undefined =>
  url && URL.canParse(url) ? new URL(url).origin : undefined

browser.runtime.onMessage.addListener(
  (message: unknown, sender: browser.Runtime.MessageSender & { origin?: string }) => {
    // The browser vouches for the sender. Only our own pages may make the UI's requests.
    const { id, origin = originOf(sender.url), tab, frameId = 0 } = sender
    if (id !== browser.runtime.id || !origin) return Promise.resolve(undefined)
    if (origin === location.origin) return worker.handle(asJson(message)).then(asJson)
    if (tab?.id === undefined) return Promise.resolve(undefined)
    const topOrigin = frameId === 0 ? origin : originOf(tab.url)
    return worker.handlePage(message, {
      origin,
      frameId,
      tabId: tab.id,
      topOrigin: topOrigin?.startsWith('http') ? topOrigin : undefined,
    })
  },
)

browser.windows.onRemoved.addListener((id) => worker.windowClosed(id))

browser.notifications.onClicked.addListener((id) =>
  id.startsWith(ITEM_NOTICE)
    ? browserPlatform.pages.showInWallet(id.slice(ITEM_NOTICE.length))
    : browser.tabs.create({ url: 'tab.html' }),
)

browser.alarms.onAlarm.addListener(() => worker.wake())

browser.runtime.onStartup.addListener(() => keepStorageFromPages().then(worker.wake))

browser.runtime.onInstalled.addListener(async ({ reason }) => {
  await keepStorageFromPages()
  const { phase } = await worker.wake()
  if (reason === 'install' && phase === 'new') await browser.tabs.create({ url: 'tab.html' })
})
