import { startLocalChain } from './chain/local-chain.ts'
import { type BackOffice, backOffice } from './exchange/back-office.ts'
import { openDatabase } from './exchange/database.ts'
import { openExchange } from './exchange/exchange.ts'
import { INBOX_PATH, sandboxApp } from './http/app.ts'
import { listen } from './http/listen.ts'

const DEMO_LOGIN = { username: 'demo', password: 'gangway-demo' } as const

export interface Sandbox {
  readonly rpcUrl: string
  readonly exchangeUrl: string
  readonly inboxUrl: string
  readonly username: string
  readonly password: string
  readonly usdcAddress: string
  readonly exchange: BackOffice
  /** May be called more than once. */
  stop(): Promise<void>
}

/** Starts a fresh chain and exchange on loopback. The exchange takes `port` if it is free, else another. */
export async function startSandbox({ port = 0 }: { port?: number } = {}): Promise<Sandbox> {
  const startingChain = startLocalChain()
  const openingDatabase = openDatabase()
  try {
    const [chain, db] = await Promise.all([startingChain, openingDatabase])
    const exchange = await openExchange(db, chain)
    const office = backOffice(exchange)
    await office.createUser(DEMO_LOGIN)
    const server = await listen(port, (url) => sandboxApp(exchange, url, DEMO_LOGIN))
    let stopping: Promise<void> | undefined
    return {
      rpcUrl: chain.rpcUrl,
      exchangeUrl: server.url,
      inboxUrl: `${server.url}${INBOX_PATH}`,
      ...DEMO_LOGIN,
      usdcAddress: chain.usdcAddress,
      exchange: office,
      stop() {
        // The database goes last: requests and payouts that are cut short still write to it.
        stopping ??= Promise.all([server.stop(), exchange.payouts.stop(), chain.stop()]).then(() =>
          db.close(),
        )
        return stopping
      },
    }
  } catch (error) {
    await Promise.allSettled([
      startingChain.then((chain) => chain.stop()),
      openingDatabase.then((db) => db.close()),
    ])
    throw error
  }
}
