import browser from 'webextension-polyfill'
import { browserPlatform, registerLazyScripts } from './browser-platform.ts'
import { createWorker } from './worker.ts'

const worker = createWorker(browserPlatform)

self.addEventListener('install', registerLazyScripts)

browser.runtime.onMessage.addListener((message: unknown, sender: browser.Runtime.MessageSender) => {
  // The browser vouches for the sender. Only our own pages may make the UI's requests.
  const isOurPage = sender.id === browser.runtime.id && sender.url?.startsWith(browser.runtime.getURL(''))
  return isOurPage ? worker.handle(message) : Promise.resolve(undefined)
})

browser.alarms.onAlarm.addListener(() => worker.wake())

browser.runtime.onStartup.addListener(() => worker.wake())

browser.runtime.onInstalled.addListener(async ({ reason }) => {
  const { phase } = await worker.wake()
  if (reason === 'install' && phase === 'new') await browser.tabs.create({ url: 'tab.html' })
})
