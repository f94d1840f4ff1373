import type * as z from 'zod/mini'
import { readNetworkId } from '../../src/core/caip.ts'
import { GangwayError } from '../../src/core/errors.ts'
import { displayText } from '../../src/core/text.ts'
import type {
  Answer,
  Connector,
  Holding,
  Quote,
  QuotedFee,
  QuoteRequest,
  Receipt,
  Session,
} from '../connector.ts'
import { assetsReply, estimateReply, PATHS, transferReply } from '../protocol/basic.ts'
import { type Api, schemeOf } from './api.ts'
import { toStep } from './challenges.ts'
import { isChallenge, isRefusal, type Reply } from './replies.ts'
import type { Call } from './requests.ts'

/** What an estimate and a transfer have in common, the amount aside. */
export const routeFields = (request: Omit<QuoteRequest, 'side' | 'amount'>): Call['fields'] => ({
  accountId: request.accountId,
  sourceCurrencySymbol: request.sourceSymbol,
  destinationCurrencySymbol: request.destinationSymbol,
  destinationAddress: request.destinationAddress,
})

export const toReceipt = ({
  transactionHash,
  chainId,
  requestId,
}: z.output<typeof transferReply>): Receipt => ({
  hash: transactionHash && displayText(transactionHash, 256),
  network: chainId === undefined ? undefined : readNetworkId(chainId),
  reference: requestId && displayText(requestId, 80),
})

/** A row that cannot be read stays in the list, so that the total says that it lacks something. */
function toHolding(row: z.output<typeof assetsReply>['assets'][number], index: number): Holding {
  if (!row)
    return {
      accountId: `unreadable ${index}`,
      symbol: 'Unknown asset',
      label: 'Gangway cannot read this entry',
    }
  const { accountId, currencySymbol, amount, label } = row
  return { accountId, symbol: currencySymbol, label: displayText(label ?? accountId, 60), amount }
}

function toQuote(estimate: z.output<typeof estimateReply>, request: QuoteRequest): Quote {
  const { sourceAmount, destinationAmount, exchangeRate, providerFee, networkFee } = estimate
  const fees: QuotedFee[] = []
  if (providerFee) fees.push({ kind: 'provider', amount: providerFee, symbol: estimate.providerFeeCurrency })
  if (networkFee) fees.push({ kind: 'network', amount: networkFee, symbol: request.destinationSymbol })
  return { sourceAmount, destinationAmount, rate: exchangeRate, fees }
}

export function basicCalls(api: Api): Pick<Connector, 'holdings' | 'quote' | 'transfer'> {
  /** The first read finds out which scheme the provider takes. A transfer is never used to find out. */
  async function readAssets(session: Session, answer?: Answer): Promise<{ reply: Reply; scheme: string }> {
    const { credentials } = session
    const userId = String(credentials.userId)
    const call: Call = { method: 'GET', path: PATHS.assets, fields: { userId, user_id: userId }, answer }
    const first = { reply: await api.sendAs(session, call), scheme: schemeOf(session) }
    if (api.isFull || credentials.scheme !== undefined) return first
    const isTurnedAway = isRefusal(first.reply) && first.reply.status !== 429
    const { reply, scheme } = isTurnedAway
      ? { reply: await api.sendAs(session, call, 'JWT'), scheme: 'JWT' }
      : first
    if (isRefusal(reply)) return first
    if (reply.body?.assets || isChallenge(reply)) await session.save({ ...credentials, scheme })
    return { reply, scheme }
  }

  return {
    async holdings(session, answer) {
      const read = (await readAssets(session, answer)).reply
      // Many basic servers answer an expired token with 403, and reading one's balances needs no other right.
      const isExpired = !api.isFull && read.status === 403 && !answer && !read.isWebPage
      const reply = isExpired ? { ...read, status: 401 } : read
      return toStep(reply, api.challengeIn(reply, answer), assetsReply, ({ assets }) => assets.map(toHolding))
    },

    async quote(session, request, answer) {
      if (request.side !== 'source') throw new GangwayError('invalid_input', 'Enter the amount to pay.')
      const fields = { ...routeFields(request), sourceAmount: request.amount }
      const call: Call = { method: 'GET', path: PATHS.estimate, fields, answer }
      let reply = await api.sendAs(session, call)
      const isPlain = (...statuses: number[]): boolean =>
        !answer && statuses.includes(reply.status) && !isChallenge(reply)
      let isMissing = isPlain(404, 405, 501)
      if (isPlain(401)) {
        // Some servers say 401 for every route they lack, and the scheme may not be known yet.
        const tried = schemeOf(session)
        const assets = await readAssets(session)
        if (assets.scheme !== tried) reply = await api.sendAs(session, call, assets.scheme)
        isMissing = !isRefusal(assets.reply) && isPlain(401, 404, 405, 501)
      }
      if (isMissing) return { done: true, value: undefined }
      return toStep(reply, api.challengeIn(reply, answer), estimateReply, (estimate) =>
        toQuote(estimate, request),
      )
    },

    async transfer(session, request, _key, answer) {
      const fields = { ...routeFields(request), sourceAmount: request.sourceAmount }
      const streamed = session.credentials.takesStreams === true
      const reply = await api.sendAs(session, {
        method: 'POST',
        path: PATHS.transfer,
        fields,
        streamed,
        answer,
      })
      return toStep(reply, api.challengeIn(reply, answer), transferReply, (result) => {
        // Each field may be empty, but a reply with none of them is about something else.
        if (Object.keys(result).length > 0) return toReceipt(result)
        throw new GangwayError(
          'bad_reply',
          `${reply.host} sent a reply that says nothing about the transfer.`,
        )
      })
    },
  }
}
