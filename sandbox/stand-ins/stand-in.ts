import { Hono } from 'hono'
import { listen } from '../http/listen.ts'
import { localOnly } from '../http/local-only.ts'
import { Books, type Fees, type Tills } from './books.ts'
import type { Customer } from './customer.ts'

export interface Permissions {
  readonly read: boolean
  readonly trade: boolean
  readonly withdraw: boolean
}

/** What the wallet's connect form takes, by its fields' names. */
export type KeyFields = Readonly<Record<string, string>>

/** One exchange's API over the shared books. It checks signatures with code that is not the wallet's. */
export interface Imitation {
  readonly name: string
  readonly fees: Fees
  open(books: Books): {
    readonly api: Hono
    issueKey(customer: Customer, permissions: Permissions): KeyFields
  }
}

/** `lose-reply` carries the request out first. A number is the status of a gateway's page, after doing so too. */
type Fault = 'lose-request' | 'lose-reply' | number

export interface StandIn {
  readonly name: string
  readonly url: string
  readonly books: Books
  /** The method and path of each request so far. */
  readonly requests: readonly string[]
  /** All permissions, but for those that are switched off. */
  issueKey(customer: Customer, permissions?: Partial<Permissions>): KeyFields
  /** Spoils the next request whose method and path match. */
  failNext(request: RegExp, fault: Fault): void
  stop(): Promise<void>
}

const MAX_REQUESTS_KEPT = 1000

const usedUrls = new Set<string>()

/** A connector remembers an exchange's lists and clock by its address, so no two stand-ins ever share one. */
async function listenOnUnusedPort(): ReturnType<typeof listen> {
  const server = await listen({})
  if (usedUrls.has(server.url)) return listenOnUnusedPort().finally(server.stop)
  usedUrls.add(server.url)
  return server
}

/** `pages` may add what the real exchange has on its web site. */
export async function startStandIn(
  imitation: Imitation,
  tills: Tills,
  pages: (standIn: StandIn) => Hono = () => new Hono(),
): Promise<StandIn> {
  const books = new Books(tills, imitation.fees)
  const { api, issueKey } = imitation.open(books)
  const server = await listenOnUnusedPort()
  const requests: string[] = []
  const faults: { request: RegExp; fault: Fault }[] = []
  const standIn: StandIn = {
    name: imitation.name,
    url: server.url,
    books,
    requests,
    issueKey: (customer, permissions) =>
      issueKey(customer, { read: true, trade: true, withdraw: true, ...permissions }),
    failNext: (request, fault) => void faults.push({ request, fault }),
    stop: () => server.stop().then(() => books.settled().catch(() => undefined)),
  }
  const app = new Hono()
  app.use(localOnly)
  app.use(async (c, next) => {
    const line = `${c.req.method} ${c.req.path}`
    requests.push(line)
    requests.splice(0, requests.length - MAX_REQUESTS_KEPT)
    const place = faults.findIndex(({ request }) => request.test(line))
    const fault = place < 0 ? undefined : faults.splice(place, 1)[0]?.fault
    await books.settled()
    if (fault !== 'lose-request') await next()
    if (fault === undefined) return
    if (typeof fault === 'string') server.drop(c.req.raw)
    c.res = undefined
    c.res = new Response('<html>Bad gateway</html>', { status: typeof fault === 'number' ? fault : 502 })
  })
  server.serve(app.route('/', pages(standIn)).route('/', api))
  return standIn
}
