// The full level of the provider API. It adds fields to the basic calls, and calls of its own. Amounts in the
// added fields are decimal strings.
import * as z from 'zod/mini'
import { challengeReply, estimateReply, SIX_DIGIT_CODE, transferReply, transferRequest } from './basic.ts'
import { amount, assetId, count, id, omissible, requestId, symbol, text, time, webUrl } from './fields.ts'

export const FULL_PATHS = {
  me: '/api/v1/me',
  logout: '/api/v1/logout',
  routes: '/api/v1/routes',
  depositAddress: '/api/v1/deposit-address',
  history: '/api/v1/transfers',
  transferById: '/api/v1/transfers/{transferId}',
  transferByKey: '/api/v1/transfers/by-key/{key}',
  cancel: '/api/v1/transfers/{transferId}/cancel',
} as const

/** Fills the one placeholder of a path. */
export const pathTo = (path: string, value: string): string =>
  path.replace(/\{\w+\}/, () => encodeURIComponent(value))

export const IDEMPOTENCY_HEADER = 'Idempotency-Key'

export const idempotencyKey = z.string().check(z.regex(/^[\w-][\w.:-]{0,254}$/))

export const CHALLENGE_TYPES = {
  code: SIX_DIGIT_CODE,
  /** Polled: any answer asks "is it done?", and uses up no attempt. */
  device: 'approve_on_device',
  /** Polled too, while the user is at `url`. */
  page: 'hosted_page',
  /** Answered with `addressProof` as JSON text. Only a transfer may ask for it. */
  signature: 'sign_in_with_ethereum',
} as const

export const fullChallengeReply = z.extend(challengeReply, {
  requestId,
  expiresAt: time,
  /** Absent for the polled types. */
  attemptsLeft: omissible(count),
  /** Why the last answer was not accepted. The `requestId` stays the same. */
  rejection: omissible(text(500)),
  pollSeconds: omissible(count),
  url: omissible(webUrl),
  nonce: omissible(z.string().check(z.regex(/^[a-zA-Z0-9]{8,64}$/))),
  /** On a transfer's challenges. */
  transferId: omissible(id),
})

/**
 * An EIP-4361 message that the wallet composes, with its EIP-191 signature. Its domain is the host of the
 * discovery document, and its address, chain and nonce are the transfer's and the challenge's.
 */
export const addressProof = z.object({ message: text(2000), signature: text(1000) })

/** Who a token belongs to. Required of a provider that offers any sign-in but a password. */
export const meReply = z.object({ userId: id, username: omissible(id) })

export const route = z.object({
  sourceCurrencySymbol: symbol,
  destinationCurrencySymbol: symbol,
  /** What arrives, and on which network. Hex in it is lower case. */
  asset: assetId,
  /** Bounds of the total debit, in the source currency. */
  minimum: amount,
  maximum: omissible(amount),
  /** The decimal places that a source amount may have. */
  precision: count,
  /** The usual network fee, in the destination currency. A quote has the real one. */
  networkFee: amount,
  tag: z.enum(['none', 'optional', 'required']),
  /** When present, even empty, only these addresses may be paid. */
  allowedAddresses: z.nullish(z.array(id).check(z.maxLength(1000))),
})

export const routesReply = z.object({ routes: z.array(route).check(z.maxLength(5000)) })

/** The estimate's query. With `asset` it asks for a firm quote. It has exactly one of the two amounts. */
export const quoteRequest = z.extend(transferRequest, {
  sourceAmount: omissible(amount),
  destinationAmount: omissible(amount),
  asset: omissible(assetId),
  destinationTag: omissible(id),
})

export const fee = z.object({ kind: z.enum(['provider', 'network']), amount, currencySymbol: symbol })

/** `totalDebit` equals `sourceAmount`, and `netReceived` equals `destinationAmount`. */
export const quoteReply = z.extend(estimateReply, {
  quoteId: id,
  expiresAt: time,
  /** The same moment, for a client whose clock is wrong. */
  expiresInSeconds: count,
  asset: assetId,
  destinationAddress: id,
  totalDebit: amount,
  netReceived: amount,
  fees: z.array(fee).check(z.maxLength(10)),
})

/**
 * The other fields must be the quote's, with its total debit as `sourceAmount`. The quote must be good when the
 * first request arrives; its price then holds through the challenges.
 */
export const fullTransferRequest = z.extend(transferRequest, {
  quoteId: omissible(id),
  asset: omissible(assetId),
  destinationTag: omissible(id),
})

/** `failed` and `cancelled`: nothing is owed or taken. `refunded`: it was taken, and given back. */
const TRANSFER_STATUSES = [
  'waiting_for_user',
  'processing',
  'held',
  'sent',
  'failed',
  'refunded',
  'cancelled',
] as const

export type TransferStatus = (typeof TRANSFER_STATUSES)[number]

/** The result of a transfer, of a look-up and of a cancellation. Its `requestId` is the `transferId`. */
export const transferRecord = z.extend(transferReply, {
  transferId: id,
  status: z.enum(TRANSFER_STATUSES),
  createdAt: time,
  accountId: id,
  sourceCurrencySymbol: symbol,
  sourceAmount: amount,
  destinationCurrencySymbol: symbol,
  /** These two are missing from a transfer that failed before it was priced. */
  destinationAmount: omissible(amount),
  asset: omissible(assetId),
  destinationAddress: id,
  cancellable: z.boolean(),
  /** A sentence for the user on why it is held, failed or refunded. */
  reason: omissible(text(500)),
  /** While `waiting_for_user`. It is nested, since `challengeMessage` at the top would mark the reply itself. */
  challenge: omissible(fullChallengeReply),
})

export const MAX_HISTORY_PAGE = 100

export const historyRequest = z.object({ cursor: omissible(id), limit: omissible(count) })

/** Newest first. */
export const historyReply = z.object({
  transfers: z.array(transferRecord).check(z.maxLength(MAX_HISTORY_PAGE)),
  nextCursor: omissible(id),
})

export const depositAddressRequest = z.object({ asset: assetId })

export const depositAddressReply = z.object({ asset: assetId, address: id, tag: omissible(id) })
