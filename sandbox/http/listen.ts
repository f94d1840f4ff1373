import { once } from 'node:events'
import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { getRequestListener } from '@hono/node-server'
import type { Hono } from 'hono'
import { isRecord } from '../../src/core/json.ts'

const HOST = '127.0.0.1'

export interface Listener {
  readonly url: string
  /** Drops every connection, and resolves when no request is still being handled. */
  stop(): Promise<void>
}

/** Serves on loopback, on a free port if the wished one is taken. The app is built once its address is known. */
export async function listen(wishedPort: number, appAt: (url: string) => Hono): Promise<Listener> {
  const server = await bind(wishedPort).catch((error: unknown) => {
    if (isRecord(error) && (error.code === 'EADDRINUSE' || error.code === 'EACCES')) return bind(0)
    throw error
  })
  const url = `http://${HOST}:${(server.address() as AddressInfo).port}`
  // Left alone, the adapter replaces the global Request and Response of the process that hosts the sandbox.
  const handle = getRequestListener(appAt(url).fetch, { overrideGlobalObjects: false })
  const handling = new Set<Promise<void>>()
  server.on('request', (request, response) => {
    const handled = handle(request, response).finally(() => handling.delete(handled))
    handling.add(handled)
  })
  return {
    url,
    async stop() {
      const closed = once(server.close(), 'close')
      server.closeAllConnections()
      await Promise.allSettled([closed, ...handling])
    },
  }
}

async function bind(port: number): Promise<Server> {
  const server = createServer().listen(port, HOST)
  await once(server, 'listening')
  return server
}
