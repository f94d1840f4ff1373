import type * as z from 'zod/mini'
import { add, compare, type Decimal, decimalText, divide, ONE } from '../../../src/core/decimal.ts'
import { hasCode } from '../../../src/core/errors.ts'
import { estimateReply, PATHS } from '../../protocol/basic.ts'
import { DISCOVERY_PATH } from '../../protocol/discovery.ts'
import { FULL_PATHS, quoteReply, routesReply } from '../../protocol/full.ts'
import { basicFields, fullFields, money, type Order, type Route } from '../order.ts'
import { expectProblem, expectStrings, isRefusal, type Reply, readResult } from '../replies.ts'
import { fail, skip } from '../report.ts'
import type { Session } from '../session.ts'
import type { Fields } from '../wire.ts'

export const QUOTE_CHECKS = ['routes', 'quote-by-source', 'quote-by-destination', 'quote-refusals']

export type Quote = z.output<typeof quoteReply>

const differ = (a: Decimal, b: Decimal): boolean => compare(a, b) !== 0

/** Its answers go alone: a POST with a transfer's fields, under the transfer's path, is too like an order. */
export const askPrice = (session: Session, fields: Fields): Promise<Reply> =>
  session.request({ method: 'GET', path: PATHS.estimate, fields, answersAlone: true })

/** Undefined where a basic provider treats the path as one that it does not know. */
export async function askEstimate(session: Session, order: Order): Promise<Reply | undefined> {
  const asking = askPrice(session, basicFields(order))
  if (session.isFull) return asking
  const reply = await asking.catch((error: unknown) => {
    if (!hasCode(error, 'bad_reply')) throw error
  })
  if (!reply) return undefined
  const unknownPath = session.context.wire.replies.find(({ call }) => call.endsWith(DISCOVERY_PATH))
  const isCatchAll = reply.status === unknownPath?.status && (reply.text === unknownPath.text || !reply.body)
  return isCatchAll || [404, 405, 501].includes(reply.status) ? undefined : reply
}

export async function takeQuote(session: Session, order: Order): Promise<Quote> {
  return readResult(await askPrice(session, fullFields(order)), quoteReply)
}

export async function checkRoutes(session: Session): Promise<Route[]> {
  let routes: Route[] = []
  await session.context.report.check('routes', async () => {
    const reply = await session.request({ method: 'GET', path: FULL_PATHS.routes })
    routes = readResult(reply, routesReply).routes
    expectStrings(reply, ['minimum', 'maximum', 'networkFee'])
    for (const [index, { asset, minimum, maximum = minimum }] of routes.entries()) {
      if (compare(minimum, maximum) > 0) {
        fail(`routes.${index} has a minimum above its maximum.`, 'Give both in the source currency.')
      }
      if (asset.startsWith('eip155:') && /:0x.*[A-F]/.test(asset)) {
        fail(`routes.${index} has upper-case hex in its asset.`, 'Write the contract address in lower case.')
      }
    }
    return `Well-formed routes: ${routes.length}.`
  })
  return routes
}

export async function checkEstimate(session: Session, pickOrder: () => Order): Promise<void> {
  await session.context.report.check('estimate', async () => {
    const order = pickOrder()
    const reply =
      (await askEstimate(session, order)) ?? skip('The provider serves no estimate, which is optional.')
    if (!session.isFull && isRefusal(reply)) skip(`The estimate is optional, and got ${reply.summary}.`)
    const { sourceAmount, destinationAmount, exchangeRate } = readResult(reply, estimateReply)
    if (differ(sourceAmount, order.amount)) {
      fail(`The estimate is for ${decimalText(sourceAmount)}.`, 'Repeat the sourceAmount that was asked for.')
    }
    if (exchangeRate && isInverted(exchangeRate, sourceAmount, destinationAmount)) {
      fail('exchangeRate is upside down.', 'Give it as source units for one destination unit.')
    }
    return `${money(sourceAmount, order.source.currencySymbol)} gives ${money(destinationAmount, order.to)}.`
  })
}

/** Fees blur the rate that the amounts imply, so only a rate on the far side of 1, both ways, counts. */
function isInverted(rate: Decimal, source: Decimal, destination: Decimal): boolean {
  if (destination.units === 0n) return false
  const implied = divide(source, destination, 18)
  const isLow = (value: Decimal): boolean => compare(add(value, value), ONE) < 0
  const isHigh = (value: Decimal): boolean => compare(value, add(ONE, ONE)) > 0
  return (isHigh(implied) && isLow(rate)) || (isLow(implied) && isHigh(rate))
}

function judgeQuote(reply: Reply, order: Order): Quote {
  const quote = readResult(reply, quoteReply)
  expectStrings(reply, ['totalDebit', 'netReceived', 'amount'])
  if (differ(quote.totalDebit, quote.sourceAmount) || differ(quote.netReceived, quote.destinationAmount)) {
    fail(
      'The quote disagrees with itself.',
      'Make totalDebit sourceAmount, and netReceived destinationAmount.',
    )
  }
  if (
    quote.asset !== order.route?.asset ||
    quote.destinationAddress.toLowerCase() !== order.address.toLowerCase()
  ) {
    fail('The quote names another asset or address.', 'Repeat the asset and address that were asked for.')
  }
  if (quote.expiresInSeconds === 0) fail('The quote has already expired.', 'Leave the user time to confirm.')
  return quote
}

export async function checkQuotes(session: Session, pickOrder: () => Order): Promise<void> {
  const { report } = session.context
  let first: { order: Order; quote: Quote } | undefined
  await report.check('quote-by-source', async () => {
    const order = pickOrder()
    const quote = judgeQuote(await askPrice(session, fullFields(order)), order)
    const debit = money(quote.totalDebit, order.source.currencySymbol)
    if (differ(quote.totalDebit, order.amount)) {
      fail(`The quote would debit ${debit}.`, 'Take the fees out of sourceAmount: it is the whole debit.')
    }
    first = { order, quote }
    return `${debit} gives ${money(quote.netReceived, order.to)}, for ${quote.expiresInSeconds} s.`
  })
  if (!first) return report.skipRest(QUOTE_CHECKS, 'It needs a good quote by source amount.')
  const { order, quote: bySource } = first
  const destinationAmount = decimalText(bySource.netReceived)

  await report.check('quote-by-destination', async () => {
    const reply = await askPrice(session, {
      ...fullFields(order),
      sourceAmount: undefined,
      destinationAmount,
    })
    const quote = judgeQuote(reply, order)
    // A debit is rounded up to the route's precision, so it may buy a little more.
    if (compare(quote.netReceived, bySource.netReceived) < 0) {
      fail(
        `Asked to deliver ${destinationAmount}, the quote delivers ${decimalText(quote.netReceived)}.`,
        'Work out the debit from destinationAmount, and round it up.',
      )
    }
    if (quote.quoteId === bySource.quoteId) fail('Two quotes share an id.', 'Give each quote a new quoteId.')
    return `${money(quote.netReceived, order.to)} costs ${money(quote.totalDebit, order.source.currencySymbol)}.`
  })

  await report.check('quote-refusals', async () => {
    const ask = (changes: Fields): Promise<Reply> => askPrice(session, { ...fullFields(order), ...changes })
    expectProblem(await ask({ destinationAmount }), 'invalid_request', 'A quote with both amounts')
    const nowhere = { destinationCurrencySymbol: 'NOSUCHCOIN', asset: 'eip155:999999999999/slip44:1' }
    expectProblem(await ask(nowhere), 'unknown_route', 'A quote for an asset with no route')
    if (!order.route?.allowedAddresses) {
      expectProblem(
        await ask({ destinationAddress: 'not-an-address' }),
        'invalid_address',
        'A malformed address',
      )
    }
    const { minimum = ONE, precision = 0 } = order.route ?? {}
    const tooLittle = add(minimum, { units: -1n, scale: precision })
    if (tooLittle.units > 0n) {
      const reply = await ask({ sourceAmount: decimalText(tooLittle) })
      expectProblem(reply, 'amount_out_of_range', 'A quote under the minimum')
    }
    return 'Quotes that cannot be given are refused with the right codes.'
  })
}
