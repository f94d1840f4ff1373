import { type Decimal, sum } from '../../src/core/decimal.ts'
import { assetsReply, PATHS } from '../protocol/basic.ts'
import { type Reply, readResult } from './replies.ts'
import { fail } from './report.ts'
import type { Session } from './session.ts'
import type { Call } from './wire.ts'

export interface Holding {
  readonly accountId: string
  readonly currencySymbol: string
  readonly amount: Decimal
}

export function assetsCall({ userId }: Session): Call {
  return { method: 'GET', path: PATHS.assets, fields: userId ? { userId, user_id: userId } : {} }
}

/** Stricter than the wallet, which shows the rows that it can read. */
export function readHoldings(reply: Reply): Holding[] {
  return readResult(reply, assetsReply).assets.map((row, index) => {
    if (row?.amount) return { ...row, amount: row.amount }
    return fail(
      `assets.${index} has ${row ? 'no readable amount' : 'no accountId or no currencySymbol'}.`,
      'Give each row an accountId, a currencySymbol, and an amount as a number or a decimal string.',
    )
  })
}

export async function balanceOf(session: Session, { accountId, currencySymbol }: Holding): Promise<Decimal> {
  const rows = readHoldings(await session.request(assetsCall(session)))
  const same = rows.filter((row) => row.accountId === accountId && row.currencySymbol === currencySymbol)
  return sum(same.map((row) => row.amount))
}
