import { GangwayError } from '../../../src/core/errors.ts'
import { hostOf, isLoopback } from '../../../src/core/url.ts'

const MAX_LENGTH = 8000

/** Checks an address that the server at `ownUrl` wants opened or called, and gives it in its normal form. */
export function safeAddress(given: unknown, ownUrl: string): string {
  if (typeof given === 'string' && given.length <= MAX_LENGTH && URL.canParse(given)) {
    const { protocol, username, password, href } = new URL(given)
    const isReachable = isLoopback(href)
      ? isLoopback(ownUrl) && /^https?:$/.test(protocol)
      : protocol === 'https:'
    if (isReachable && !username && !password) return href
  }
  throw new GangwayError(
    'bad_reply',
    `${hostOf(ownUrl)} gave an address that is not a plain https address on the internet, so Gangway did not use it. Tell the provider.`,
  )
}

/** Keeps the query that the address already has, as RFC 6749 §3.1 requires. */
export function withQuery(address: string, query: Readonly<Record<string, string>>): string {
  const url = new URL(address)
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value)
  return url.href
}
