import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'

const RPC_PATH = '/rpc'
const FORWARDED_HEADERS = ['authorization', 'content-type', 'idempotency-key']

/** The requests by which a payment is made or followed, each with a name for the count. */
const STEPS = [
  ['transfer', /^POST \/api\/v1\/transfer /],
  ['look-up', /^GET \/api\/v1\/transfers\//],
  ['broadcast', /eth_sendRawTransaction/],
  ['receipt', /eth_blockNumber.*eth_getTransactionByHash.*eth_getTransactionReceipt/],
]

/** A loopback proxy in front of the sandbox's exchange and node, which can hold one request or its reply. */
export async function startTrap({ exchangeUrl, rpcUrl }) {
  let armed

  async function forward({ method, url: path, headers }, body) {
    const reply = await fetch(path === RPC_PATH ? rpcUrl : `${exchangeUrl}${path}`, {
      method,
      headers: Object.entries(headers).filter(([name]) => FORWARDED_HEADERS.includes(name)),
      body: body || undefined,
    })
    const through = { [exchangeUrl]: url, [rpcUrl]: `${url}${RPC_PATH}` }
    const said = (await reply.text()).replace(/http:\/\/[\w.]+:\d+/g, (origin) => through[origin] ?? origin)
    return { status: reply.status, said }
  }

  async function serve(request, response) {
    const body = await text(request)
    const [step] = STEPS.find(([, pattern]) => pattern.test(`${request.method} ${request.url} ${body}`)) ?? []
    if (step && armed && --armed.left === 0) {
      const { holds, spring } = armed
      if (holds === 'reply') await forward(request, body)
      // It is never answered. The worker that waits for it is about to be stopped.
      return spring({ step, isAwaited: () => !response.closed, deliver: () => forward(request, body) })
    }
    const { status, said } = await forward(request, body)
    response.writeHead(status, { 'content-type': 'application/json' }).end(said)
  }

  // A worker that is stopped cuts its other requests short.
  const server = createServer((request, response) => serve(request, response).catch(() => response.destroy()))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const url = `http://127.0.0.1:${server.address().port}`
  return {
    url,
    /** Resolves while the nth of a payment's requests from now, or its reply, is held. */
    arm: (nth, holds) =>
      new Promise((spring) => {
        armed = { left: nth, holds, spring }
      }),
    disarm() {
      armed = undefined
    },
    stop() {
      server.closeAllConnections()
      server.close()
    },
  }
}
