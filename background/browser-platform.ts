import browser from 'webextension-polyfill'
import { browserHttp } from './browser-http.ts'
import { browserIsolate } from './browser-isolate.ts'
import { asJson, IS_FIREFOX } from './browser-kind.ts'
import { browserApprovalWindow, browserPages } from './browser-pages.ts'
import { openSignInWindow, redirectUriFor } from './browser-sign-in.ts'
import type { Platform, StorageArea } from './platform.ts'
import { type LoadScript, SCRIPT_SOURCES, scriptFile, scriptGlobal } from './scripts.ts'

declare function importScripts(...urls: string[]): void

/** A service worker may import a script at any later time only if it imported it while installing. */
export function registerLazyScripts(): void {
  importScripts(...Object.keys(SCRIPT_SOURCES).map(scriptFile))
}

/** Content scripts can read and write `storage.local` unless told otherwise, which takes Chrome 140. Firefox cannot. */
export async function keepStorageFromPages(): Promise<void> {
  const local = browser.storage.local as { setAccessLevel?(options: { accessLevel: string }): Promise<void> }
  await local.setAccessLevel?.({ accessLevel: 'TRUSTED_CONTEXTS' }).catch(() => undefined)
}

const loaded = new Map()

const addScript = (src: string): Promise<unknown> =>
  new Promise((onload, reject) => {
    const onerror = (): void => reject(new Error(`${src} did not load.`))
    document.head.append(Object.assign(document.createElement('script'), { src, onload, onerror }))
  })

const loadScript: LoadScript = async (name) => {
  if (!(scriptGlobal(name) in globalThis)) {
    // Two callers may both add it, which only declares its function twice.
    if (IS_FIREFOX) await addScript(scriptFile(name))
    else importScripts(scriptFile(name))
  }
  if (!loaded.has(name)) loaded.set(name, Reflect.get(globalThis, scriptGlobal(name))())
  return loaded.get(name)
}

const storageArea = (area: browser.Storage.StorageArea): StorageArea => ({
  get: async (key) => (await area.get(key))[key],
  set: (key, value) => area.set({ [key]: asJson(value) }),
  remove: (...keys) => area.remove(keys),
})

export const browserPlatform: Platform = {
  now: Date.now,
  http: browserHttp,
  isolate: browserIsolate,
  redirectUriFor,
  openSignInWindow,
  session: storageArea(browser.storage.session),
  local: storageArea(browser.storage.local),
  pages: browserPages,
  approvalWindow: browserApprovalWindow,
  loadScript,
  async notify(id, title, message) {
    await browser.notifications
      .create(id, { type: 'basic', iconUrl: 'icons/128.png', title, message })
      .catch(() => undefined)
  },
  kdfCost: { memoryKiB: 256 * 1024, passes: 2, lanes: 1 },
  async setAlarm(name, schedule) {
    if (!schedule) return void (await browser.alarms.clear(name))
    // Creating a periodic alarm anew would postpone it each time.
    const isSet =
      'periodInMinutes' in schedule &&
      (await browser.alarms.get(name))?.periodInMinutes === schedule.periodInMinutes
    if (!isSet) await browser.alarms.create(name, schedule)
  },
}
