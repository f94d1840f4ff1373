import { privateKeyToAddress } from 'viem/accounts'
import { Browser, type Profile } from './browser/browser.ts'
import { CHAIN_ID, SYMBOLS, TOKEN, unitsOf } from './chain/assets.ts'
import { Chain, FINAL_DEPTH } from './chain/chain.ts'
import { ChainNode } from './chain/node.ts'
import { json, Network, type Server } from './network.ts'
import type { Product } from './product/load.ts'
import { FULL_URL } from './providers/full.ts'
import type { Provider } from './providers/provider.ts'
import type { Schedule } from './schedule.ts'

/** Nothing listens at these addresses, or is asked to: they only name the models. */
export const SANDBOX_URL = 'http://127.0.0.1:1'
const NODE_URL = 'http://127.0.0.1:2'

export const PRIVATE_KEY = `0x${'11'.repeat(32)}` as const
export const ADDRESS = privateKeyToAddress(PRIVATE_KEY)
export const PASSWORD = 'plank over harbour water'
export const OPENING = { ETH: unitsOf('100', 'ETH'), USDC: unitsOf('400000', 'USDC') }

const BLOCK_MS = 12_000
const JUMPS_MS = [90_000, 5 * 60_000, 20 * 60_000, 2 * 3600_000, 30 * 3600_000]

function sandbox(): Server {
  return {
    effectOf: () => 'none',
    serve({ url }) {
      // No payment depends on a price, and valuing each snapshot would take a tenth of a run's time.
      if (url.includes('/v2/')) return json({ data: { currency: 'USD', rates: {} } })
      if (url.includes('/prices/')) return json({ coins: {} })
      return json({
        network: { chainId: CHAIN_ID, rpcUrl: NODE_URL, tokens: [TOKEN] },
        provider: { name: 'Full Exchange', url: FULL_URL },
        prices: { ratesUrl: SANDBOX_URL, tokensUrl: SANDBOX_URL },
        inboxUrl: SANDBOX_URL,
        login: { username: 'demo', password: 'demo' },
      })
    },
  }
}

/** All that is outside the wallet in one run, and what befalls it as time passes. */
export class World {
  readonly chain: Chain
  readonly network: Network
  readonly browser: Browser
  readonly providers: Provider[] = []
  /** A window keeps its form only until the browser closes. */
  restarts = 0
  private nextBlockAt: number

  constructor(
    product: Product,
    readonly schedule: Schedule,
    profile: Profile,
  ) {
    const chain = new Chain(schedule)
    for (const coin of SYMBOLS) chain.pay({ coin, to: ADDRESS, units: OPENING[coin] })
    for (let count = 0; count <= FINAL_DEPTH; count += 1) chain.mine()
    this.chain = chain
    this.nextBlockAt = schedule.now + BLOCK_MS
    this.network = new Network(schedule)
    this.network.servers.set(SANDBOX_URL, sandbox())
    this.network.servers.set(NODE_URL, new ChainNode(chain, schedule))
    this.browser = new Browser(product, schedule, this.network, profile)
    this.browser.meanwhile = () => this.betweenEvents()
  }

  add(provider: Provider): Provider {
    this.providers.push(provider)
    this.network.servers.set(provider.url, provider)
    return provider
  }

  /** While the worker is idle. A long wait has fewer blocks than its length would give. */
  async pass(ms: number): Promise<void> {
    const { schedule } = this
    const end = schedule.now + ms
    const stride = Math.max(BLOCK_MS, ms / 4)
    while (schedule.now < end) {
      schedule.now = Math.max(schedule.now, Math.min(end, schedule.now + stride, this.network.nextLanding()))
      await this.catchUp()
    }
    this.chain.forgetOne(0.3)
    this.mishaps(0.12)
    await this.browser.run()
  }

  private async betweenEvents(): Promise<void> {
    const { schedule } = this
    schedule.now += 5
    if (schedule.now >= Math.min(this.nextBlockAt, this.network.nextLanding())) await this.catchUp()
    if (schedule.isCalm || !schedule.random.chance(0.02)) return
    // A second window ticks whenever it likes.
    if (schedule.random.chance(0.05)) this.browser.post('tick', {})
    this.mishaps(0.02)
  }

  private async catchUp(): Promise<void> {
    await this.network.landLateRequests()
    for (const provider of this.providers) await provider.work()
    if (this.schedule.now < this.nextBlockAt) return
    this.chain.mine()
    this.nextBlockAt = this.schedule.now + BLOCK_MS
  }

  private mishaps(risk: number): void {
    const { schedule, browser } = this
    const isRequestOut = this.network.nextLanding() < Infinity
    const isPaymentFresh = this.chain.blocks.slice(-2).some(({ transactions }) => transactions.length > 0)
    if (schedule.strikes('chain reorganises', isPaymentFresh ? risk * 5 : risk)) this.chain.reorganise()
    for (const [fault, sign] of [
      ['clock jumps forward', 1],
      ['clock jumps back', -1],
    ] as const) {
      if (!schedule.strikes(fault, isRequestOut ? risk * 4 : risk)) continue
      schedule.skew += sign * schedule.random.pick(JUMPS_MS)
      schedule.trace(() => `the wallet’s clock is ${schedule.skew / 1000} s ahead`)
    }
    if (schedule.strikes('browser restarts', risk)) {
      this.restarts += 1
      browser.restart()
    } else if (schedule.strikes('wallet locks', risk)) browser.post('lock', {})
  }
}
