import browser from 'webextension-polyfill'
import { GangwayError } from '../src/core/errors.ts'
import { type Http, http } from '../src/net/http.ts'
import { IS_FIREFOX } from './browser-kind.ts'

let ruleInPlace: Promise<void> | undefined

/**
 * When a connection that was used before drops, the browser sends the request again by itself, a POST too. It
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
          requestHeaders: [
            { header: 'connection', operation: 'set', value: 'close' },
            // In Firefox the origin differs with each installation, so hosts could follow the user by it.
            ...(IS_FIREFOX ? [{ header: 'origin', operation: 'remove' as const }] : []),
          ],
        },
      },
    ],
  })
}

export const browserHttp: Http = async (request) => {
  const { protocol, hostname } = new URL(request.url)
  // Firefox would send the words "[object ReadableStream]". Callers then fall back to a plain body.
  if (IS_FIREFOX && request.streamed)
    throw new GangwayError('unreachable', 'Firefox cannot stream a request.')
  // A request might still get through, but the rule above would not hold for it.
  if (!(await browser.permissions.contains({ origins: [`${protocol}//${hostname}/*`] }))) {
    const message = `The browser keeps Gangway from ${hostname}. Allow access in Gangway’s Settings.`
    throw new GangwayError('unreachable', message)
  }
  ruleInPlace ??= closeEveryConnection().catch((error: unknown) => {
    ruleInPlace = undefined
    throw error
  })
  await ruleInPlace
  return http(request)
}
