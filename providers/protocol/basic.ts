// The basic level of the provider API.
import * as z from 'zod/mini'
import { amount, id, omissible, requestId, signedAmount, symbol, text, token } from './fields.ts'

export const PATHS = {
  login: '/api/v1/login',
  assets: '/api/v1/assets',
  estimate: '/api/v1/transfer/estimate',
  transfer: '/api/v1/transfer',
} as const

export const SIX_DIGIT_CODE = '6_digit_code'
const MAX_ASSETS = 2000

export const challengeReply = z.object({
  challengeMessage: z.string().check(z.minLength(1)),
  challengeType: z.catch(omissible(z.string()), undefined),
  requestId: omissible(requestId),
})

export const challengeAnswer = z.object({ requestId, challengeResponse: text(4096) })

export const loginRequest = z.object({ username: text(256), password: text(1024) })

export const loginReply = z.object({ token, userId: id })

const asset = z.object({
  accountId: id,
  currencySymbol: symbol,
  amount: z.catch(omissible(signedAmount), undefined),
  label: z.catch(omissible(z.string()), undefined),
})

/** One unreadable figure or row must not hide the other balances. */
export const assetsReply = z.object({
  assets: z.array(z.catch(z.optional(asset), undefined)).check(z.maxLength(MAX_ASSETS)),
})

export const transferRequest = z.object({
  accountId: id,
  sourceCurrencySymbol: symbol,
  destinationCurrencySymbol: symbol,
  sourceAmount: amount,
  destinationAddress: id,
})

export const estimateReply = z.object({
  sourceAmount: amount,
  destinationAmount: amount,
  exchangeRate: omissible(amount),
  networkFee: omissible(amount),
  providerFee: omissible(amount),
  providerFeeCurrency: omissible(symbol),
})

export const transferReply = z.object({
  transactionHash: omissible(id),
  chainId: omissible(id),
  requestId: omissible(requestId),
})
