import { type Context, Hono } from 'hono'
import * as z from 'zod/mini'
import { PATHS } from '../../protocol/basic.ts'
import { FULL_PATHS, fullTransferRequest, historyRequest, MAX_HISTORY_PAGE } from '../../protocol/full.ts'
import { withRejection } from '../challenges/answers.ts'
import { toFields } from '../fields.ts'
import type { Kit } from '../kit.ts'
import { Problem } from '../problem.ts'
import { cancel } from '../transfers/cancel.ts'
import { confirm } from '../transfers/confirm.ts'
import { recordOf } from '../transfers/records.ts'
import { findById, findByKey, listTransfers, type TransferRow } from '../transfers/store.ts'
import { submit } from '../transfers/submit.ts'
import type { Access } from './access.ts'
import { json } from './replies.ts'
import { isStorable, readAnswer, readBody, readFields, readKey } from './requests.ts'

const USUAL_HISTORY_PAGE = 20

const resentTransfer = z.partial(fullTransferRequest)

const pattern = (path: string): string => path.replace(/\{\w+\}/, ':name')

function replyTo(row: TransferRow, rejection?: string): Response {
  if (row.challenge) return json(withRejection(row.challenge, rejection))
  if (row.problem_code) throw new Problem(row.problem_code, row.reason ?? '')
  // A client with no key may be a basic one, which would take any record for a success.
  if (row.status === 'refunded' && row.key === null) throw new Problem('payout_failed', row.reason ?? '')
  return json(recordOf(row))
}

export function transferApi(kit: Kit, access: Access): Hono {
  const { db } = kit
  const api = new Hono()

  async function named(c: Context, find: typeof findById, right?: 'withdraw'): Promise<TransferRow> {
    const { userId } = await access(c, right)
    const name = c.req.param('name') ?? ''
    const row = isStorable(name) && (await find(db, userId, name))
    if (!row) throw new Problem('not_found', 'You have no such transfer.')
    return row
  }

  api.post(PATHS.transfer, async (c) => {
    const { userId } = await access(c, 'withdraw')
    const body = await readBody(c)
    const key = readKey(c)
    const answer = readAnswer(body)
    if (!answer) {
      return replyTo(
        await submit(kit, { userId, key, request: toFields(readFields(fullTransferRequest, body)) }),
      )
    }
    const resent = toFields(readFields(resentTransfer, body))
    const { row, rejection } = await confirm(kit, { userId, key, answer, resent })
    return replyTo(row, rejection)
  })

  api.get(FULL_PATHS.history, async (c) => {
    const { userId } = await access(c)
    const { cursor, limit = USUAL_HISTORY_PAGE } = readFields(historyRequest, c.req.query())
    if (limit === 0) throw new Problem('invalid_request', 'The request lacks a valid limit.')
    if (cursor && !(await findById(db, userId, cursor))) {
      throw new Problem('invalid_request', 'The request lacks a valid cursor.')
    }
    const size = Math.min(limit, MAX_HISTORY_PAGE)
    const rows = await listTransfers(db, userId, cursor, size + 1)
    const page = rows.slice(0, size)
    return json({
      transfers: page.map(recordOf),
      nextCursor: rows.length > size ? page.at(-1)?.id : undefined,
    })
  })

  api.get(pattern(FULL_PATHS.transferByKey), async (c) => json(recordOf(await named(c, findByKey))))

  api.get(pattern(FULL_PATHS.transferById), async (c) => json(recordOf(await named(c, findById))))

  api.post(pattern(FULL_PATHS.cancel), async (c) => {
    const { id } = await named(c, findById, 'withdraw')
    return json(recordOf(await cancel(kit, id)))
  })

  return api
}
