import { afterAll, beforeAll, onTestFinished } from 'vitest'
import { startMinimalProvider } from '../../providers/testing/minimal-provider.ts'
import { startChain } from '../chains/evm/testing/chain.ts'
import { json, startWallet } from './wallet.ts'

/** Answered in memory. Nothing listens there. */
const SANDBOX_URL = 'http://localhost:1'

export function chainForSuite(flags = []) {
  const chain = {}
  beforeAll(async () => void Object.assign(chain, await startChain(flags)))
  afterAll(() => chain.stop())
  return chain
}

/** A wallet in test mode on `chain`, where ether costs 4000 CAD. Tests add faults with `wallet.fault`. */
export async function walletOn(chain, { tokens = [] } = {}) {
  const wallet = startWallet()
  wallet.fault = () => undefined
  wallet.intercept = (request, forward) => {
    const { origin, pathname } = new URL(request.url)
    if (origin !== SANDBOX_URL) return wallet.fault(request, forward)
    if (pathname.startsWith('/v2'))
      return json({ data: { currency: 'USD', rates: { CAD: '1.6', ETH: '0.0004' } } })
    if (pathname.startsWith('/prices')) {
      return json({ coins: { 'coingecko:ethereum': { price: 2500, timestamp: wallet.now() / 1000 } } })
    }
    return json({
      network: { chainId: 31337, rpcUrl: chain.rpcUrl, tokens: tokens.map(({ address }) => address) },
      provider: { name: 'Sandbox Exchange', url: SANDBOX_URL },
      prices: { ratesUrl: SANDBOX_URL, tokensUrl: SANDBOX_URL },
      inboxUrl: SANDBOX_URL,
      login: { username: 'demo', password: 'demo' },
    })
  }
  const account = await wallet.setUp({ sandboxUrl: SANDBOX_URL })
  return { wallet, account, address: account.address }
}

export async function providerOn(chain) {
  const provider = await startMinimalProvider(chain.pay)
  onTestFinished(provider.stop)
  return provider
}

export const connectionTo = (wallet, provider) =>
  wallet.view().connections.find(({ url }) => url === provider.url)

export function signIn(
  wallet,
  provider,
  { username = 'customer', password = 'correct horse', ...changes } = {},
) {
  const choices = { name: 'Bank', option: 0, canWithdraw: true, fields: { username, password } }
  return wallet.ask('signIn', { attemptId: crypto.randomUUID(), url: provider.url, ...choices, ...changes })
}

/** A wallet that is signed in to a minimal provider, with the steps of a transfer of 100 CAD to ether. */
export async function customerOn(chain, options) {
  const [{ wallet, address }, provider] = await Promise.all([walletOn(chain, options), providerOn(chain)])
  await signIn(wallet, provider)
  const connectionId = connectionTo(wallet, provider).id
  const form = {
    connectionId,
    accountId: 'abc123',
    sourceSymbol: 'CAD',
    destinationSymbol: 'ETH',
    amount: '100',
    decimalComma: false,
  }
  const review = (changes = {}) => wallet.ask('reviewTransfer', { ...form, ...changes })
  return {
    wallet,
    address,
    provider,
    connectionId,
    review,
    onTransfer(route) {
      provider.routes['POST /api/v1/transfer'] = route
    },
    onEstimate(route) {
      provider.routes['GET /api/v1/transfer/estimate'] = route
    },
    async move(changes) {
      const id = crypto.randomUUID()
      await wallet.ask('confirmTransfer', { id, reviewId: (await review(changes)).review.id })
      return id
    },
  }
}
