import type { Challenge, Quote, TransferRequest } from '../../providers/connector.ts'
import type { TransferReviewStep, TransferReviewView } from '../../src/api/activity.ts'
import type { Params } from '../../src/api/messages.ts'
import {
  compare,
  type Decimal,
  decimal,
  decimalText,
  divide,
  multiply,
  round,
  subtract,
  toUnits,
} from '../../src/core/decimal.ts'
import { GangwayError, hasCode } from '../../src/core/errors.ts'
import { parseAnswer } from '../../src/core/prompt.ts'
import { parseTypedAmount } from '../../src/core/typed-amount.ts'
import { hostOf } from '../../src/core/url.ts'
import type { Accounts } from '../accounts/accounts.ts'
import { assetForSymbol } from '../chains/network.ts'
import type { Connection, Connections } from '../connections/connections.ts'
import type { Holdings } from '../connections/holdings.ts'
import { Locks } from '../locks.ts'
import type { Platform } from '../platform.ts'
import type { Market } from '../portfolio/market.ts'
import type { Prices } from '../portfolio/prices.ts'
import { decimalsOf } from '../portfolio/view.ts'
import type { SettingsStore } from '../settings/settings.ts'
import type { Journal } from '../storage/journal.ts'
import { Shelf } from '../storage/shelf.ts'
import { toTaggedJson } from '../storage/tagged-json.ts'
import { sourceBalance } from './amounts.ts'
import type { Terms, Transfer } from './transfer.ts'

interface Review {
  readonly world: string
  readonly terms: Terms
  readonly view: TransferReviewView
}

interface Dependencies {
  readonly platform: Platform
  readonly settings: SettingsStore
  readonly accounts: Accounts
  readonly connections: Connections
  readonly holdings: Holdings
  readonly prices: Prices
  readonly transferJournal: Journal<Transfer>
}

const GOOD_FOR_MS = 2 * 60_000
const MAX_SOURCE_DECIMALS = 36
const COSTLY_PERCENT = decimal('5')

/** Turns the Add funds form into terms that the user can approve. It moves nothing. */
export class TransferReviews {
  private readonly locks = new Locks()
  /** By request, so that a form that is opened again finds the same estimate or the same challenge. */
  private readonly shelf: Shelf<Review | { readonly challenge: Challenge }>

  constructor(private readonly deps: Dependencies) {
    this.shelf = new Shelf(deps.platform.session, 'transferReviews')
  }

  async review(params: Params<'reviewTransfer'>): Promise<TransferReviewStep> {
    const { connections, settings, accounts, prices } = this.deps
    const [connection, world, market] = await Promise.all([
      connections.get(params.connectionId),
      settings.world(),
      prices.market(),
    ])
    const carriers = world.valuedNetworks.filter((network) =>
      assetForSymbol(network, params.destinationSymbol),
    )
    const [first] = carriers
    if (!first) {
      throw new GangwayError(
        'invalid_input',
        `No network that is switched on carries ${params.destinationSymbol}.`,
      )
    }
    const request: TransferRequest = {
      accountId: params.accountId,
      sourceSymbol: params.sourceSymbol,
      sourceAmount: await this.checkedAmount(connection, params, market),
      destinationSymbol: params.destinationSymbol,
      destinationAddress: (await accounts.identity(await accounts.current(), first)).address,
    }
    const key = toTaggedJson([world.id, connection.id, connection.signIn?.id, request])
    return this.locks.run(key, async () => {
      const kept = params.estimate ? undefined : await this.shelf.get(key)
      if (kept && 'view' in kept && this.isCurrent(kept)) return this.withDoubts(kept)
      const waiting = kept && 'challenge' in kept ? kept.challenge : undefined
      if (waiting && params.response === undefined) return { prompt: waiting.prompt }
      const answer = waiting && {
        resume: waiting.resume,
        response: parseAnswer(waiting.prompt, params.response ?? ''),
      }
      const step =
        params.estimate === 'skip'
          ? undefined
          : await connections
              .call(connection, (connector, session) => connector.quote(session, request, answer))
              .catch(async (error: unknown) => {
                if (hasCode(error, 'refused')) await this.shelf.set(key, undefined)
                throw error
              })
      if (step && !step.done) {
        await this.shelf.set(key, { challenge: step.challenge })
        return { prompt: step.challenge.prompt }
      }
      const quote = step?.value
      if (quote) checkQuote(quote, request, connection)
      const figures = figuresOf(request, quote, market)
      const view: TransferReviewView = {
        ...figures,
        id: crypto.randomUUID(),
        expiresAt: this.deps.platform.now() + GOOD_FOR_MS,
        address: request.destinationAddress,
        networkNames: carriers.filter(({ keyScope }) => keyScope === first.keyScope).map(({ name }) => name),
        providerPicksNetwork: !(await connections.connector(connection)).capabilities.namesNetwork,
      }
      const terms: Terms = {
        connectionId: connection.id,
        userId: connection.userId,
        providerName: connection.name,
        providerHost: hostOf(connection.url),
        request,
        keyScope: first.keyScope,
        estimate: quote?.destinationAmount,
        atMarket: market.convert(request.sourceAmount, request.sourceSymbol, request.destinationSymbol),
      }
      const review = { world: world.id, terms, view }
      await this.shelf.set(key, review)
      return this.withDoubts(review)
    })
  }

  /** A review is good for one transfer: this gives its terms and forgets it. */
  async take(reviewId: string, worldId: string): Promise<Terms> {
    for (const [key, review] of await this.shelf.entries()) {
      if (!('view' in review) || review.view.id !== reviewId) continue
      await this.shelf.set(key, undefined)
      if (review.world === worldId && this.isCurrent(review)) return review.terms
    }
    throw new GangwayError(
      'review_outdated',
      'That estimate is out of date, and nothing was sent. Check the new one.',
    )
  }

  private isCurrent({ view }: Review): boolean {
    const left = view.expiresAt - this.deps.platform.now()
    return left > 0 && left <= GOOD_FOR_MS
  }

  private async checkedAmount(
    connection: Connection,
    params: Params<'reviewTransfer'>,
    market: Market,
  ): Promise<Decimal> {
    const { sourceSymbol: symbol, decimalComma } = params
    const amount = parseTypedAmount(params.amount, { symbol, decimalComma })
    if (toUnits(amount, decimalsOf(symbol, market) ?? MAX_SOURCE_DECIMALS, symbol) === 0n) {
      throw new GangwayError('invalid_input', 'Enter an amount above zero.')
    }
    const available = sourceBalance((await this.deps.holdings.get(connection)).value, params)
    if (available && compare(amount, available) > 0) {
      const message = `That is more than the ${decimalText(available)} ${symbol} you have at ${connection.name}.`
      throw new GangwayError('insufficient_funds', message)
    }
    return amount
  }

  /** The likeliest way to pay twice is to try again by hand. */
  private async withDoubts({ world, terms, view }: Review): Promise<TransferReviewStep> {
    const open = await this.deps.transferJournal.open(world)
    const request = open.findLast(({ providerHost }) => providerHost === terms.providerHost)?.request
    if (!request) return { review: view }
    const earlier = `${decimalText(request.sourceAmount)} ${request.sourceSymbol}`
    const doubt = `Your earlier transfer of ${earlier} is not settled and may still arrive. This one is in addition.`
    return { review: { ...view, warnings: [...view.warnings, doubt] } }
  }
}

/** An estimate for another amount is no estimate of this transfer. Fees may move the figure somewhat. */
function checkQuote(quote: Quote, request: TransferRequest, { name }: Connection): void {
  const within = (share: string): number =>
    compare(quote.sourceAmount, multiply(request.sourceAmount, decimal(share)))
  if (within('0.8') < 0 || within('1.5') > 0) {
    const amount = `${decimalText(quote.sourceAmount)} ${request.sourceSymbol}`
    throw new GangwayError('bad_reply', `${name} sent an estimate for another amount (${amount}).`)
  }
  if (quote.destinationAmount.units === 0n) {
    throw new GangwayError('refused', `${name} says that nothing would arrive after its fees. Enter more.`)
  }
}

function figuresOf(request: TransferRequest, quote: Quote | undefined, market: Market) {
  const { sourceSymbol, destinationSymbol } = request
  // Some providers state the source amount after their fee. What is asked for is still taken.
  const hasFeeOnTop = quote && compare(quote.sourceAmount, request.sourceAmount) > 0
  const debit = hasFeeOnTop ? quote.sourceAmount : request.sourceAmount
  const atMarket = market.convert(debit, sourceSymbol, destinationSymbol)
  const cost =
    quote && atMarket?.units
      ? round(divide(multiply(subtract(atMarket, quote.destinationAmount), decimal('100')), atMarket, 4), 1)
      : undefined
  const warnings: string[] = []
  if (!quote)
    warnings.push('There is no estimate. The provider sets the rate and the fees after you confirm.')
  if (hasFeeOnTop) {
    warnings.push(
      `The provider will take ${decimalText(debit)} ${sourceSymbol}, which is more than you entered.`,
    )
  }
  if (cost && compare(cost, COSTLY_PERCENT) >= 0) {
    warnings.push(`This costs ${decimalText(cost)}% against the market price.`)
  }
  return {
    pay: market.money(debit, sourceSymbol),
    receive: quote && market.money(quote.destinationAmount, destinationSymbol),
    atMarket: atMarket && decimalText(round(atMarket, 8)),
    rate: quote?.rate && sourceSymbol !== destinationSymbol ? decimalText(quote.rate) : undefined,
    fees: quote?.fees.map((fee) => ({ ...fee, amount: decimalText(fee.amount) })) ?? [],
    costPercent: cost && decimalText(cost),
    warnings,
  }
}
