import type * as z from 'zod/mini'
import { compare, decimalText } from '../../src/core/decimal.ts'
import { GangwayError } from '../../src/core/errors.ts'
import { displayText } from '../../src/core/text.ts'
import type { Connector, Quote, QuoteRequest, Receipt, Session, Step, TransferHandle } from '../connector.ts'
import { PATHS } from '../protocol/basic.ts'
import {
  depositAddressReply,
  FULL_PATHS,
  IDEMPOTENCY_HEADER,
  pathTo,
  quoteReply,
  routesReply,
  transferRecord,
} from '../protocol/full.ts'
import type { Api } from './api.ts'
import { routeFields, toReceipt } from './basic-level.ts'
import { fullChallenge, toStep } from './challenges.ts'
import { MAX_MESSAGE_LENGTH, resultOf } from './replies.ts'

type TransferRecord = z.output<typeof transferRecord>

function stepOf(record: TransferRecord, apiUrl: string): Step<Receipt> {
  const { status, challenge, reason, cancellable, transferId } = record
  if (status === 'waiting_for_user' && challenge)
    return { done: false, challenge: fullChallenge(challenge, apiUrl) }
  const receipt: Receipt = {
    ...toReceipt({ ...record, requestId: transferId }),
    // With no challenge to show, it waits for something that the user does at the provider.
    progress: status === 'waiting_for_user' ? 'held' : status,
    reason: reason && displayText(reason, MAX_MESSAGE_LENGTH),
    cancellable,
    providerId: transferId,
  }
  return { done: true, value: receipt }
}

/** A quote binds the provider only if it is for what was asked. */
function toQuote(quote: z.output<typeof quoteReply>, request: QuoteRequest, host: string): Quote {
  const { totalDebit, netReceived, asset, destinationAddress } = quote
  const isAmountRight =
    request.side === 'source'
      ? compare(totalDebit, request.amount) === 0
      : compare(netReceived, request.amount) >= 0
  const isPlaceRight =
    asset === request.asset && destinationAddress.toLowerCase() === request.destinationAddress.toLowerCase()
  if (!isAmountRight || !isPlaceRight) {
    throw new GangwayError(
      'bad_reply',
      `${host} sent a quote for another ${isPlaceRight ? 'amount' : 'asset or address'}.`,
    )
  }
  return {
    sourceAmount: totalDebit,
    destinationAmount: netReceived,
    rate: quote.exchangeRate,
    fees: quote.fees.map(({ kind, amount, currencySymbol }) => ({ kind, amount, symbol: currencySymbol })),
    firm: { id: quote.quoteId, goodForMs: quote.expiresInSeconds * 1000 },
  }
}

export function fullCalls(
  api: Api,
): Pick<Connector, 'routes' | 'quote' | 'transfer' | 'status' | 'cancel' | 'depositAddress'> {
  const { features, apiUrl } = api.profile

  async function lookUp(
    session: Session,
    { key, providerId }: TransferHandle,
  ): Promise<TransferRecord | undefined> {
    const path = providerId
      ? pathTo(FULL_PATHS.transferById, providerId)
      : pathTo(FULL_PATHS.transferByKey, key)
    const reply = await api.sendAs(session, { method: 'GET', path })
    // Only the provider's own code says that there is none: a proxy's 404 says nothing.
    return reply.status === 404 && reply.body?.code === 'not_found'
      ? undefined
      : resultOf(reply, transferRecord)
  }

  const status: Connector['status'] = async (session, handle) => {
    const record = await lookUp(session, handle)
    return record && stepOf(record, apiUrl)
  }

  const cancel: Connector['cancel'] = async (session, handle) => {
    const record = await lookUp(session, handle)
    if (!record?.cancellable) return record && stepOf(record, apiUrl)
    const reply = await api.sendAs(session, {
      method: 'POST',
      path: pathTo(FULL_PATHS.cancel, record.transferId),
    })
    return reply.body?.code === 'not_cancellable'
      ? status(session, handle)
      : stepOf(resultOf(reply, transferRecord), apiUrl)
  }

  const depositAddress: Connector['depositAddress'] = async (session, asset, answer) => {
    const reply = await api.sendAs(session, {
      method: 'GET',
      path: FULL_PATHS.depositAddress,
      fields: { asset },
      answer,
    })
    return toStep(reply, api.challengeIn(reply, answer), depositAddressReply, (deposit) => {
      if (deposit.asset === asset) return { address: deposit.address, tag: deposit.tag }
      throw new GangwayError(
        'bad_reply',
        `${reply.host} sent a deposit address for another asset or network.`,
      )
    })
  }

  return {
    status,
    cancel: features.includes('cancel') ? cancel : undefined,
    depositAddress: features.includes('deposit-address') ? depositAddress : undefined,

    async routes(session, answer) {
      const reply = await api.sendAs(session, { method: 'GET', path: FULL_PATHS.routes, answer })
      return toStep(reply, api.challengeIn(reply, answer), routesReply, ({ routes }) =>
        routes.map((route) => ({
          sourceSymbol: route.sourceCurrencySymbol,
          destinationSymbol: route.destinationCurrencySymbol,
          asset: route.asset,
          minimum: route.minimum,
          maximum: route.maximum,
          precision: route.precision,
          needsTag: route.tag === 'required',
          allowedAddresses: route.allowedAddresses ?? undefined,
        })),
      )
    },

    async quote(session, request, answer) {
      const fields = {
        ...routeFields(request),
        asset: request.asset,
        [`${request.side}Amount`]: decimalText(request.amount),
      }
      const reply = await api.sendAs(session, { method: 'GET', path: PATHS.estimate, fields, answer })
      return toStep(reply, api.challengeIn(reply, answer), quoteReply, (quote) =>
        toQuote(quote, request, reply.host),
      )
    },

    async transfer(session, request, key, answer) {
      const { asset, quoteId } = request
      const fields = {
        ...routeFields(request),
        sourceAmount: decimalText(request.sourceAmount),
        asset,
        quoteId,
      }
      const headers = { [IDEMPOTENCY_HEADER]: key }
      const reply = await api.sendAs(session, {
        method: 'POST',
        path: PATHS.transfer,
        fields,
        headers,
        answer,
      })
      const challenge = api.challengeIn(reply, answer)
      return challenge ? { done: false, challenge } : stepOf(resultOf(reply, transferRecord), apiUrl)
    },
  }
}
