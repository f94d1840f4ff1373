import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'

export const LOGIN = { username: 'tester', password: 'correct horse' }

export const reply = (status, body, headers = {}) => ({ status, body, headers })

export const ok = (body) => reply(200, body)

/**
 * Serves `answer` on loopback until the test ends. `provider.alter(request, next)` stands in front of it, which
 * is how a test breaks a reply. A string body goes out as it is, and no reply at all drops the connection.
 */
export async function serve(provider, answer) {
  provider.requests = []
  const server = createServer(async (incoming, response) => {
    const { pathname: path, searchParams } = new URL(incoming.url, provider.url)
    const raw = await text(incoming)
    const request = {
      route: `${incoming.method} ${path.replace('/api/v1', '')}`,
      path,
      url: incoming.url,
      headers: incoming.headers,
      query: Object.fromEntries(searchParams),
      body: JSON.parse(raw || '{}'),
    }
    provider.requests.push(request)
    const next = () => answer(request)
    const result = await (provider.alter ? provider.alter(request, next, provider) : next())
    if (!result) return incoming.socket.destroy()
    const { status, body, headers } = result
    response.writeHead(status, { 'content-type': 'application/json', ...headers })
    response.end(typeof body === 'string' ? body : JSON.stringify(body))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  provider.url = `http://127.0.0.1:${server.address().port}`
  provider.stop = () => {
    server.closeAllConnections()
    server.close()
  }
  onTestFinished(provider.stop)
  return provider
}

/** Changes, in place, the body of each plain 200 reply to a route. */
export const editing = (route, edit) => ({
  async alter(request, next) {
    const result = await next()
    const isMeant = route instanceof RegExp ? route.test(request.route) : request.route === route
    if (isMeant && result.status === 200 && !result.body.challengeMessage) {
      result.body = structuredClone(result.body)
      edit(result.body, request)
    }
    return result
  },
})

/** Changes, in place, each reply that `matches`. */
export const rewriting = (matches, edit) => ({
  async alter(request, next) {
    const result = structuredClone(await next())
    if (matches(result.body, request)) edit(result, request)
    return result
  },
})
