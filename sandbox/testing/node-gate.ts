// A relay in front of anvil, with which a test stops one replica at an exact call.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'

export async function startNodeGate(rpcUrl) {
  let trap
  let isShut = false
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined)
    if (isShut || body === undefined) return response.writeHead(503).end()
    const sprung = trap?.method === JSON.parse(body).method ? trap : undefined
    if (sprung) trap = undefined
    if (sprung?.when === 'before') return sprung.resolve()
    const reply = await (
      await fetch(rpcUrl, { method: 'POST', headers: { 'content-type': 'application/json' }, body })
    ).text()
    if (!sprung) return response.end(reply)
    sprung.resolve()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    /** Resolves at the next call of `method`, which gets no reply: `before` or `after` the node has seen it. */
    hang: (when, method) =>
      new Promise((resolve) => {
        trap = { when, method, resolve }
      }),
    shut(value) {
      isShut = value
    },
    stop() {
      server.close()
      server.closeAllConnections()
    },
  }
}
