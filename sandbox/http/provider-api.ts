import { type Context, Hono } from 'hono'
import { auth as basicCredentials } from 'hono/utils/basic-auth'
import * as z from 'zod/mini'
import { loginRequest, PATHS, SIX_DIGIT_CODE, transferRequest } from '../../providers/protocol/basic.ts'
import { CHAIN_ID } from '../chain/local-chain.ts'
import { ALL_CURRENCIES, amountOf, CURRENCIES } from '../exchange/currencies.ts'
import type { Exchange } from '../exchange/exchange.ts'
import { holdings } from '../exchange/ledger.ts'
import { Refusal } from '../exchange/refusal.ts'
import { confirmSignIn, requestSignIn } from '../exchange/sign-in.ts'
import { authenticate } from '../exchange/tokens.ts'
import { exactJson, literal } from './replies.ts'
import { bearerToken, readAnswer, readBody, readFields } from './requests.ts'

const ENTER_CODE = 'Enter the code sent to your inbox.'
const WRONG_CODE = `That code is not right. ${ENTER_CODE}`

const repeatedLogin = z.partial(loginRequest)
const repeatedTransfer = z.partial(transferRequest)

const challenge = (requestId: string, challengeMessage = ENTER_CODE): Response =>
  exactJson({ requestId, challengeMessage, challengeType: SIX_DIGIT_CODE })

/** The basic level of the provider API. */
export function providerApi({ db, transfers }: Exchange): Hono {
  const api = new Hono()
  const signedInUser = (c: Context): Promise<string> => authenticate(db, bearerToken(c))

  api.get(PATHS.login, async (c) => {
    const login = basicCredentials(c.req.raw)
    if (!login) throw new Refusal('wrong_credentials', 'Send a username and password with HTTP Basic.')
    return challenge(await requestSignIn(db, readFields(loginRequest, login)))
  })

  api.post(PATHS.login, async (c) => {
    const body = await readBody(c)
    const answer = readAnswer(body)
    if (!answer) return challenge(await requestSignIn(db, readFields(loginRequest, body)))
    const result = await confirmSignIn(db, answer, readFields(repeatedLogin, body))
    return result === 'wrong_code' ? challenge(answer.requestId, WRONG_CODE) : exactJson(result)
  })

  api.get(PATHS.assets, async (c) => {
    const userId = await signedInUser(c)
    const named = ['userId', 'user_id'].flatMap((name) => c.req.queries(name) ?? [])
    if (named.some((id) => id !== userId))
      throw new Refusal('wrong_user', 'You can see only your own assets.')
    const held = await holdings(db, userId)
    const assets = ALL_CURRENCIES.map((currency) => ({
      accountId: CURRENCIES[currency].accountId,
      currencySymbol: currency,
      amount: literal(amountOf(held[currency], currency)),
      label: CURRENCIES[currency].label,
    }))
    return exactJson({ assets })
  })

  api.get(PATHS.estimate, async (c) => {
    const userId = await signedInUser(c)
    const order = await transfers.estimate(userId, readFields(transferRequest, c.req.query()))
    return exactJson({
      sourceAmount: literal(amountOf(order.sourceAmount, order.source)),
      destinationAmount: literal(amountOf(order.destinationAmount, order.destination)),
      exchangeRate: literal(order.rate),
      networkFee: literal(amountOf(order.networkFee, order.destination)),
      providerFee: literal(amountOf(order.providerFee, order.source)),
      providerFeeCurrency: order.source,
    })
  })

  api.post(PATHS.transfer, async (c) => {
    const userId = await signedInUser(c)
    const body = await readBody(c)
    const answer = readAnswer(body)
    if (!answer) return challenge(await transfers.request(userId, readFields(transferRequest, body)))
    const result = await transfers.confirm(userId, answer, readFields(repeatedTransfer, body))
    if (result === 'wrong_code') return challenge(answer.requestId, WRONG_CODE)
    return exactJson({ transactionHash: result.hash, chainId: CHAIN_ID, requestId: answer.requestId })
  })

  return api
}
