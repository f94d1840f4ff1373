import { isTooDeep, MAX_NESTING } from '../../../src/api/nesting.ts'
import type { Outcome } from '../../../src/api/page.ts'
import type { Json } from '../../../src/core/json.ts'
import { badParams, RpcError } from '../../../src/core/rpc-error.ts'
import type { Caller } from '../approval.ts'
import { answerFamily } from '../family-methods.ts'
import type { Tools } from '../tools.ts'
import { ADDITION_METHODS } from './additions.ts'
import { BATCH_METHODS } from './batches.ts'
import { type Method, networkOf } from './context.ts'
import { PERMISSION_METHODS } from './permissions.ts'
import { passToNode, READS } from './reads.ts'
import { SIGNING_METHODS } from './signing.ts'

const METHODS: ReadonlyMap<string, Method> = new Map(
  Object.entries({
    ...PERMISSION_METHODS,
    ...SIGNING_METHODS,
    ...BATCH_METHODS,
    ...ADDITION_METHODS,
    web3_clientVersion: async () => ({ result: 'Gangway' }),
  }),
)

const WINDOW_MS = 10_000
const MAX_CALLS_A_SITE = 500
/** A page can make frames on ever new origins. */
const MAX_CALLS_A_TAB = 1000
/** A switch needs no approval, yet has the browser's scripts registered anew and every tab told. */
const MAX_SWITCHES_A_TAB = 30
const SWITCHES = ['wallet_switchEthereumChain', 'wallet_addEthereumChain']

interface PageCall {
  readonly id: string
  readonly caller: Caller
  /** Missing for the EVM provider. */
  readonly family?: string
  readonly method: string
  readonly params: unknown
  readonly hasGesture: boolean
}

/** The methods that a page can call, beside those that the worker answers without loading this script. */
export class Methods {
  private counts = new Map<string, number>()
  private countedSince = 0

  constructor(private readonly tools: Tools) {}

  isRead = (method: string): boolean => READS.has(method)

  async read(caller: Caller, method: string, params: unknown): Promise<Json> {
    const { shared, rpcOf } = this.tools
    this.admit(caller, method, params)
    const { network, site } = await shared.sites.standing(caller.origin)
    return passToNode(rpcOf(await networkOf({ network, shared })), method, params, site?.accountId)
  }

  /** Undefined when it waits for the user. */
  async call({
    id: callId,
    caller,
    family,
    method: name,
    params,
    hasGesture,
  }: PageCall): Promise<Outcome | undefined> {
    const { sites, approvals } = this.tools.shared
    const method: Method | undefined = family
      ? (context) => answerFamily(family, name, context)
      : METHODS.get(name)
    if (!method) throw new RpcError('unsupported', `Gangway does not support ${name}.`)
    this.admit(caller, name, params)
    const standing = await sites.standing(caller.origin, family)
    const answer = await method({ ...this.tools, ...standing, caller, params, hasGesture })
    if ('result' in answer) return answer
    await approvals.add(
      { ...caller, id: crypto.randomUUID(), callId, world: standing.world.id, request: answer.approval },
      hasGesture,
    )
    return undefined
  }

  /** One site must not use up the rate limit of nodes that the wallet needs too. */
  private admit({ origin, tabId }: Caller, method: string, params: unknown): void {
    const now = this.tools.shared.platform.now()
    if (Math.abs(now - this.countedSince) >= WINDOW_MS) [this.counts, this.countedSince] = [new Map(), now]
    // The site first, so that a frame past its own limit uses up no more of its tab's.
    this.count(origin, MAX_CALLS_A_SITE)
    this.count(`tab ${tabId}`, MAX_CALLS_A_TAB)
    if (SWITCHES.includes(method)) this.count(`switches ${tabId}`, MAX_SWITCHES_A_TAB)
    if (isTooDeep(params)) throw badParams(`The params are nested more than ${MAX_NESTING} deep.`)
  }

  private count(key: string, limit: number): void {
    const count = (this.counts.get(key) ?? 0) + 1
    this.counts.set(key, count)
    if (count > limit) throw new RpcError('limitExceeded', 'This site makes too many requests.')
  }
}
