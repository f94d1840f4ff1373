import browser from 'webextension-polyfill'

declare const chrome: { sidePanel?: { open(options: { windowId: number }): Promise<void> } }

export const hasSidePanel = (): boolean => (chrome.sidePanel ?? browser.sidebarAction) !== undefined

export async function openInPanel(): Promise<void> {
  if (chrome.sidePanel)
    await chrome.sidePanel.open({ windowId: (await browser.windows.getCurrent()).id ?? -1 })
  // Firefox allows this only during the click itself, so nothing may be awaited first.
  else await browser.sidebarAction.open()
  window.close()
}
