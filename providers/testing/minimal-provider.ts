import { once } from 'node:events'
import { createServer } from 'node:http'
import { createSecureServer } from 'node:http2'
import { text } from 'node:stream/consumers'

/** Return it from a route to close the connection without a reply. */
export const HANG_UP = Symbol('hang up')

export const reply = (status, body) => ({ isReply: true, status, body })

export const challenge = (
  requestId,
  challengeMessage = 'Enter the code',
  challengeType = '6_digit_code',
) => ({
  requestId,
  challengeMessage,
  challengeType,
})

/**
 * A provider with only the proposal's three endpoints, written from the proposal and sharing no code with the
 * wallet or the sandbox. It holds 500 CAD, sells ether at 4000, and does not deduplicate.
 *
 * A test replaces or adds routes in `routes`. A route gets the request and gives a JSON value, or
 * `reply(status, body)`, in which a string body goes out as it is. With `tls` (a key and a certificate) it speaks HTTP/2.
 */
export async function startMinimalProvider(pay = async (_address, _wei) => '', tls = undefined) {
  const sockets = new Map()
  const provider = {
    url: '',
    cad: 500,
    token: 'token-1',
    scheme: 'Bearer',
    requests: [],
    calls: (path) => provider.requests.filter((request) => request.path === `/api/v1/${path}`),
    /** Debits the account and pays. Resolves to the hash. */
    async payOut({ sourceAmount, destinationAddress }, share = 1) {
      provider.cad -= sourceAmount
      return pay(destinationAddress, BigInt(Math.round((sourceAmount / 4000) * share * 1e9)) * 10n ** 9n)
    },
    routes: {
      'POST /api/v1/login': ({ body }) =>
        body.password === 'correct horse'
          ? { token: provider.token, userId: body.username }
          : reply(401, { error: 'Wrong password' }),
      'GET /api/v1/assets': () => ({
        assets: [{ accountId: 'abc123', currencySymbol: 'CAD', amount: provider.cad, label: 'Savings' }],
      }),
      'POST /api/v1/transfer': async ({ body }) =>
        body.sourceAmount > provider.cad
          ? reply(400, { error: 'Insufficient funds' })
          : { transactionHash: await provider.payOut(body), chainId: 31337, requestId: 'r-1' },
    },
    stop() {
      for (const socket of sockets.values()) socket.destroy()
      server.close()
    },
  }

  function answer(request) {
    const route = provider.routes[`${request.method} ${request.path}`]
    if (!route) return reply(404, '<h1>Not found</h1>')
    const isKnown = request.headers.authorization === `${provider.scheme} ${provider.token}`
    return isKnown || request.path.endsWith('/login')
      ? route(request)
      : reply(401, { error: 'Invalid token' })
  }

  async function serve(incoming, response) {
    const { pathname: path, searchParams } = new URL(incoming.url, provider.url)
    const raw = await text(incoming).catch(() => undefined)
    // A request whose body never came is no request.
    if (raw === undefined || incoming.aborted) return
    const { method, headers, url } = incoming
    const request = {
      method,
      url,
      path,
      headers,
      raw,
      query: Object.fromEntries(searchParams),
      body: JSON.parse(raw || '{}'),
    }
    provider.requests.push(request)
    const result = await answer(request)
    if (result === HANG_UP) return sockets.get(incoming.socket.remotePort).destroy()
    const { status, body } = result?.isReply ? result : { status: 200, body: result }
    response.writeHead(status).end(typeof body === 'string' ? body : JSON.stringify(body))
  }

  const server = tls ? createSecureServer(tls, serve) : createServer(serve)
  server.on('connection', (socket) => sockets.set(socket.remotePort, socket))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  provider.url = `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`
  return provider
}
