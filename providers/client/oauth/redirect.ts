// The two ends of a trip through the browser's sign-in window.
import { GangwayError } from '../../../src/core/errors.ts'
import type { JsonObject } from '../../../src/core/json.ts'
import { hostOf } from '../../../src/core/url.ts'
import type { Step } from '../../connector.ts'
import { Refusal } from './failures.ts'

export function askToVisit(target: { url: string; captureUrl?: string }, resume: JsonObject): Step<never> {
  const message = `Sign in at ${hostOf(target.url)}, in the window that opens.`
  return { done: false, challenge: { prompt: { type: 'redirect', message, ...target }, resume } }
}

/** The query with which the window ended, if it belongs to the attempt that sent `state`. */
export function returnedQuery(finalUrl: string, redirectUri: string, state: string): URLSearchParams {
  const expected = new URL(redirectUri)
  const url = URL.canParse(finalUrl) ? new URL(finalUrl) : undefined
  if (
    url?.protocol !== expected.protocol ||
    url.host !== expected.host ||
    url.pathname !== expected.pathname
  ) {
    throw new GangwayError('refused', 'The sign-in window ended at an unexpected address. Start again.')
  }
  const states = url.searchParams.getAll('state')
  if (states.length !== 1 || states[0] !== state) {
    throw new GangwayError(
      'refused',
      'The reply does not belong to this sign-in (its “state” does not match), so Gangway did not use it. Start again.',
    )
  }
  return url.searchParams
}

export function codeIn(query: URLSearchParams, host: string): string {
  const error = query.get('error')
  if (error) throw new Refusal(host, error, query.get('error_description'))
  const [code, ...others] = query.getAll('code')
  if (!code || others.length > 0) {
    throw new GangwayError('refused', `${host} ended the sign-in without a usable code. Start again.`)
  }
  return code
}
