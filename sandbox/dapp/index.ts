import { type JsonRpcProvider, parseEther } from 'ethers'
import { Hono } from 'hono'
import { deployFromFreshKey } from '../chain/deploy.ts'
import { listen } from '../http/listen.ts'
import { localOnlyOr } from '../http/local-only.ts'
import { PHISHING_HOST } from '../http/phishing-list.ts'
import { materials } from '../materials.ts'
import { DAPP_POLICY, dappPage } from './markup.ts'

export interface Dapp {
  readonly url: string
  stop(): Promise<void>
}

/** Only takes a port. Most sandboxes never show the dapp, so the rest waits for its first request. */
export async function startDapp(node: JsonRpcProvider, usdcAddress: string): Promise<Dapp> {
  const lighthouse = onFirstUse(() =>
    deployFromFreshKey(node, {
      name: 'Lighthouse',
      contract: materials.lighthouse(),
      args: [usdcAddress],
      funds: parseEther('1'),
    }),
  )
  const app = new Hono()
  // Under the listed name the same page shows the wallet's phishing warning.
  app.use(localOnlyOr(PHISHING_HOST))
  app.use(async (c, next) => {
    await next()
    c.header('cache-control', 'no-store')
    c.header('content-security-policy', DAPP_POLICY)
    c.header('x-content-type-options', 'nosniff')
  })
  app.get('/', async (c) => c.html(dappPage((await lighthouse()).address, usdcAddress)))
  app.get('/dapp.js', async (c) => c.body(await script(), 200, { 'content-type': 'text/javascript' }))
  app.get('/dapp.css', (c) => c.body(style(), 200, { 'content-type': 'text/css' }))
  app.onError((error, c) => c.text(`The demo dapp could not be prepared. ${error.message}`, 500))
  const server = await listen({})
  server.serve(app)
  return { url: server.url, stop: server.stop }
}

const script = onFirstUse(materials.dappScript)
const style = (): string => `${materials.pageStyle()}\n${materials.dappStyle()}`

/** A failure is not kept, so that reloading the page tries again. */
function onFirstUse<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined
  return () => {
    made ??= make().catch((error: unknown) => {
      made = undefined
      throw error
    })
    return made
  }
}
