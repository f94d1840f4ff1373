import { invalid } from './errors.ts'

const MAX_LENGTH = 2000

/** The hosts that the manifest lets the wallet reach without TLS. */
export function isLoopback(url: string): boolean {
  return ['localhost', '127.0.0.1', '[::1]'].includes(new URL(url).hostname)
}

export const hostOf = (url: string): string => new URL(url).host

/**
 * Reads a server's address as people type it, with or without a scheme, and gives it without a trailing slash.
 * Only `https` passes, loopback aside. The query is kept, since some nodes take their key there.
 */
export function parseServerUrl(typed: string): string {
  if (typed.length > MAX_LENGTH) throw invalid(`An address has at most ${MAX_LENGTH} characters.`)
  const text = typed.replace(/\p{Cf}/gu, '').trim()
  if (text === '') throw invalid('Enter an address.')
  const hasScheme = /^[a-z][a-z0-9+.-]*:\/\//i.test(text)
  const full = hasScheme ? text : `https://${text}`
  if (/\s/.test(text) || !URL.canParse(full)) throw invalid('That is not a web address.')
  const url = new URL(full)
  if (!hasScheme && isLoopback(full)) url.protocol = 'http:'
  if (url.protocol !== 'https:' && !(url.protocol === 'http:' && isLoopback(full))) {
    throw invalid('The address must start with https://. Plain http is only for this computer.')
  }
  if (url.username || url.password) throw invalid('Leave the username and password out of the address.')
  return `${url.origin}${url.pathname.replace(/\/+$/, '')}${url.search}`
}

/** As `parseServerUrl`, for an address to which paths will be added. */
export function parseBaseUrl(typed: string): string {
  return parseServerUrl(typed).replace(/\?.*/, '')
}
