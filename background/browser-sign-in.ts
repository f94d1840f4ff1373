import browser from 'webextension-polyfill'
import { GangwayError } from '../src/core/errors.ts'
import type { Platform } from './platform.ts'

const RULE_ID = 2

export const redirectUriFor = (providerUrl: string): string =>
  browser.identity.getRedirectURL(new URL(providerUrl).hostname)

/** A broker's callback answers with the token itself, so the wallet has to make that call, not the window. */
function captureRule({ from, to }: { from: string; to: string }): browser.DeclarativeNetRequest.Rule {
  const { host, pathname: path } = new URL(to)
  return {
    id: RULE_ID,
    condition: { urlFilter: `|${from}?`, resourceTypes: ['main_frame'] },
    action: { type: 'redirect', redirect: { transform: { scheme: 'https', host, port: '', path } } },
  }
}

export const openSignInWindow: Platform['openSignInWindow'] = async (url, capture) => {
  const { updateSessionRules } = browser.declarativeNetRequest
  await updateSessionRules({ removeRuleIds: [RULE_ID], addRules: capture ? [captureRule(capture)] : [] })
  try {
    return await browser.identity.launchWebAuthFlow({ url, interactive: true })
  } catch (cause) {
    const said = cause instanceof Error ? cause.message : ''
    const message = /approve|cancel/i.test(said)
      ? 'The sign-in window was closed.'
      : `The sign-in window failed. ${said}`
    throw new GangwayError('refused', message, { cause })
  } finally {
    await updateSessionRules({ removeRuleIds: [RULE_ID] })
  }
}
