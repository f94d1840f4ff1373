import browser from 'webextension-polyfill'
import { type Http, http } from '../src/net/http.ts'

let ruleInPlace: Promise<void> | undefined

/**
 * When a connection that was used before drops, Chromium sends the request again by itself, a POST too. It
 * never does so on a new connection, and `Connection: close` makes every HTTP/1.1 connection a new one.
 * `fetch` may not set that header, but a rule on our own requests may.
 */
function closeEveryConnection(): Promise<void> {
  return browser.declarativeNetRequest.updateSessionRules({
    removeRuleIds: [1],
    addRules: [
      {
        id: 1,
        condition: { initiatorDomains: [location.hostname], resourceTypes: ['xmlhttprequest'] },
        action: {
          type: 'modifyHeaders',
          requestHeaders: [{ header: 'connection', operation: 'set', value: 'close' }],
        },
      },
    ],
  })
}

export const browserHttp: Http = async (request) => {
  ruleInPlace ??= closeEveryConnection().catch((error: unknown) => {
    ruleInPlace = undefined
    throw error
  })
  await ruleInPlace
  return http(request)
}
