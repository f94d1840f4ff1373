// The calls that move no money.
import { type Context, Hono } from 'hono'
import * as z from 'zod/mini'
import { PATHS } from '../../protocol/basic.ts'
import { depositAddressReply, depositAddressRequest, FULL_PATHS, quoteRequest } from '../../protocol/full.ts'
import { answerGate, enterGate, type GatedCall, type Passage } from '../challenges/gate.ts'
import { toFields } from '../fields.ts'
import type { Kit } from '../kit.ts'
import { Problem } from '../problem.ts'
import { priceOrder, wishedAmount } from '../transfers/orders.ts'
import { type Quote, storeQuote } from '../transfers/quotes.ts'
import { listRoutes } from '../transfers/routes.ts'
import type { Order } from '../types.ts'
import type { Access } from './access.ts'
import { json, literal } from './replies.ts'
import { readAnswer, readBody, readFields } from './requests.ts'

const resentQuote = z.partial(quoteRequest)

export function accountApi(kit: Kit, access: Access): Hono {
  const { db, exchange } = kit
  const api = new Hono()

  async function answer(c: Context, kind: GatedCall['kind']): Promise<Passage> {
    const { userId } = await access(c)
    const body = await readBody(c)
    const given = readAnswer(body)
    if (!given) throw new Problem('invalid_request', 'Use GET here. A POST answers a challenge.')
    const resent = kind === 'estimate' ? toFields(readFields(resentQuote, body)) : {}
    return answerGate(kit, { kind, userId }, given, resent)
  }

  async function assets(passage: Passage): Promise<Response> {
    if ('prompt' in passage) return json(passage.prompt)
    const holdings = await exchange.holdings(passage.userId, db)
    return json({
      assets: holdings.map(({ accountId, currencySymbol, amount, label }) => {
        return { accountId, currencySymbol, amount: literal(amount), label }
      }),
    })
  }

  async function estimate(passage: Passage): Promise<Response> {
    if ('prompt' in passage) return json(passage.prompt)
    const request = toFields(quoteRequest.parse(passage.request))
    const { order, quoteSeconds } = await priceOrder(kit, passage.userId, request)
    if (!request.asset) return json(estimateOf(order, literal))
    return json(quoteOf(order, await storeQuote(db, order, quoteSeconds)))
  }

  api.get(PATHS.assets, async (c) => {
    const { userId } = await access(c)
    const named = ['userId', 'user_id'].flatMap((name) => c.req.queries(name) ?? [])
    if (named.some((id) => id !== userId)) throw new Problem('declined', 'You can see only your own assets.')
    return assets(await enterGate(kit, { kind: 'read', userId }, {}))
  })
  api.post(PATHS.assets, async (c) => assets(await answer(c, 'read')))

  api.get(PATHS.estimate, async (c) => {
    const { userId } = await access(c)
    const request = toFields(readFields(quoteRequest, c.req.query()))
    // Refused now, rather than after a challenge.
    wishedAmount(request)
    return estimate(await enterGate(kit, { kind: 'estimate', userId }, request))
  })
  api.post(PATHS.estimate, async (c) => estimate(await answer(c, 'estimate')))

  api.get(FULL_PATHS.routes, async (c) => json({ routes: await listRoutes(kit, (await access(c)).userId) }))

  if (exchange.depositAddress) {
    api.get(FULL_PATHS.depositAddress, async (c) => {
      const { userId } = await access(c)
      const { asset } = readFields(depositAddressRequest, c.req.query())
      const found = await exchange.depositAddress?.({ userId, asset }, db)
      if (!found) throw new Problem('unknown_route', 'That asset cannot be deposited here.')
      return json(depositAddressReply.parse({ ...found, asset }))
    })
  }

  return api
}

function estimateOf(order: Order, write: (amount: string | undefined) => unknown): object {
  return {
    sourceAmount: write(order.sourceAmount),
    destinationAmount: write(order.destinationAmount),
    exchangeRate: write(order.exchangeRate),
    networkFee: write(order.networkFee),
    providerFee: write(order.providerFee),
    providerFeeCurrency: order.providerFee && order.sourceCurrencySymbol,
  }
}

function quoteOf(order: Order, quote: Quote): object {
  const fees = [
    { kind: 'provider', amount: order.providerFee, currencySymbol: order.sourceCurrencySymbol },
    { kind: 'network', amount: order.networkFee, currencySymbol: order.destinationCurrencySymbol },
  ]
  return {
    ...estimateOf(order, (amount) => amount),
    ...quote,
    asset: order.asset,
    destinationAddress: order.destinationAddress,
    totalDebit: order.sourceAmount,
    netReceived: order.destinationAmount,
    fees: fees.filter(({ amount }) => amount !== undefined && amount !== '0'),
  }
}
