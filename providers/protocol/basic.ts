// The basic level of the provider API. These schemas read the output of `parseExactJson`, in which a
// JSON number is the text of its literal: an amount or an id may be written as a number or as a string.
import * as z from 'zod/mini'
import { decimal, tryDecimal } from '../../src/core/decimal.ts'

export const PATHS = {
  login: '/api/v1/login',
  assets: '/api/v1/assets',
  estimate: '/api/v1/transfer/estimate',
  transfer: '/api/v1/transfer',
} as const

export const SIX_DIGIT_CODE = '6_digit_code'
export const MAX_ASSETS = 2000

const text = (maxLength: number) => z.string().check(z.minLength(1), z.maxLength(maxLength))
const id = text(256)
const symbol = z.string().check(z.trim(), z.regex(/^\P{C}{1,40}$/u))
const signedAmount = z.pipe(
  z.string().check(z.refine((literal) => tryDecimal(literal) !== undefined)),
  z.transform(decimal),
)
const amount = signedAmount.check(z.refine(({ units }) => units >= 0n))

/** Providers write "no value" as a missing field, as null or as an empty string. */
function omissible<Schema extends z.ZodMiniType>(schema: Schema) {
  return z.optional(
    z.pipe(
      z.transform((value: unknown): unknown => (value === null || value === '' ? undefined : value)),
      z.optional(schema),
    ),
  )
}

export const challengeReply = z.object({
  challengeMessage: z.string().check(z.minLength(1)),
  challengeType: z.catch(omissible(z.string()), undefined),
  requestId: omissible(text(2048)),
})

export const challengeAnswer = z.object({ requestId: text(2048), challengeResponse: text(1024) })

export const loginRequest = z.object({ username: text(256), password: text(1024) })

/** The token goes into a header, so it is printable ASCII. */
export const loginReply = z.object({ token: z.string().check(z.regex(/^[!-~]{1,8192}$/)), userId: id })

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
  requestId: omissible(text(2048)),
})
