import type { AssetId } from '../../../src/core/caip.ts'
import type { Balance } from '../family.ts'
import { type Call, chunks, type Endpoint } from './endpoint.ts'
import { balanceOfCall, firstWord } from './erc20.ts'
import { decodeBalances, encodeBalanceCalls } from './multicall.ts'
import { type Answer, declined, isExecutionFailure, readData, readQuantity, toQuantity } from './replies.ts'
import type { Rpc } from './rpc.ts'
import { multicallOf, tokenContract } from './settings.ts'

const TOKENS_PER_MULTICALL = 100
/** Gas also bounds how much a hostile token can return. */
const TOKEN_GAS = 1_000_000
const MULTICALL_GAS = 10_000_000

interface Holding {
  readonly asset: AssetId
  /** Undefined for the native coin. */
  readonly contract: string | undefined
}

export const viewCall = (to: string, data: string, gas = TOKEN_GAS): Call => [
  'eth_call',
  { to, data, gas: toQuantity(gas) },
  'latest',
]

export function createBalanceReader(rpc: Rpc) {
  const { network } = rpc
  const withoutMulticall = new WeakSet<Endpoint>()

  /** Whatever this cannot read is left for a call of its own, since one token can burn the others' gas. */
  async function readTogether(
    node: Endpoint,
    multicall: string,
    address: string,
    holdings: readonly Holding[],
  ) {
    const groups = chunks(
      holdings.filter(({ contract }) => contract),
      TOKENS_PER_MULTICALL,
    )
    const [native, ...answers] = await node.ask([
      ['eth_getBalance', address, 'latest'],
      ...groups.map((group) =>
        viewCall(
          multicall,
          encodeBalanceCalls(
            group.flatMap(({ contract }) => contract ?? []),
            address,
          ),
          MULTICALL_GAS,
        ),
      ),
    ])
    if (answers.some(({ result }) => result === '0x')) withoutMulticall.add(node)
    const totals = new Map<AssetId, bigint>()
    if (!native.error) totals.set(network.nativeAsset.id, readQuantity(native.result))
    groups.forEach((group, groupIndex) => {
      const amounts = balancesIn(answers[groupIndex], group.length)
      group.forEach(({ asset }, index) => {
        if (amounts[index] !== undefined) totals.set(asset, amounts[index])
      })
    })
    return totals
  }

  async function read(node: Endpoint, address: string, holdings: readonly Holding[]) {
    const multicall = holdings.length > 2 && !withoutMulticall.has(node) && multicallOf(network)
    const totals = multicall
      ? await readTogether(node, multicall, address, holdings)
      : new Map<AssetId, bigint>()
    const rest = holdings.filter(({ asset }) => !totals.has(asset))
    const answers = await node.ask(
      rest.map(
        ({ contract }): Call =>
          contract ? viewCall(contract, balanceOfCall(address)) : ['eth_getBalance', address, 'latest'],
      ),
    )
    rest.forEach(({ asset, contract }, index) => {
      const answer = answers[index]
      if (!answer || answer.error) return
      const total = contract ? firstWord(readData(answer.result)) : readQuantity(answer.result)
      if (total !== undefined) totals.set(asset, total)
    })
    const fault = answers.find(({ error }) => error && !isExecutionFailure(error))?.error
    if (fault && totals.size === 0) throw declined(fault)
    return { totals, complete: !fault }
  }

  return async (address: string, assets: readonly AssetId[]): Promise<ReadonlyMap<AssetId, Balance>> => {
    const holdings = [...new Set(assets)]
      .map((asset) => ({ asset, contract: tokenContract(asset, network) }))
      .filter(({ asset, contract }) => contract || asset === network.nativeAsset.id)
    if (holdings.length === 0) return new Map()
    const { totals } = await rpc.run(
      (node) => read(node, address, holdings),
      ({ complete }) => complete,
    )
    return new Map(
      holdings.flatMap(({ asset }) => {
        const total = totals.get(asset)
        return total === undefined ? [] : [[asset, { total, spendable: total }]]
      }),
    )
  }
}

function balancesIn(answer: Answer | undefined, count: number): (bigint | undefined)[] {
  try {
    return decodeBalances(readData(answer?.result), count)
  } catch {
    return []
  }
}
