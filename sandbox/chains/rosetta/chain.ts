// anvil's blocks as Mesh operations, shaped as mesh-ethereum gives them. A contract's calls are traced one deep.
import { getAddress, toQuantity } from 'ethers'
import { MeshError } from './errors.ts'

export const CHAIN_ID = 31_338
export const CURRENCY = { symbol: 'MESH', decimals: 18 }
export const TRANSFER_GAS = 21_000n

export type Rpc = <Result>(method: string, ...params: unknown[]) => Promise<Result>

interface RawBlock {
  number: string
  hash: string
  parentHash: string
  timestamp: string
  miner: string
  baseFeePerGas: string
  transactions: { hash: string; from: string; to: string | null; value: string }[]
}

export interface Receipt {
  status: string
  gasUsed: string
  effectiveGasPrice: string
  contractAddress: string | null
}

interface Call {
  type: string
  from: string
  to: string
  value?: string
  error?: string
}

export interface PartialBlockId {
  index?: number
  hash?: string
}

export const rpcAt =
  (url: string): Rpc =>
  async <Result>(method: string, ...params: unknown[]) => {
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params })
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    })
    const { result, error } = (await response.json()) as { result: Result; error?: { message: string } }
    if (error) throw new Error(error.message)
    return result
  }

const operation = (index: number, type: string, address: string, value: bigint, status?: string) => ({
  operation_identifier: { index },
  type,
  status,
  account: { address: getAddress(address) },
  amount: { value: `${value}`, currency: CURRENCY },
})

export const pair = (
  index: number,
  type: string,
  from: string,
  to: string,
  value: bigint,
  status?: string,
) => [
  operation(index, type, from, -value, status),
  { ...operation(index + 1, type, to, value, status), related_operations: [{ index }] },
]

export const idOf = ({ number, hash }: RawBlock) => ({ index: Number(number), hash })

export async function rawBlock(rpc: Rpc, { index, hash }: PartialBlockId = {}): Promise<RawBlock> {
  const block = await (hash
    ? rpc<RawBlock | null>('eth_getBlockByHash', hash, true)
    : rpc<RawBlock | null>('eth_getBlockByNumber', index === undefined ? 'latest' : toQuantity(index), true))
  if (!block) throw new MeshError('node', 'not found')
  return block
}

/** Like mesh-ethereum, it takes any call's value for a payment, also where the value stays with the caller. */
async function innerOperations(rpc: Rpc, hash: string, first: number, status: string) {
  const { calls = [] } = await rpc<{ calls?: Call[] }>('debug_traceTransaction', hash, {
    tracer: 'callTracer',
  })
  return calls
    .filter(({ value }) => BigInt(value ?? 0) > 0n)
    .flatMap(({ type, from, to, value, error }, place) =>
      pair(first + 2 * place, type, from, to, BigInt(value ?? 0), error ? 'FAILURE' : status),
    )
}

export async function meshBlock(rpc: Rpc, id: PartialBlockId) {
  const block = await rawBlock(rpc, id)
  const own = idOf(block)
  const transactions = block.transactions.map(async ({ hash, from, to, value }) => {
    const receipt = await rpc<Receipt>('eth_getTransactionReceipt', hash)
    const gas = BigInt(receipt.gasUsed)
    const burnt = gas * BigInt(block.baseFeePerGas)
    const status = receipt.status === '0x1' ? 'SUCCESS' : 'FAILURE'
    const operations = [
      ...pair(0, 'FEE', from, block.miner, gas * BigInt(receipt.effectiveGasPrice) - burnt, 'SUCCESS'),
      operation(2, 'FEE', from, -burnt, 'SUCCESS'),
      ...pair(3, to ? 'CALL' : 'CREATE', from, to ?? receipt.contractAddress ?? from, BigInt(value), status),
      ...(gas > TRANSFER_GAS ? await innerOperations(rpc, hash, 5, status) : []),
    ]
    return { transaction_identifier: { hash }, operations }
  })
  return {
    block_identifier: own,
    parent_block_identifier: own.index === 0 ? own : { index: own.index - 1, hash: block.parentHash },
    timestamp: own.index === 0 ? 0 : Number(block.timestamp) * 1000,
    transactions: await Promise.all(transactions),
  }
}
