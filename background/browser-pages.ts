import browser from 'webextension-polyfill'
import { NUDGE } from '../src/api/page.ts'
import { IS_FIREFOX } from './browser-kind.ts'
import { PRESET_CHAIN_IDS, type PresetChains, presetScripts } from './dapps/presets.ts'
import type { Platform } from './platform.ts'
import { familyPageFile } from './scripts.ts'

const WINDOW = { width: 376, height: 640 }
const BUSY_PAGE_MS = 2000

const IN_EVERY_PAGE = {
  matches: ['https://*/*', 'http://*/*'],
  runAt: 'document_start' as const,
  world: 'MAIN' as const,
  allFrames: true,
}

const ignore = (): undefined => undefined

const registered = async (): Promise<string[]> =>
  (await browser.scripting.getRegisteredContentScripts()).map(({ id }) => id)

/** They are kept in memory only: they name sites that are not connected too. */
async function setPresets(chains: PresetChains | undefined): Promise<void> {
  const ids = (await registered()).filter((id) => PRESET_CHAIN_IDS.includes(id))
  if (ids.length > 0) await browser.scripting.unregisterContentScripts({ ids })
  const manner = { runAt: 'document_start' as const, allFrames: true, persistAcrossSessions: false }
  const scripts = chains ? presetScripts(chains).map((script) => ({ ...script, ...manner })) : []
  if (scripts.length > 0) await browser.scripting.registerContentScripts(scripts)
}

export const browserPages: Platform['pages'] = {
  nudge: ({ tabId, frameId }) =>
    new Promise((resolve) => {
      const timer = setTimeout(() => resolve(undefined), BUSY_PAGE_MS)
      browser.tabs
        .sendMessage(tabId, NUDGE, { frameId })
        .then(
          (ids) => resolve(Array.isArray(ids) ? ids : []),
          () => resolve([]),
        )
        .finally(() => clearTimeout(timer))
    }),

  nudgeAll() {
    const nudge = ({ id }: browser.Tabs.Tab) =>
      id !== undefined && browser.tabs.sendMessage(id, NUDGE).catch(ignore)
    browser.tabs.query({}).then((tabs) => tabs.map(nudge), ignore)
  },

  async offer(families) {
    const present = (await registered()).filter((id) => !PRESET_CHAIN_IDS.includes(id))
    const gone = present.filter((id) => !families.includes(id))
    if (gone.length > 0) await browser.scripting.unregisterContentScripts({ ids: gone })
    const added = families
      .filter((family) => !present.includes(family))
      .map((family) => ({ ...IN_EVERY_PAGE, id: family, js: [familyPageFile(family)] }))
    if (added.length > 0) await browser.scripting.registerContentScripts(added)
  },

  // Firefox's patterns cannot name a port, so there every page asks.
  preset: async (chains) => (IS_FIREFOX ? undefined : setPresets(chains).catch(ignore)),

  async showInWallet(id) {
    await browser.tabs.create({ url: `tab.html#${encodeURIComponent(id)}` })
  },
}

export const browserApprovalWindow: Platform['approvalWindow'] = {
  async open() {
    // The worker may have stopped before it could store the id of the last one.
    const [orphan] = await browser.runtime.getContexts({
      documentUrls: [browser.runtime.getURL('approval.html')],
    })
    if (orphan && (await browser.windows.get(orphan.windowId).catch(ignore))?.type === 'popup')
      return orphan.windowId
    const {
      left = 0,
      top = 0,
      width = WINDOW.width,
    } = (await browser.windows.getLastFocused().catch(ignore)) ?? {}
    const options = { ...WINDOW, type: 'popup' as const, url: 'approval.html' }
    // Where the toolbar's popup would be. The browser refuses a place that is mostly off the screen.
    const beside = { ...options, left: left + width - WINDOW.width, top }
    return (await browser.windows.create(beside).catch(() => browser.windows.create(options))).id ?? -1
  },
  exists: (id) =>
    browser.windows.get(id).then(
      () => true,
      () => false,
    ),
  focus: (id) => browser.windows.update(id, { focused: true }).then(ignore, ignore),
  close: (id) => browser.windows.remove(id).catch(ignore),
}
