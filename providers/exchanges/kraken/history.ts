// Withdrawals and deposits are listed in one shape.
import * as z from 'zod/mini'
import type { Session } from '../../connector.ts'
import { amount, id, pageCursor, wholeNumber } from '../replies.ts'
import type { Api } from './api.ts'
import { read } from './replies.ts'

const text = z.nullish(z.string())

const movements = z.array(
  z.object({
    refid: id,
    method: z.string(),
    network: text,
    txid: text,
    /** The address. */
    info: text,
    /** The name of a saved address. */
    key: text,
    amount,
    fee: z.nullish(amount),
    time: wholeNumber,
    status: id,
    'status-prop': text,
    originators: z.nullish(z.array(z.string())),
  }),
)

export type Movement = z.output<typeof movements>[number]

const paged = z.object({
  withdrawals: z.optional(z.unknown()),
  deposits: z.optional(z.unknown()),
  next_cursor: pageCursor,
})

const MAX_PAGES = 8
/** A bare list this long may have been cut short. */
const LEAST_PAGE_SIZE = 25
/** History is read from this long before a request, in case Kraken's own clocks differ. */
export const MARGIN_SECONDS = 300

export function readPage(result: unknown): { rows: Movement[]; cursor?: string; isLast: boolean } {
  if (Array.isArray(result)) return { rows: read(movements, result), isLast: result.length < LEAST_PAGE_SIZE }
  const { withdrawals, deposits, next_cursor: cursor } = read(paged, result)
  return { rows: read(movements, withdrawals ?? deposits), cursor: cursor || undefined, isLast: !cursor }
}

/** Oldest first. */
export async function history(
  api: Api,
  session: Session,
  method: 'WithdrawStatus' | 'DepositStatus',
  { asset, since }: { asset: string; since: number },
): Promise<{ rows: Movement[]; isWhole: boolean }> {
  // By id, since a new row can push an old one onto the next page too.
  const found = new Map<string, Movement>()
  let cursor: string | undefined = 'true'
  let isWhole = false
  for (let pages = 0; cursor && pages < MAX_PAGES; pages++) {
    const page = readPage(await api.private(session, method, { asset, start: `${since}`, cursor }))
    for (const row of page.rows) found.set(row.refid, row)
    cursor = page.cursor
    isWhole = page.isLast
  }
  const rows = [...found.values()].reverse().filter(({ time }) => time >= since)
  return { rows: rows.sort((a, b) => a.time - b.time), isWhole }
}
