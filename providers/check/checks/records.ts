import { randomUUID } from 'node:crypto'
import type * as z from 'zod/mini'
import { FULL_PATHS, historyReply, pathTo, type transferRecord } from '../../protocol/full.ts'
import { expectProblem, type Reply, readResult } from '../replies.ts'
import { fail, skip } from '../report.ts'
import type { Session } from '../session.ts'
import type { Fields } from '../wire.ts'

export const RECORD_CHECKS = ['unknown-transfer', 'history']

export type TransferRecord = z.output<typeof transferRecord>

export const findByKey = (session: Session, key: string): Promise<Reply> =>
  session.request({ method: 'GET', path: pathTo(FULL_PATHS.transferByKey, key) })

export const findById = (session: Session, transferId: string): Promise<Reply> =>
  session.request({ method: 'GET', path: pathTo(FULL_PATHS.transferById, transferId) })

/** `transferId` is of the transfer that this run made, if it made one. */
export async function checkRecords(session: Session, transferId: string | undefined): Promise<void> {
  const { report } = session.context
  await report.check('unknown-transfer', async () => {
    expectProblem(await findByKey(session, randomUUID()), 'not_found', 'A look-up by an unknown key')
    expectProblem(await findById(session, randomUUID()), 'not_found', 'A look-up by an unknown id')
    return 'An unknown key or id is not found.'
  })

  await report.check('history', async () => {
    if (!session.offers('history')) skip('The provider does not list history.')
    const page = async (fields: Fields): Promise<z.output<typeof historyReply>> =>
      readResult(await session.request({ method: 'GET', path: FULL_PATHS.history, fields }), historyReply)
    const { transfers } = await page({ limit: '20' })
    const times = transfers.map(({ createdAt }) => Date.parse(createdAt))
    if (times.some((time, index) => time > (times[index - 1] ?? time))) {
      fail('The history is out of order.', 'List the newest transfer first.')
    }
    if (transferId && !transfers.some((transfer) => transfer.transferId === transferId)) {
      fail('The transfer just made is not in the history.', 'List every transfer of the user.')
    }
    if (transfers.length < 2) return 'The history is well formed, and too short to try paging.'
    const first = await page({ limit: '1' })
    const second = first.nextCursor ? await page({ limit: '1', cursor: first.nextCursor }) : { transfers: [] }
    const paged = [...first.transfers, ...second.transfers]
    if (
      paged.length !== 2 ||
      paged.some((transfer, at) => transfer.transferId !== transfers[at]?.transferId)
    ) {
      fail('Two pages of one are not the two newest transfers.', 'Honour limit, and go on from nextCursor.')
    }
    return 'The history is newest first, and pages.'
  })
}
