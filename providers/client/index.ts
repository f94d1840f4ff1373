import type * as z from 'zod/mini'
import { readNetworkId } from '../../src/core/caip.ts'
import { GangwayError } from '../../src/core/errors.ts'
import { displayText } from '../../src/core/text.ts'
import type { Http } from '../../src/net/http.ts'
import type { Answer, Connector, Quote, QuotedFee, Session, TransferRequest } from '../connector.ts'
import { assetsReply, estimateReply, PATHS, transferReply } from '../protocol/basic.ts'
import { signInWithPassword } from './password-sign-in.ts'
import { isChallenge, isRefusal, type Reply, toStep } from './replies.ts'
import { type Call, send } from './requests.ts'

const transferFields = (request: TransferRequest): Call['fields'] => ({
  accountId: request.accountId,
  sourceCurrencySymbol: request.sourceSymbol,
  destinationCurrencySymbol: request.destinationSymbol,
  sourceAmount: request.sourceAmount,
  destinationAddress: request.destinationAddress,
})

function toQuote(estimate: z.output<typeof estimateReply>, request: TransferRequest): Quote {
  const { sourceAmount, destinationAmount, exchangeRate, providerFee, networkFee } = estimate
  const fees: QuotedFee[] = []
  if (providerFee) fees.push({ kind: 'provider', amount: providerFee, symbol: estimate.providerFeeCurrency })
  if (networkFee) fees.push({ kind: 'network', amount: networkFee, symbol: request.destinationSymbol })
  return { sourceAmount, destinationAmount, rate: exchangeRate, fees }
}

/** The wallet's side of the provider API, at the basic level. */
export function createConnector(baseUrl: string, http: Http): Connector {
  function sendAs(
    { credentials }: Session,
    call: Call,
    scheme = credentials.scheme ?? 'Bearer',
  ): Promise<Reply> {
    return send(http, baseUrl, { ...call, authorization: `${scheme} ${credentials.token}` })
  }

  /** The first read finds out which scheme the provider takes. A transfer is never used to find out. */
  async function readAssets(session: Session, answer?: Answer): Promise<Reply> {
    const userId = String(session.credentials.userId)
    const call: Call = { method: 'GET', path: PATHS.assets, fields: { userId, user_id: userId }, answer }
    const first = await sendAs(session, call)
    if (session.credentials.scheme !== undefined) return first
    const scheme = isRefusal(first) && first.status !== 429 ? 'JWT' : 'Bearer'
    const reply = scheme === 'JWT' ? await sendAs(session, call, scheme) : first
    if (isRefusal(reply)) return first
    if (reply.body?.assets || isChallenge(reply)) await session.save({ ...session.credentials, scheme })
    return reply
  }

  return {
    capabilities: { deduplicates: false, namesNetwork: false },

    signIn: (fields, answer) => signInWithPassword(http, baseUrl, fields, answer),

    async holdings(session, answer) {
      const reply = await readAssets(session, answer)
      // Many servers answer an expired token with 403, and reading one's own balances needs no other right.
      const isExpired = reply.status === 403 && !answer && !reply.isWebPage
      return toStep(isExpired ? { ...reply, status: 401 } : reply, answer, assetsReply, ({ assets }) =>
        assets.map(({ accountId, currencySymbol, amount, label }) => ({
          accountId,
          symbol: currencySymbol,
          label: displayText(label ?? accountId, 60),
          amount,
        })),
      )
    },

    async quote(session, request, answer) {
      const fields = transferFields(request)
      const reply = await sendAs(session, { method: 'GET', path: PATHS.estimate, fields, answer })
      if (!answer && [404, 405, 501].includes(reply.status) && !isChallenge(reply)) {
        return { done: true, value: undefined }
      }
      return toStep(reply, answer, estimateReply, (estimate) => toQuote(estimate, request))
    },

    async transfer(session, request, _key, answer) {
      const fields = transferFields(request)
      const reply = await sendAs(session, { method: 'POST', path: PATHS.transfer, fields, answer })
      return toStep(reply, answer, transferReply, (result) => {
        // Each field may be empty, but a reply with none of them is about something else.
        if (Object.keys(result).length === 0) {
          throw new GangwayError(
            'bad_reply',
            `${reply.host} sent a reply that says nothing about the transfer.`,
          )
        }
        const { transactionHash, chainId, requestId } = result
        return {
          hash: transactionHash,
          network: chainId === undefined ? undefined : readNetworkId(chainId),
          reference: requestId && displayText(requestId, 80),
        }
      })
    },
  }
}
