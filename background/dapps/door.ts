import * as z from 'zod/mini'
import { MAX_REQUEST_LENGTH, type Outcome, type PageReply } from '../../src/api/page.ts'
import type { Json } from '../../src/core/json.ts'
import { RpcError, toRpcFailure } from '../../src/core/rpc-error.ts'
import type { Services } from '../services.ts'
import type { Caller } from './approval.ts'
import { refusal } from './queue.ts'

const id = z.string().check(z.regex(/^[\w-]{8,64}$/))

const pageMessage = z.union([
  z.object({
    page: z.literal('call'),
    id,
    text: z.string().check(z.maxLength(MAX_REQUEST_LENGTH)),
    hasGesture: z.boolean(),
  }),
  z.object({ page: z.literal('collect'), id }),
  z.object({ page: z.literal('state'), preset: z.optional(z.string().check(z.maxLength(70))) }),
])

const call = z.object({
  family: z.optional(z.string().check(z.regex(/^(?!evm$)[a-z]{1,20}$/))),
  method: z.string().check(z.maxLength(100)),
  params: z.optional(z.unknown()),
})

function readCall(text: string): z.output<typeof call> {
  try {
    return call.parse(JSON.parse(text))
  } catch {
    throw new RpcError('invalidRequest', 'A request needs a method.')
  }
}

/** All that a page or a content script can reach. Undefined for any other message. It never throws. */
export async function answerPage(
  services: Services,
  raw: unknown,
  caller: Caller,
): Promise<PageReply | undefined> {
  const message = pageMessage.safeParse(raw).data
  if (!message) return undefined
  const { sites, approvals } = services
  const withState = async (outcome?: Outcome): Promise<PageReply> => ({
    outcome,
    state: await sites.state(caller.origin),
  })
  try {
    // A sandboxed frame or a file has no origin that the user could recognise.
    if (!/^https?:\/\//.test(caller.origin))
      throw new RpcError('unauthorized', 'Gangway answers web sites only.')
    if (message.page === 'state') {
      const reply = await withState()
      // The worker may have stopped between a change of the networks and its presets.
      if (message.preset && message.preset !== reply.state?.chainId) await sites.preset()
      return reply
    }
    if (message.page === 'collect')
      return await withState(
        ((await approvals.collect(caller.origin, message.id)) ?? { outcome: refusal('The request is over.') })
          .outcome,
      )
    const { family, method, params } = readCall(message.text)
    if (!family && ['eth_chainId', 'net_version', 'eth_accounts', 'eth_coinbase'].includes(method)) {
      const state = await sites.state(caller.origin)
      const { chainId: eth_chainId, accounts: eth_accounts } = state
      const results: Record<string, Json> = {
        eth_chainId,
        eth_accounts,
        net_version: `${BigInt(eth_chainId)}`,
        eth_coinbase: eth_accounts[0] ?? null,
      }
      return { state, outcome: { result: results[method] ?? null } }
    }
    const { methods } = await services.dapps()
    if (!family && methods.isRead(method))
      return { outcome: { result: await methods.read(caller, method, params) } }
    const known = await approvals.collect(caller.origin, message.id)
    // The worker may have stopped between storing the request and showing it.
    if (known && !known.outcome) await approvals.placeWindow(false)
    const outcome = known ? known.outcome : await methods.call({ ...message, caller, family, method, params })
    // The state is the EVM provider's. Any other takes it as a sign to ask for its own.
    return family ? { outcome } : await withState(outcome)
  } catch (error) {
    return { outcome: { error: toRpcFailure(error) } }
  }
}
