import { AbiCoder } from 'ethers'
import type { Bytes } from '../family.ts'
import { viewCall } from './balances.ts'
import type { Endpoint } from './endpoint.ts'
import { firstWord, word } from './erc20.ts'
import {
  type Answer,
  isExecutionFailure,
  nonsense,
  readData,
  readOptionalQuantity,
  resultOf,
} from './replies.ts'
import { isOpStack } from './settings.ts'

const GAS_PRICE_ORACLE = '0x420000000000000000000000000000000000000f'
const GET_L1_FEE = '0x49948e0e'
const GET_OPERATOR_FEE = '0x275aedd2'

/** The L1 data fee and the operator fee, which OP-stack chains take on top of gas. Zero elsewhere. */
export async function rollupFees(node: Endpoint, unsigned: Bytes, gasLimit: bigint): Promise<bigint> {
  if (!isOpStack(node.network)) return 0n
  const encoded = AbiCoder.defaultAbiCoder().encode(['bytes'], [unsigned]).slice(2)
  const [l1, operator] = await node.ask([
    viewCall(GAS_PRICE_ORACLE, `${GET_L1_FEE}${encoded}`),
    viewCall(GAS_PRICE_ORACLE, `${GET_OPERATOR_FEE}${word(gasLimit)}`),
  ])
  // Before the Isthmus upgrade there is no operator fee, and the call reverts.
  return amountIn(l1) + (operator.error && isExecutionFailure(operator.error) ? 0n : amountIn(operator))
}

/** The same two fees as a receipt states them. Other chains' receipts have none of these fields. */
export function rollupFeesPaid(receipt: Record<string, unknown>, gasUsed: bigint): bigint {
  const field = (name: string): bigint => readOptionalQuantity(receipt[name]) ?? 0n
  const scaled = gasUsed * field('operatorFeeScalar')
  // The Jovian upgrade changed the formula, and added this field.
  const isJovian = readOptionalQuantity(receipt.daFootprintGasScalar) !== undefined
  return field('l1Fee') + (isJovian ? scaled * 100n : scaled / 1_000_000n) + field('operatorFeeConstant')
}

function amountIn(answer: Answer): bigint {
  const amount = firstWord(readData(resultOf(answer)))
  if (amount === undefined) throw nonsense()
  return amount
}
