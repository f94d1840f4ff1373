import browser from 'webextension-polyfill'
import { browserHttp } from './browser-http.ts'
import { browserIsolate } from './browser-isolate.ts'
import { asJson } from './browser-kind.ts'
import { browserApprovalWindow, browserPages } from './browser-pages.ts'
import { loadScript } from './browser-scripts.ts'
import { openSignInWindow, redirectUriFor } from './browser-sign-in.ts'
import type { Platform, StorageArea } from './platform.ts'
import { KDF_COST } from './vault/cost.ts'

/** Content scripts can read and write `storage.local` unless told otherwise, which takes Chrome 140. Firefox cannot. */
export async function keepStorageFromPages(): Promise<void> {
  const local = browser.storage.local as { setAccessLevel?(options: { accessLevel: string }): Promise<void> }
  await local.setAccessLevel?.({ accessLevel: 'TRUSTED_CONTEXTS' }).catch(() => undefined)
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
  kdfCost: KDF_COST,
  async setAlarm(name, schedule) {
    if (!schedule) return void (await browser.alarms.clear(name))
    // Creating a periodic alarm anew would postpone it each time.
    const isSet =
      'periodInMinutes' in schedule &&
      (await browser.alarms.get(name))?.periodInMinutes === schedule.periodInMinutes
    if (!isSet) await browser.alarms.create(name, schedule)
  },
}
