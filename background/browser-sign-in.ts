import browser from 'webextension-polyfill'
import { GangwayError } from '../src/core/errors.ts'
import { IS_FIREFOX } from './browser-kind.ts'
import type { Platform } from './platform.ts'

type Capture = { from: string; to: string }

const RULE_ID = 2
const TAB_CHECK_MS = 500
const CLOSED = 'The sign-in window was closed.'

export const redirectUriFor = (providerUrl: string): string =>
  browser.identity.getRedirectURL(new URL(providerUrl).hostname)

/** A broker's callback answers with the token itself, so the wallet has to make that call, not the window. */
function captureRule({ from, to }: Capture): browser.DeclarativeNetRequest.Rule {
  const { host, pathname: path } = new URL(to)
  return {
    id: RULE_ID,
    condition: { urlFilter: `|${from}?`, resourceTypes: ['main_frame'] },
    action: { type: 'redirect', redirect: { transform: { scheme: 'https', host, port: '', path } } },
  }
}

/**
 * Firefox's sign-in window refuses an address whose `redirect_uri` is a broker's, so this uses a tab. Asking after
 * the tab also keeps the background page from being ended meanwhile.
 */
async function captureInTab(url: string, { from, to }: Capture): Promise<string> {
  const { tabs, webRequest } = browser
  const { id: tabId = -1 } = await tabs.create({ url: 'about:blank' })
  let ending: string | undefined
  const catchCallback = ({ url: visited }: { url: string }) => {
    const cancel = visited.startsWith(`${from}?`)
    if (cancel) ending ??= to + visited.slice(from.length)
    return { cancel }
  }
  webRequest.onBeforeRequest.addListener(catchCallback, { tabId, urls: ['<all_urls>'] }, ['blocking'])
  try {
    await tabs.update(tabId, { url })
    while (!ending) {
      await new Promise((resolve) => setTimeout(resolve, TAB_CHECK_MS))
      await tabs.get(tabId)
    }
    await tabs.remove(tabId)
  } catch (cause) {
    if (!ending) throw new GangwayError('refused', CLOSED, { cause })
  } finally {
    webRequest.onBeforeRequest.removeListener(catchCallback)
  }
  return ending
}

export const openSignInWindow: Platform['openSignInWindow'] = async (url, capture) => {
  if (IS_FIREFOX && capture) return captureInTab(url, capture)
  const { updateSessionRules } = browser.declarativeNetRequest
  await updateSessionRules({ removeRuleIds: [RULE_ID], addRules: capture ? [captureRule(capture)] : [] })
  try {
    return await browser.identity.launchWebAuthFlow({ url, interactive: true })
  } catch (cause) {
    const said = cause instanceof Error ? cause.message : ''
    const message = /approve|cancel/i.test(said) ? CLOSED : `The sign-in window failed. ${said}`
    throw new GangwayError('refused', message, { cause })
  } finally {
    await updateSessionRules({ removeRuleIds: [RULE_ID] })
  }
}
