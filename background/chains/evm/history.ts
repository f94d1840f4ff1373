import type { AssetId } from '../../../src/core/caip.ts'
import type { Cursor, HistoryPage } from '../family.ts'
import { readCursor } from './cursor.ts'
import { expectSameFork, onThisFork } from './fork.ts'
import { nativeHistory } from './native-history.ts'
import { readCount } from './replies.ts'
import type { Rpc } from './rpc.ts'
import { confirmedBlock, contractOrNative } from './settings.ts'
import { tokenHistory } from './token-history.ts'

export async function history(
  rpc: Rpc,
  address: string,
  asset: AssetId,
  cursor: Cursor,
): Promise<HistoryPage> {
  const contract = contractOrNative(asset, rpc.network)
  const after = readCursor(cursor)
  return rpc.run<HistoryPage>(
    async (node) => {
      const last = confirmedBlock(readCount(await node.get('eth_blockNumber')), node.network)
      if (last <= after.block) return { entries: [], cursor, caughtUp: true }
      const { from, fork } = await onThisFork(node, cursor, last)
      const page = await (contract
        ? tokenHistory(node, address, contract, from, last)
        : nativeHistory(node, address, from, last))
      // Balances from two forks look like a payment with no transaction, which nothing could check later.
      if (page.entries.some(({ hash }) => !hash)) await expectSameFork(node, last, fork)
      return { ...page, cursor: { ...page.cursor, ...fork } }
    },
    // Another node may still have what this one has dropped.
    ({ gap }) => gap === undefined,
  )
}
