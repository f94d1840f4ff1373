import { once } from 'node:events'
import { createServer, type IncomingMessage, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { text } from 'node:stream/consumers'

export interface LoggedRequest {
  readonly method: string
  readonly path: string
  /** Set on a request for tokens. */
  readonly grantType?: string
  readonly status: number
}

export interface Verified {
  readonly subject: string
  readonly canWithdraw: boolean
}

export async function listen(): Promise<{ server: Server; url: string; stop(): Promise<void> }> {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  return {
    server,
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    stop: () =>
      new Promise((resolve) => {
        server.close(() => resolve())
        server.closeAllConnections()
      }),
  }
}

export interface Incoming {
  readonly method: string
  readonly url: URL
  readonly contentType: string
  readonly body: string
}

/** Serves `handle` on a free port, and logs each request. */
export async function serve(handle: (request: Incoming) => Response) {
  const { server, url: origin, stop } = await listen()
  const requests: LoggedRequest[] = []
  const respond = async (incoming: IncomingMessage): Promise<Response> => {
    const method = incoming.method ?? 'GET'
    const url = new URL(incoming.url ?? '/', origin)
    const contentType = incoming.headers['content-type'] ?? ''
    const response = handle({ method, url, contentType, body: await text(incoming) })
    const grantType = url.searchParams.get('grant_type') ?? undefined
    requests.push({ method, path: url.pathname, grantType, status: response.status })
    return response
  }
  server.on('request', async (incoming, outgoing) => {
    const response = await respond(incoming).catch((error) => new Response(String(error), { status: 500 }))
    outgoing.writeHead(response.status, Object.fromEntries(response.headers)).end(await response.text())
  })
  return { url: origin, requests, stop }
}

export function redirectTo(address: string, query: Record<string, string>): Response {
  const url = new URL(address)
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value)
  return Response.redirect(url, 303)
}
