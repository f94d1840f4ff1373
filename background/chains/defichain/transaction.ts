// Unsigned bytes are the transaction, then the value of each input, then its ancestors: the sender's pending
// transactions whose change it spends. Signed bytes are the transaction and those ancestors.
import * as z from 'zod/mini'
import { GangwayError } from '../../../src/core/errors.ts'
import type { Bytes, Identity, Intent, ParsedTransaction, Plan } from '../family.ts'
import type { Network } from '../network.ts'
import { scriptOf } from './address.ts'
import { littleEndian, Reader, unreadable } from './bytes.ts'
import {
  type Coin,
  encode,
  type Outpoint,
  outpointBytes,
  readTransaction,
  sumOf,
  type Transaction,
  txidOf,
  VERSION,
} from './codec.ts'
import { coinsTakenBy, type Order, orderIn, orderOf, outputsOf, statementOf } from './orders.ts'

export interface Signed {
  readonly transaction: Transaction
  readonly ancestors: readonly Transaction[]
}

export interface Unsigned extends Signed {
  readonly coins: readonly Coin[]
}

const FINAL_SEQUENCE = 0xffffffff
/** The most DFI that there can be. The node reads amounts as signed, so nothing larger may pass. */
const MAX_MONEY = 1_200_000_000n * 10n ** 8n

const whole = z.pipe(
  z.string(),
  z.transform((digits) => BigInt(digits)),
)
const planShape = z.object({
  coins: z.array(z.object({ txid: z.string(), index: z.number(), value: whole })),
  fee: whole,
  ancestors: z.optional(z.string()),
})

export const transactionOf = (order: Order, own: string, coins: readonly Outpoint[], change: bigint) => ({
  version: VERSION,
  inputs: coins.map(({ txid, index }) => ({
    txid,
    index,
    script: '',
    sequence: FINAL_SEQUENCE,
    witness: [],
  })),
  outputs: outputsOf(order, own, change),
  lockTime: 0,
})

export const ancestorBytes = (ancestors: readonly Transaction[]): string =>
  ancestors.map((ancestor) => encode(ancestor, false)).join('')

/** Those of the candidates without which the coins would not exist. */
function ancestorsOf(coins: readonly Outpoint[], candidates: readonly Transaction[]): Transaction[] {
  const byTxid = new Map(candidates.map((candidate) => [txidOf(candidate), candidate]))
  const txids = new Set(coins.map(({ txid }) => txid))
  for (const txid of txids) for (const input of byTxid.get(txid)?.inputs ?? []) txids.add(input.txid)
  return [...txids].flatMap((txid) => byTxid.get(txid) ?? [])
}

export const planOf = (coins: readonly Coin[], fee: bigint, pending: readonly Transaction[] = []): Plan => ({
  coins: coins.map(({ txid, index, value }) => ({ txid, index, value: `${value}` })),
  fee: `${fee}`,
  ancestors: ancestorBytes(ancestorsOf(coins, pending)),
})

function readAncestors(reader: Reader, { inputs }: Transaction): Transaction[] {
  const ancestors: Transaction[] = []
  while (!reader.isDone) ancestors.push(readTransaction(reader))
  if (ancestorsOf(inputs, ancestors).length !== ancestors.length) throw unreadable()
  return ancestors
}

export function readSigned(signed: Bytes): Signed {
  const reader = new Reader(signed)
  const transaction = readTransaction(reader)
  return { transaction, ancestors: readAncestors(reader, transaction) }
}

export function readUnsigned(unsigned: Bytes): Unsigned {
  const reader = new Reader(unsigned)
  const transaction = readTransaction(reader)
  const coins = transaction.inputs.map(({ txid, index }) => ({ txid, index, value: reader.amount() }))
  return { transaction, coins, ancestors: readAncestors(reader, transaction) }
}

const unsignedBytes = (transaction: Transaction, coins: readonly Coin[], ancestors: string): Bytes =>
  encode(transaction) + coins.map(({ value }) => littleEndian(value, 8)).join('') + ancestors

export function build(intent: Intent, plan: Plan, network: Network): Bytes {
  const { coins, fee, ancestors = '' } = planShape.parse(plan)
  const order = orderOf(intent, network)
  const change = sumOf(coins) - coinsTakenBy(order) - fee
  if (change < 0n)
    throw new GangwayError('insufficient_funds', 'The coins do not cover the amount and the fee.')
  const own = scriptOf(intent.sender.address, network)
  return unsignedBytes(transactionOf(order, own, coins, change), coins, ancestors)
}

export function parse(unsigned: Bytes, sender: Identity, network: Network): ParsedTransaction {
  const { transaction, coins, ancestors } = readUnsigned(unsigned)
  const order = orderIn(transaction)
  const change = transaction.outputs[1]?.value ?? 0n
  const maxFee = sumOf(coins) - coinsTakenBy(order) - change
  // Whatever the order does not state shows as a difference when it is written again.
  const stated = transactionOf(order, scriptOf(sender.address, network), coins, change)
  if (
    unsignedBytes(stated, coins, ancestorBytes(ancestors)) !== unsigned ||
    coins.length === 0 ||
    new Set(coins.map(outpointBytes)).size !== coins.length ||
    sumOf(coins) > MAX_MONEY ||
    order.amount >= 2n ** 63n ||
    maxFee < 0n
  )
    throw unreadable()
  return { ...statementOf(order, sender.address, network), maxFee }
}
