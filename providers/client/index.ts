import type * as z from 'zod/mini'
import { readNetworkId } from '../../src/core/caip.ts'
import { GangwayError } from '../../src/core/errors.ts'
import { displayText } from '../../src/core/text.ts'
import type { Http } from '../../src/net/http.ts'
import type { Answer, Connector, Holding, Quote, QuotedFee, Session, TransferRequest } from '../connector.ts'
import { assetsReply, estimateReply, PATHS, transferReply } from '../protocol/basic.ts'
import { signInWithPassword } from './password-sign-in.ts'
import { isChallenge, isRefusal, type Reply, toStep } from './replies.ts'
import { type Call, send } from './requests.ts'

const schemeOf = ({ credentials }: Session): string => String(credentials.scheme ?? 'Bearer')

const transferFields = (request: TransferRequest): Call['fields'] => ({
  accountId: request.accountId,
  sourceCurrencySymbol: request.sourceSymbol,
  destinationCurrencySymbol: request.destinationSymbol,
  sourceAmount: request.sourceAmount,
  destinationAddress: request.destinationAddress,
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

function toQuote(estimate: z.output<typeof estimateReply>, request: TransferRequest): Quote {
  const { sourceAmount, destinationAmount, exchangeRate, providerFee, networkFee } = estimate
  const fees: QuotedFee[] = []
  if (providerFee) fees.push({ kind: 'provider', amount: providerFee, symbol: estimate.providerFeeCurrency })
  if (networkFee) fees.push({ kind: 'network', amount: networkFee, symbol: request.destinationSymbol })
  return { sourceAmount, destinationAmount, rate: exchangeRate, fees }
}

/** The wallet's side of the provider API, at the basic level. */
export function createConnector(baseUrl: string, http: Http): Connector {
  function sendAs(session: Session, call: Call, scheme = schemeOf(session)): Promise<Reply> {
    return send(http, baseUrl, { ...call, authorization: `${scheme} ${session.credentials.token}` })
  }

  /** The first read finds out which scheme the provider takes. A transfer is never used to find out. */
  async function readAssets(session: Session, answer?: Answer): Promise<{ reply: Reply; scheme: string }> {
    const { credentials } = session
    const userId = String(credentials.userId)
    const call: Call = { method: 'GET', path: PATHS.assets, fields: { userId, user_id: userId }, answer }
    const first = { reply: await sendAs(session, call), scheme: schemeOf(session) }
    if (credentials.scheme !== undefined) return first
    const isTurnedAway = isRefusal(first.reply) && first.reply.status !== 429
    const { reply, scheme } = isTurnedAway
      ? { reply: await sendAs(session, call, 'JWT'), scheme: 'JWT' }
      : first
    if (isRefusal(reply)) return first
    if (reply.body?.assets || isChallenge(reply)) await session.save({ ...credentials, scheme })
    return { reply, scheme }
  }

  return {
    capabilities: { deduplicates: false, namesNetwork: false },

    signIn: (fields, answer) => signInWithPassword(http, baseUrl, fields, answer),

    async holdings(session, answer) {
      const { reply } = await readAssets(session, answer)
      // Many servers answer an expired token with 403, and reading one's own balances needs no other right.
      const isExpired = reply.status === 403 && !answer && !reply.isWebPage
      return toStep(isExpired ? { ...reply, status: 401 } : reply, answer, assetsReply, ({ assets }) =>
        assets.map(toHolding),
      )
    },

    async quote(session, request, answer) {
      const call: Call = { method: 'GET', path: PATHS.estimate, fields: transferFields(request), answer }
      let reply = await sendAs(session, call)
      const isPlain = (...statuses: number[]): boolean =>
        !answer && statuses.includes(reply.status) && !isChallenge(reply)
      let isMissing = isPlain(404, 405, 501)
      if (isPlain(401)) {
        // Some servers say 401 for every route they lack, and the scheme may not be known yet.
        const tried = schemeOf(session)
        const assets = await readAssets(session)
        if (assets.scheme !== tried) reply = await sendAs(session, call, assets.scheme)
        isMissing = !isRefusal(assets.reply) && isPlain(401, 404, 405, 501)
      }
      if (isMissing) return { done: true, value: undefined }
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
