// The two ways to have a node run calls. Neither names a gas price, so gas costs nothing.
import { isRecord, type JsonObject } from '../../../../src/core/json.ts'
import type { Endpoint, Call as Question } from '../../../chains/evm/endpoint.ts'
import { firstWord, type Log } from '../../../chains/evm/erc20.ts'
import {
  type Answer,
  isExecutionFailure,
  isShortOfFunds,
  type NodeError,
  nonsense,
  readAddress,
  readData,
  readHash,
  readList,
  readQuantity,
  readRecord,
  toQuantity,
} from '../../../chains/evm/replies.ts'
import type { Call } from '../../effects.ts'
import { dataIn, tryAsking, unlessFaulty } from './answers.ts'
import { functionOf, type Signature } from './functions.ts'
import { explainRevert, quoted } from './reverts.ts'

const MAX_LOGS = 1000
const MAX_REVERT_LENGTH = 5000
/** What geth and anvil call a failure inside the EVM. */
const VM_ERRORS = [-32015, -3200]
const RETURNS_SUCCESS: readonly (Signature | undefined)[] = [
  'transfer(address,uint256)',
  'transferFrom(address,address,uint256)',
  'approve(address,uint256)',
  'increaseAllowance(address,uint256)',
]

/** State that the node pretends, by lower-case address. */
export type Overrides = Readonly<Record<string, JsonObject>>

type Result =
  /** Only a simulation gives gas and logs, and no logs when there are too many. */
  | {
      readonly state: 'passed'
      readonly returned: string
      readonly gasUsed?: bigint
      readonly logs?: readonly Log[]
    }
  | { readonly state: 'failed'; readonly reason: string; readonly data?: string }
  | { readonly state: 'unknown'; readonly reason: string }

export interface Run {
  /** Each call ran on the state that the one before left. Otherwise each ran by itself. */
  readonly isSimulated: boolean
  readonly results: readonly Result[]
  /** The node would not start some call, for want of the network's coin. */
  readonly lacksCoin: boolean
}

/** A contract's own words may also speak of funds. */
export const lacksCoin = (error: NodeError | undefined): boolean =>
  error !== undefined && isShortOfFunds(error) && error.code !== 3 && !/revert/i.test(error.message)

export function requestFor(from: string, { to, value, data }: Call, gas?: bigint): JsonObject {
  return { from, ...(to && { to }), value: toQuantity(value), data, ...(gas ? { gas: toQuantity(gas) } : {}) }
}

/** Some nodes turn down the parameter even when it is empty. */
export const stateParameters = (overrides: Overrides): readonly (string | JsonObject)[] =>
  Object.keys(overrides).length > 0 ? ['latest', overrides] : ['latest']

/** Without results when the node cannot simulate these calls. */
export async function simulate(
  node: Endpoint,
  calls: readonly Call[],
  requests: readonly JsonObject[],
  overrides: Overrides,
): Promise<Run> {
  const block = { calls: requests, ...(Object.keys(overrides).length > 0 && { stateOverrides: overrides }) }
  const [answer] = await tryAsking(node, [
    ['eth_simulateV1', { blockStateCalls: [block], traceTransfers: true, validation: false }, 'latest'],
  ])
  const results = await unlessFaulty(async () => readSimulation(answer?.result, calls))
  return { isSimulated: results !== undefined, results: results ?? [], lacksCoin: lacksCoin(answer?.error) }
}

export async function callEach(
  node: Endpoint,
  from: string,
  calls: readonly Call[],
  overrides: Overrides,
): Promise<Run> {
  const answers = await tryAsking(
    node,
    calls.map((call): Question => ['eth_call', requestFor(from, call), ...stateParameters(overrides)]),
  )
  return {
    isSimulated: false,
    results: calls.map((call, index) => readCall(answers[index], call)),
    lacksCoin: answers.some(({ error }) => lacksCoin(error)),
  }
}

function readCall(answer: Answer | undefined, call: Call): Result {
  if (answer?.error) {
    const { error } = answer
    if (isExecutionFailure(error) && !lacksCoin(error)) return failed(error)
    return { state: 'unknown', reason: `The node answered with an error: ${quoted(error.message)}.` }
  }
  const returned = dataIn(answer)
  if (returned === undefined) return { state: 'unknown', reason: 'The node gave no usable answer.' }
  return refusal(call, returned) ?? { state: 'passed', returned }
}

function readSimulation(reply: unknown, calls: readonly Call[]): Result[] {
  const [block, ...others] = readList(reply)
  const outcomes = readList(readRecord(block).calls).map(readRecord)
  if (others.length > 0 || outcomes.length !== calls.length) throw nonsense()
  const logCount = outcomes.reduce((count, { logs }) => count + (Array.isArray(logs) ? logs.length : 0), 0)
  return calls.map((call, index) => {
    const { status, returnData, gasUsed, logs, error } = readRecord(outcomes[index])
    const returned = readData(returnData ?? '0x')
    if (readQuantity(status) !== 1n) return failed(readFailure(error, returned))
    const read = logCount > MAX_LOGS ? undefined : readList(logs).map(readLog)
    return refusal(call, returned) ?? { state: 'passed', returned, gasUsed: readGas(gasUsed), logs: read }
  })
}

function readGas(value: unknown): bigint {
  const gas = readQuantity(value)
  if (gas >= 2n ** 64n) throw nonsense()
  return gas
}

function readFailure(value: unknown, returned: string): NodeError {
  const { code, message, data } = isRecord(value) ? value : { code: 3, message: '', data: undefined }
  const bytes = returned === '0x' ? (dataIn({ result: data }) ?? '0x') : returned
  const error = {
    code: typeof code === 'number' ? code : 0,
    message: typeof message === 'string' ? message.slice(0, 200) : '',
    data: bytes.slice(0, MAX_REVERT_LENGTH),
  }
  // A node that gives up on a call reports it in the same place.
  const isContracts = bytes !== '0x' || isExecutionFailure(error) || VM_ERRORS.includes(error.code)
  if (!isContracts || lacksCoin(error) || /^execution aborted|^timed? ?out/i.test(error.message)) {
    throw nonsense()
  }
  return error
}

function readLog(value: unknown): Log {
  const { address, topics, data } = readRecord(value)
  const [emitter, words] = [readAddress(address), readList(topics).map(readHash)]
  return { address: emitter, topics: words, data: readData(data), removed: false }
}

const failed = (error: NodeError): Result => ({
  state: 'failed',
  reason: explainRevert(error),
  data: error.data,
})

function refusal(call: Call, returned: string): Result | undefined {
  if (!RETURNS_SUCCESS.includes(functionOf(call)) || firstWord(returned) !== 0n) return undefined
  return { state: 'failed', reason: 'The token declines. The balance may be too low, or the token frozen.' }
}
