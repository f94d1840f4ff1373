import type { PageState } from '../api/page.ts'
import type { RpcFailure } from '../core/rpc-error.ts'
import { emit, listen, TO_BRIDGE, TO_PROVIDER, type Told } from './channel.ts'
import { subscriptions } from './subscriptions.ts'

type Listener = (...values: unknown[]) => void

const errorOf = ({ message, ...rest }: RpcFailure): Error => Object.assign(new Error(message), rest)

/** EIP-1193. It uses no `this`, since dapps wrap it in proxies and take its methods apart. */
export function createProvider() {
  const listeners = new Map<string, Listener[]>()
  const open = new Map<unknown, { resolve(result: unknown): void; reject(error: Error): void }>()
  let lastTicket = 0
  let state: PageState | undefined
  /** The page may be told its chain before the first state has come. */
  let firstChainId: unknown

  function fire(event: string, value: unknown): void {
    for (const listener of listeners.get(event) ?? []) {
      try {
        listener(value)
      } catch (error) {
        reportError(error)
      }
    }
  }

  function adopt(next: PageState): void {
    const before = state
    state = next
    const { chainId, accounts, isConnected } = next
    if (isConnected && !before?.isConnected) fire('connect', { chainId })
    if (!isConnected && before?.isConnected)
      fire('disconnect', errorOf({ code: 1013, message: 'No network is switched on.' }))
    if (chainId !== (before?.chainId ?? firstChainId ?? chainId)) {
      subscribed.restart()
      fire('chainChanged', chainId)
    }
    if (before && `${accounts}` !== `${before.accounts}`) fire('accountsChanged', [...accounts])
  }

  const call = (method: string, params?: unknown): Promise<unknown> =>
    new Promise((resolve, reject) => {
      let text: string
      try {
        text = JSON.stringify({ method, params })
      } catch {
        throw errorOf({ code: -32602, message: 'The params must be plain JSON.' })
      }
      open.set(++lastTicket, { resolve, reject })
      emit(TO_BRIDGE, { ticket: lastTicket, call: text })
    })

  const subscribed = subscriptions(call, (subscription, result) =>
    fire('message', { type: 'eth_subscription', data: { subscription, result } }),
  )

  listen<Told>(TO_PROVIDER, ({ ticket = 0, outcome, state: next }) => {
    if (next) adopt(next)
    const caller = open.get(ticket)
    if (!caller || !outcome) return
    open.delete(ticket)
    if ('error' in outcome) caller.reject(errorOf(outcome.error))
    else caller.resolve(outcome.result)
  })

  const provider = {
    isGangway: true,
    isConnected: (): boolean => state?.isConnected ?? true,

    async request(request?: { method?: unknown; params?: unknown }): Promise<unknown> {
      const { method, params } = request ?? {}
      if (typeof method !== 'string') throw errorOf({ code: -32600, message: 'A request needs a method.' })
      const [first, second] = Array.isArray(params) ? params : []
      if (method === 'eth_subscribe') return subscribed.add(first, second)
      if (method === 'eth_unsubscribe') return subscribed.remove(first)
      const result = await call(method, params)
      if (method === 'eth_chainId') firstChainId ??= result
      return result
    },

    on(event: string, listener: Listener) {
      listeners.set(event, [...(listeners.get(event) ?? []), listener])
      emit(TO_BRIDGE, {})
      return provider
    },

    once(event: string, listener: Listener) {
      const single: Listener = (value) => {
        provider.removeListener(event, single)
        listener(value)
      }
      return provider.on(event, single)
    },

    removeListener(event: string, listener: Listener) {
      const all = listeners.get(event) ?? []
      const place = all.lastIndexOf(listener)
      listeners.set(
        event,
        all.filter((_listener, other) => other !== place),
      )
      return provider
    },

    off: (event: string, listener: Listener) => provider.removeListener(event, listener),
  }
  return provider
}
