import { isRecord, type Json } from '../../../src/core/json.ts'
import { badParams, RpcError } from '../../../src/core/rpc-error.ts'
import { isExecutionFailure, isShortOfFunds, type NodeError } from '../../chains/evm/replies.ts'
import type { Rpc } from '../../chains/evm/rpc.ts'

/** They change nothing, and show nothing of the node's own accounts or settings. */
export const READS: ReadonlySet<string> = new Set(
  `blobBaseFee blockNumber call createAccessList estimateGas feeHistory gasPrice getBalance getBlockByHash
  getBlockByNumber getBlockReceipts getBlockTransactionCountByHash getBlockTransactionCountByNumber getCode
  getFilterChanges getFilterLogs getLogs getProof getStorageAt getTransactionByBlockHashAndIndex
  getTransactionByBlockNumberAndIndex getTransactionByHash getTransactionCount getTransactionReceipt
  maxPriorityFeePerGas newBlockFilter newFilter simulateV1 syncing uninstallFilter`
    .split(/\s+/)
    .map((name) => `eth_${name}`),
)

const PLENTY = `0x${'f'.repeat(30)}`

/** Libraries read these words. Any others could name the user's node, or their account with it. */
function wordsFor(error: NodeError): string {
  if (isExecutionFailure(error) || isShortOfFunds(error)) return error.message.replace(/\w+:\/\/\S+/g, '…')
  if (/filter not found/i.test(error.message)) return 'filter not found'
  return /range|too many|more than|too large/i.test(error.message)
    ? 'The block range is too large.'
    : 'The node declined the request.'
}

export async function passToNode(rpc: Rpc, method: string, given: unknown, account?: string): Promise<Json> {
  const params: readonly Json[] = given === undefined || given === null ? [] : (given as Json[])
  if (!Array.isArray(params)) throw badParams('The params must be a list.')
  const { result, error } = await rpc
    .run(async (node) => {
      const [answer] = await node.ask([[method, ...params]])
      const [request] = params
      const from = isRecord(request) && request.from
      const isOwn = typeof from === 'string' && from.toLowerCase() === account?.toLowerCase()
      if (method !== 'eth_estimateGas' || !isOwn || !answer.error || !isShortOfFunds(answer.error))
        return answer
      // Libraries estimate before they send, and would give up before the user could be offered a top-up.
      const [funded] = await node.ask([
        [method, request as Json, 'latest', { [account]: { balance: PLENTY } }],
      ])
      return funded.error ? answer : funded
    })
    .catch(() => {
      // The fault's own words name the user's node.
      throw new RpcError('internal', 'The network’s node did not answer.')
    })
  if (error) throw new RpcError(error.code || 'internal', wordsFor(error), error.data)
  return result as Json
}
