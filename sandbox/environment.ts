// The standalone exchange's settings.
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { isLoopback, parseBaseUrl } from '../src/core/url.ts'
import { type Anvil, startAnvil } from './chain/anvil.ts'
import { CHAIN_ID } from './chain/node.ts'
import { LOOPBACK } from './http/listen.ts'
import type { Deployment } from './start.ts'

type Environment = Readonly<Record<string, string | undefined>>

export function deploymentFrom(env: Environment): Deployment {
  const { DATABASE_URL, RPC_URL, DATA_DIR, INBOX } = env
  const host = env.HOST || LOOPBACK
  const listensLocally = host === LOOPBACK || host === '::1'
  const publicUrl = env.PUBLIC_URL ? originOf(env.PUBLIC_URL) : undefined
  const chainPort = wholeNumber(env, 'CHAIN_PORT') ?? 0
  if (!listensLocally && !publicUrl) throw new Error('A HOST other than 127.0.0.1 or ::1 needs PUBLIC_URL.')
  if (DATABASE_URL && !/^postgres(ql)?:\/\//.test(DATABASE_URL)) {
    throw new Error('DATABASE_URL must start with postgres://.')
  }
  if (DATABASE_URL && !RPC_URL) throw new Error('DATABASE_URL needs RPC_URL: replicas must share one chain.')
  if (INBOX && INBOX !== 'public' && INBOX !== 'off')
    throw new Error('INBOX is “public” or “off”, or not set.')
  const isLocal = listensLocally && (!publicUrl || isLoopback(publicUrl))
  return {
    standalone: true,
    host,
    port: wholeNumber(env, 'PORT'),
    publicUrl,
    database: DATABASE_URL || (DATA_DIR ? join(DATA_DIR, 'database') : undefined),
    inbox: INBOX === 'public' ? 'public' : isLocal && !INBOX ? 'local' : 'nobody',
    limits: { requestsPerMinute: wholeNumber(env, 'REQUESTS_PER_MINUTE') },
    openChain: async () =>
      RPC_URL ? { rpcUrl: RPC_URL, stop: async () => undefined } : ownChain(DATA_DIR, chainPort),
  }
}

async function ownChain(folder: string | undefined, port: number): Promise<Anvil> {
  if (folder) mkdirSync(folder, { recursive: true, mode: 0o700 })
  const keeping = folder ? ['--state', join(folder, 'chain.json'), '--state-interval', '5'] : []
  const anvil = await startAnvil(['--chain-id', `${CHAIN_ID}`, ...keeping], port)
  return { rpcUrl: anvil.rpcUrl, stop: () => anvil.stop('SIGTERM') }
}

function originOf(typed: string): string {
  const url = parseBaseUrl(typed)
  if (url !== new URL(url).origin) throw new Error('PUBLIC_URL must have no path.')
  return url
}

function wholeNumber(env: Environment, name: string): number | undefined {
  const text = env[name]
  if (text && !/^\d{1,9}$/.test(text)) throw new Error(`${name} must be a whole number.`)
  return text ? Number(text) : undefined
}
