// Connects oauth4webapi to the wallet's HTTP and to its errors.
import * as oauth from 'oauth4webapi'
import { isLoopback } from '../../../src/core/url.ts'
import { Refusal } from './failures.ts'
import { explanationIn, send, unexpected } from './send.ts'
import type { Environment } from './types.ts'

type FetchOptions = oauth.CustomFetchOptions<'GET' | 'POST', URLSearchParams | undefined>

const SECRET_PARAMETERS = ['code', 'code_verifier', 'device_code', 'refresh_token', 'token']

/** A request made with these options resolves only with a success. An OAuth error is thrown as a `Refusal`. */
export function requestOptions(environment: Environment, issuerUrl: string) {
  return {
    [oauth.allowInsecureRequests]: isLoopback(issuerUrl),
    [oauth.customFetch]: async (url: string, { method, headers, body }: FetchOptions): Promise<Response> => {
      const secrets = SECRET_PARAMETERS.map((name) => body?.get(name))
      const reply = await send(environment, { url, method, headers, body: body?.toString() }, secrets)
      // Some servers send their errors with HTTP 200.
      const reason = reply.body?.error
      if (typeof reason === 'string' && reason) throw new Refusal(reply.host, reason, explanationIn(reply))
      if (reply.status >= 300) throw unexpected(reply)
      // The library rejects null and '' where servers mean "no value". An empty scope does mean "nothing".
      const fields = Object.entries(reply.body ?? {}).filter(
        ([name, value]) => value !== null && (value !== '' || name === 'scope'),
      )
      return Response.json(Object.fromEntries(fields))
    },
  }
}
