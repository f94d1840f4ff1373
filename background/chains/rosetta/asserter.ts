// The shape rules of Rosetta's asserter for blocks, and the step from its operations to the ledger's.
import * as z from 'zod/mini'
import { isRecord } from '../../../src/core/json.ts'
import type { LedgerOperation } from '../../../src/core/ledger/operation.ts'

const [EARLIEST, LATEST] = [946_713_600_000, 2_209_017_600_000]

/** What a server allows, from /network/options and /network/status. */
export interface Rules {
  /** Undefined for a status that it does not list. */
  succeeds(status: string): boolean | undefined
  allowsType(type: string): boolean
  readonly genesisIndex?: number
  readonly timestampStartIndex?: number
}

export const text = z.string().check(z.minLength(1))
export const count = z.int().check(z.minimum(0))
const hash = text.check(z.maxLength(256))
export const blockId = z.object({ index: count, hash })
export const transactionId = z.object({ hash })
export const currency = z.looseObject({ symbol: text, decimals: count })
export const account = z.looseObject({
  address: text,
  sub_account: z.nullish(z.looseObject({ address: text })),
})
export const amount = z.object({
  value: z.string().check(z.regex(/^-?\d{1,100}$/, 'Not an integer')),
  currency,
})

/** Go writes an empty list as null. */
export const list = <Item extends z.ZodMiniType>(item: Item) =>
  z.pipe(
    z.nullish(z.array(item)),
    z.transform((items) => items ?? []),
  )

export const operation = z.object({
  operation_identifier: z.object({ index: count }),
  related_operations: z.nullish(z.array(z.object({ index: count }))),
  type: text,
  status: z.nullish(z.string()),
  account: z.nullish(account),
  amount: z.nullish(amount),
  coin_change: z.optional(z.unknown()),
})

export type BlockId = z.output<typeof blockId>
export type Currency = z.output<typeof currency>
export type Account = z.output<typeof account>
export type MeshOperation = z.output<typeof operation>

interface MeshTransaction {
  readonly transaction_identifier: { readonly hash: string }
  readonly operations: readonly MeshOperation[]
}

interface MeshBlock {
  readonly block_identifier: BlockId
  readonly parent_block_identifier: BlockId
  readonly timestamp: number
  readonly transactions: readonly MeshTransaction[]
}

export function must(holds: unknown, fault: string): asserts holds {
  if (!holds) throw new Error(fault)
}

export const areDistinct = (values: readonly unknown[]): boolean => new Set(values).size === values.length

/** Throws, naming the field and the cause. */
export function asserted<Shape extends z.ZodMiniType>(body: unknown, shape: Shape): z.output<Shape> {
  const { data, error } = shape.safeParse(body)
  if (!error) return data
  throw new Error(`${error.issues[0]?.path.join('.') || 'The file'}: ${error.issues[0]?.message}.`)
}

/** Accounts and currencies are compared whole, whatever the order of their keys. */
export const canonical = (value: unknown): string =>
  JSON.stringify(value ?? null, (_key, item) =>
    isRecord(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item,
  )

/** An operation with no status is one of an intent, and has not failed. */
export const toOperation = (one: MeshOperation, rules: Pick<Rules, 'succeeds'>): LedgerOperation => ({
  kind: one.type,
  account: one.account ? canonical(one.account) : undefined,
  asset: one.amount ? canonical(one.amount.currency) : undefined,
  amount: one.amount ? BigInt(one.amount.value) : undefined,
  hasFailed: one.status ? !rules.succeeds(one.status) : false,
  related: one.related_operations?.map(({ index }) => index),
})

export function checkOperations(operations: readonly MeshOperation[], rules: Rules): void {
  operations.forEach(({ operation_identifier: { index }, ...one }, place) => {
    must(index === place, `Operation ${place} has the index ${index}.`)
    const related = one.related_operations?.map((other) => other.index) ?? []
    const isSound = related.every((other) => other < place) && areDistinct(related)
    must(isSound, `Operation ${place} must name earlier operations, once each.`)
    must(one.account || !one.amount, `Operation ${place} has an amount and no account.`)
    must(rules.allowsType(one.type), `Operation ${place} has a type that is not listed.`)
  })
}

function checkBlock(block: MeshBlock, { genesisIndex = 1, timestampStartIndex = 0 }: Rules): void {
  const { block_identifier: own, parent_block_identifier: parent, timestamp } = block
  if (own.index <= genesisIndex && own.index === parent.index) return
  must(own.index > parent.index && own.hash !== parent.hash, 'The block does not follow its parent.')
  must(
    own.index < timestampStartIndex || (timestamp >= EARLIEST && timestamp <= LATEST),
    'The timestamp is not a plausible one in milliseconds.',
  )
}

export interface BlockReply {
  readonly block?: MeshBlock
  /** The block's, or the one of a /block/transaction reply. */
  readonly transactions: readonly MeshTransaction[]
  /** The hashes of those that must be asked for one by one. */
  readonly others: readonly string[]
}

/** Gives the reader of replies of /block and /block/transaction. */
export function blockReader(rules: Rules): (body: unknown) => BlockReply {
  const status = z.string().check(z.refine((name) => rules.succeeds(name) !== undefined, 'Unknown status'))
  const transaction = z.object({
    transaction_identifier: transactionId,
    operations: z.pipe(
      z.nullable(z.array(z.extend(operation, { status }))),
      z.transform((items) => items ?? []),
    ),
  })
  const block = z.object({
    block_identifier: blockId,
    parent_block_identifier: blockId,
    timestamp: count,
    transactions: z.pipe(
      z.nullable(z.array(transaction)),
      z.transform((items) => items ?? []),
    ),
  })
  const shape = z.object({
    block: z.nullish(block),
    transaction: z.optional(transaction),
    other_transactions: list(transactionId),
  })
  return (body) => {
    const reply = asserted(body, shape)
    if (reply.block) checkBlock(reply.block, rules)
    const transactions = [
      ...(reply.block?.transactions ?? []),
      ...(reply.transaction ? [reply.transaction] : []),
    ]
    const others = reply.other_transactions.map((one) => one.hash)
    const hashes = transactions.map((one) => one.transaction_identifier.hash)
    must(areDistinct([...hashes, ...others]), 'A transaction is there twice.')
    for (const { operations } of transactions) checkOperations(operations, rules)
    return { block: reply.block ?? undefined, transactions, others }
  }
}
