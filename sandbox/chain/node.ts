import { FetchRequest, JsonRpcProvider, Network } from 'ethers'

export const CHAIN_ID = 31337

const RPC_TIMEOUT_MS = 30_000

/** Refuses any chain but the local one: the exchange keeps its key in the clear. */
export async function connectNode(rpcUrl: string): Promise<JsonRpcProvider> {
  const request = new FetchRequest(rpcUrl)
  request.timeout = RPC_TIMEOUT_MS
  const network = Network.from(CHAIN_ID)
  const options = { staticNetwork: network, cacheTimeout: -1, batchMaxCount: 1, batchStallTime: 0 }
  const node = new JsonRpcProvider(request, network, options)
  try {
    const chainId = Number(await node.send('eth_chainId', []))
    if (chainId !== CHAIN_ID) throw new Error(`The node serves chain ${chainId}, and not ${CHAIN_ID}.`)
    return node
  } catch (error) {
    node.destroy()
    throw error
  }
}
