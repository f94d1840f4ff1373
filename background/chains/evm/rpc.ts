import { GangwayError, hasCode } from '../../../src/core/errors.ts'
import type { Http } from '../../../src/net/http.ts'
import type { Network } from '../network.ts'
import { createEndpoint, type Endpoint } from './endpoint.ts'

type Task<T> = (node: Endpoint) => Promise<T>

/** A task runs whole on one URL and starts over on the next, so it never mixes two nodes' views of the chain. */
export interface Rpc {
  readonly network: Network
  /** The first result that `isFinal` accepts, else the first result of all. */
  run<T>(task: Task<T>, isFinal?: (result: T) => boolean): Promise<T>
  /** The first final result alone, else the results of every URL that answered. */
  survey<T>(task: Task<T>, isFinal: (result: T) => boolean): Promise<readonly [T, ...T[]]>
}

/** A fault of the node or of the way to it, which says nothing about the chain. */
export const isNodeFault = (error: unknown): error is GangwayError =>
  hasCode(error, 'unreachable', 'bad_reply')

export function createRpc(network: Network, http: Http): Rpc {
  let endpoints = network.rpcUrls.map((url) => createEndpoint(url, network, http))

  async function survey<T>(task: Task<T>, isFinal: (result: T) => boolean): Promise<readonly [T, ...T[]]> {
    const results: T[] = []
    let fault: GangwayError | undefined
    for (const endpoint of endpoints) {
      try {
        const result = await task(endpoint)
        if (isFinal(result)) return [result]
        results.push(result)
      } catch (error) {
        if (!isNodeFault(error)) throw error
        fault ??= error
        // To the back of the line, which leaves a working URL in front.
        endpoints = [...endpoints.filter((other) => other !== endpoint), endpoint]
      }
    }
    if (results.length > 0) return results as [T, ...T[]]
    const message = `No ${network.name} node gave a usable answer. ${fault?.message ?? 'None is set.'}`
    throw new GangwayError(fault?.code ?? 'unreachable', message, { cause: fault })
  }

  return { network, survey, run: async (task, isFinal = () => true) => (await survey(task, isFinal))[0] }
}
