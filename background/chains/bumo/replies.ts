// A node leaves out every field that is zero or empty.
import * as z from 'zod/mini'

const digits = z.string().check(z.regex(/^\d{1,19}$/))
const whole = z.pipe(
  z.optional(digits),
  z.transform((text) => BigInt(text ?? 0)),
)
const text = z.optional(z.string())
const height = z.pipe(z.string().check(z.regex(/^\d{1,15}$/)), z.transform(Number))
const hash = z.string().check(z.regex(/^[0-9a-f]{64}$/))

export const outcome = z.object({ error_code: digits, error_desc: text, result: z.optional(z.unknown()) })

export const submitted = z.object({ results: z.tuple([outcome]) })

const asset = z.object({
  key: z.object({ issuer: z.string(), code: z.string(), type: whole }),
  amount: whole,
})

export const assets = z.nullish(z.array(asset))

export const account = z.object({
  address: z.string(),
  balance: whole,
  nonce: whole,
  contract: z.nullish(z.object({ payload: text })),
})

export const metadata = z.nullish(z.record(z.string(), z.object({ value: text })))

const header = z.object({ seq: height, close_time: whole, tx_count: whole })

export const ledger = z.object({ header })

export const fees = z.object({ header, fees: z.object({ gas_price: whole, base_reserve: whole }) })

const bodies = z.object({
  source_address: text,
  create_account: z.optional(z.object({ dest_address: text, init_balance: whole })),
  issue_asset: z.optional(z.object({ code: text, amount: whole })),
  pay_asset: z.optional(z.object({ dest_address: text, asset: z.optional(asset), input: text })),
  pay_coin: z.optional(z.object({ dest_address: text, amount: whole, input: text })),
  log: z.optional(z.object({ topic: text, datas: z.optional(z.array(z.string())) })),
})

const BODY_OF_TYPE = new Map([
  ['1', 'create_account'],
  ['2', 'issue_asset'],
  ['3', 'pay_asset'],
  ['7', 'pay_coin'],
  ['8', 'log'],
])

/** A node prints every body that was signed, but checks and applies only the one that `type` names. */
const operation = z.pipe(
  z.pipe(
    z.looseObject({ type: text, source_address: text }),
    z.transform(({ type = '', source_address, ...printed }): unknown => {
      const name = BODY_OF_TYPE.get(type)
      return name ? { source_address, [name]: printed[name] } : { source_address }
    }),
  ),
  bodies,
)

const transaction = z.object({ source_address: z.string(), metadata: text, operations: z.array(operation) })

/** What failed may have failed for its nonsense, and moved nothing. */
const failedTransaction = z.extend(transaction, { operations: z.array(z.catch(operation, {})) })

const failure = digits.check(z.refine((code) => code !== '0'))

const placed = z.object({
  hash,
  error_desc: text,
  ledger_seq: height,
  close_time: whole,
  actual_fee: whole,
  contract_tx_hashes: z.optional(z.array(hash)),
})

const stored = z.union([
  z.extend(placed, { error_code: failure, transaction: failedTransaction }),
  z.extend(placed, { error_code: digits, transaction }),
])

export const history = z.object({ total_count: height, transactions: z.array(stored) })

export const queued = z.object({ transactions: z.array(z.object({ hash })) })

export const tried = z.object({
  txs: z
    .array(
      z.object({
        error_code: whole,
        error_desc: text,
        actual_fee: whole,
        transaction_env: z.object({ transaction }),
      }),
    )
    .check(z.minLength(1)),
})

/** Each query that the contract made in turn leaves an item before its own. */
export const answered = z.object({ query_rets: z.array(z.unknown()) })

export const answer = z.union([
  z.object({ result: z.object({ value: z.unknown() }) }),
  z.object({ error: z.looseObject({}) }),
])

export type Account = z.output<typeof account>
export type Header = z.output<typeof header>
export type Transaction = z.output<typeof transaction>
export type Stored = z.output<typeof stored>
