import { Books } from '../../sandbox/stand-ins/books.ts'
import type { Customer } from '../../sandbox/stand-ins/customer.ts'
import { IMITATIONS } from '../../sandbox/stand-ins/index.ts'
import type { Till } from '../../sandbox/stand-ins/till.ts'
import { type Decimal, decimalText } from '../../src/core/decimal.ts'
import type { HttpReply, HttpRequest } from '../../src/net/http.ts'
import { type Coin, TOKEN, unitsOf } from '../chain/assets.ts'
import type { Chain } from '../chain/chain.ts'
import type { Schedule } from '../schedule.ts'
import type { Debit, Provider } from './provider.ts'

export type ExchangeName = keyof typeof IMITATIONS

const OPENING = { USD: '1000000', ETH: '100', USDC: '500000' }
const MOVES_MONEY =
  /\/(transactions|Withdraw|withdraw\/apply|brokerage\/orders|AddOrder|acceptQuote|trade\/[^/]+)$/
const HOLD_MS = 30_000

const toUnits = (amount: Decimal, coin: Coin): bigint => unitsOf(decimalText(amount), coin)

/** One of the sandbox's stand-ins, on the run's clock and chain, and with no socket. */
export class Exchange implements Provider {
  readonly url = 'http://127.0.0.1:5'
  readonly reportsStatus = true
  readonly login: Provider['login']
  readonly code: string
  private readonly books: Books
  private readonly customer: Customer
  private readonly fetch: (request: Request) => Response | Promise<Response>

  constructor(
    readonly name: ExchangeName,
    address: string,
    private readonly chain: Chain,
    private readonly schedule: Schedule,
  ) {
    const till: Pick<Till, 'usdcAddress' | 'pay' | 'newPayments'> = {
      usdcAddress: TOKEN,
      pay: async ({ coin, address: to, amount }) => chain.pay({ coin, to, units: toUnits(amount, coin) }),
      newPayments: async () => [],
    }
    this.books = new Books({ ethereum: till as Till }, IMITATIONS[name].fees)
    this.books.now = () => schedule.now
    this.customer = this.books.addCustomer({ available: OPENING, asksCode: schedule.random.chance(0.4) })
    this.customer.savedAddresses.push({ address, isVerified: true })
    this.code = this.customer.code
    const { api, issueKey } = IMITATIONS[name].open(this.books)
    this.fetch = api.fetch
    this.login = {
      exchange: name,
      fields: issueKey(this.customer, { read: true, trade: true, withdraw: true }),
    }
  }

  /** Kraken's nonce and Coinbase's ids stop a repeat. Binance has nothing that is known to. */
  effectOf({ method, url }: HttpRequest): 'none' | 'repeatable' | 'once' {
    if (method !== 'POST' || !MOVES_MONEY.test(new URL(url).pathname)) return 'none'
    return this.name === 'binance' ? 'once' : 'repeatable'
  }

  async serve(request: HttpRequest): Promise<HttpReply> {
    const { url, method, body } = request
    for (const withdrawal of this.customer.withdrawals) withdrawal.hash = this.chain.current(withdrawal.hash)
    if (this.effectOf(request) !== 'none')
      this.books.withdrawals = this.schedule.random.pick(['pay', 'pay', 'pay', 'pay', 'hold', 'hold', 'fail'])
    const headers = { host: new URL(url).host, 'content-type': 'application/json', ...request.headers }
    const response = await this.fetch(new Request(url, { method, headers, body }))
    await this.books.settled()
    return { status: response.status, headers: response.headers, text: await response.text() }
  }

  debits(): Debit[] {
    const { withdrawals, purchases } = this.customer
    return [
      ...withdrawals.map(
        ({ coin, amount, state, hash }): Debit => ({
          kind: 'withdrawal',
          ...{
            coin,
            units: toUnits(amount, coin),
            isReturned: state === 'failed',
            hash: this.chain.current(hash),
          },
        }),
      ),
      ...purchases.map(
        ({ coin, size, bought }): Debit => ({
          kind: 'purchase',
          ...{ coin, units: toUnits(size, coin), isReturned: bought.units === 0n },
        }),
      ),
    ]
  }

  balances(): Record<string, string> {
    return Object.fromEntries(Object.keys(OPENING).map((symbol) => [symbol, this.customer.balance(symbol)]))
  }

  liedAbout(): boolean {
    return false
  }

  async work(): Promise<void> {
    const { withdrawals } = this.customer
    if (withdrawals.some(({ state, at }) => state === 'held' && this.schedule.now > at + HOLD_MS))
      await this.books.release(this.customer)
  }
}
