import * as z from 'zod/mini'
import { matching } from '../nodes.ts'

const address = matching(/^NQ\d\d( [0-9A-Y]{4}){8}$/)
const luna = z.pipe(
  matching(/^\d{1,20}$/),
  z.transform((digits) => BigInt(digits)),
)

export const count = z.pipe(matching(/^\d{1,15}$/), z.transform(Number))
export const price = z.pipe(matching(/^\d{1,20}(\.\d{1,30})?(e-?\d{1,3})?$/i), z.transform(Number))
const hash = matching(/^[0-9a-f]{64}$/)

export const envelope = z.union([
  z.object({ result: z.object({ data: z.unknown() }) }),
  // A proxy in front of a public node may answer with words alone.
  z.object({ error: z.string() }),
  z.object({ error: z.object({ code: z.string(), message: z.string(), data: z.optional(z.unknown()) }) }),
])

export const block = z.object({ number: count, hash, timestamp: count, network: z.string() })
export type Header = z.output<typeof block>

export const account = z.object({ address, balance: luna, type: z.string() })
export type Account = z.output<typeof account>

export const executed = z.object({
  hash,
  blockNumber: count,
  timestamp: count,
  from: address,
  fromType: count,
  to: address,
  toType: count,
  value: luna,
  fee: luna,
  recipientData: matching(/^([0-9a-f]{2})*$/),
  executionResult: z.boolean(),
})
export type Executed = z.output<typeof executed>
