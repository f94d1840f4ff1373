import { Hono } from 'hono'
import { accepts } from 'hono/accepts'
import { isLoopback } from '../../src/core/url.ts'
import { CHAIN_ID } from '../chain/local-chain.ts'
import { inbox } from '../exchange/challenges.ts'
import { EXCHANGE_NAME, type Exchange } from '../exchange/exchange.ts'
import { Refusal } from '../exchange/refusal.ts'
import type { Login } from '../exchange/users.ts'
import { INBOX_POLICY, inboxPage } from './inbox-page.ts'
import { priceFeeds, RATES_PATH, TOKENS_PATH } from './price-feeds.ts'
import { providerApi } from './provider-api.ts'
import { problem } from './replies.ts'

export const INBOX_PATH = '/inbox'

/** Everything that the sandbox serves at `exchangeUrl`. */
export function sandboxApp(exchange: Exchange, exchangeUrl: string, login: Login): Hono {
  const { rpcUrl, usdcAddress } = exchange.chain
  const app = new Hono()

  app.use(async (c, next) => {
    // A web page can point its own domain at 127.0.0.1, and would then be able to read the inbox.
    const origin = `http://${c.req.header('host') ?? ''}`
    if (!URL.canParse(origin) || !isLoopback(origin)) {
      return problem('foreign_host', 'The sandbox answers only at 127.0.0.1 or localhost.')
    }
    await next()
    c.header('cache-control', 'no-store')
    c.header('x-content-type-options', 'nosniff')
  })

  app.route('/', providerApi(exchange))
  app.route('/', priceFeeds(usdcAddress))

  app.get('/', (c) => c.redirect(INBOX_PATH))

  app.get(INBOX_PATH, async (c) => {
    const messages = await inbox(exchange.db)
    const type = accepts(c, {
      header: 'Accept',
      supports: ['text/html', 'application/json'],
      default: 'text/html',
    })
    if (type === 'application/json') return c.json(messages)
    c.header('content-security-policy', INBOX_POLICY)
    return c.html(inboxPage({ exchangeUrl, login, messages }))
  })

  app.get('/.well-known/gangway-sandbox', (c) =>
    c.json({
      network: { chainId: CHAIN_ID, rpcUrl, tokens: [usdcAddress] },
      provider: { name: EXCHANGE_NAME, url: exchangeUrl },
      prices: { ratesUrl: `${exchangeUrl}${RATES_PATH}`, tokensUrl: `${exchangeUrl}${TOKENS_PATH}` },
      inboxUrl: `${exchangeUrl}${INBOX_PATH}`,
      login: { username: login.username, password: login.password },
    }),
  )

  app.notFound(() => problem('not_found', 'There is nothing at this address.'))
  app.onError((error) => {
    if (error instanceof Refusal) return problem(error.code, error.message)
    console.error(error)
    return problem(
      'internal',
      'The exchange hit an unexpected error. Check your balance before you try again.',
    )
  })
  return app
}
