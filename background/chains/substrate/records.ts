// Sidecar has no history by address. A short stretch is read block by block. In a long one, the account's state at
// old blocks shows where something happened, and only those blocks are read.
import { assetsOf } from '../network.ts'
import type { Mark, RecordPage, TransactionRecord } from '../records.ts'
import { totalsAt } from './balances.ts'
import { BLOCKS_PER_REQUEST, type Blocks } from './blocks.ts'
import { isForgotten, type Sidecar } from './sidecar.ts'

/** Up to this many blocks are all read. */
const SHORT = 60
/** A node that prunes keeps 256 finalized blocks. This leaves time to read them. */
const SURELY_KEPT = 200
const CHANGES_PER_PAGE = 3

export async function markAt(sidecar: Sidecar, blocks: Blocks, height: number): Promise<Mark> {
  const { number, time } = await blocks.at(sidecar, height)
  return { block: number, time, cursor: {} }
}

/** With only the address's own side of it. */
const sideOf = (record: TransactionRecord, address: string): TransactionRecord => ({
  ...record,
  movements: record.movements.filter(({ from, to }) => from === address || to === address),
})

export class Search {
  private readonly states = new Map<number, string>()

  constructor(
    private readonly sidecar: Sidecar,
    private readonly blocks: Blocks,
    private readonly address: string,
  ) {}

  async after(mark: Mark): Promise<RecordPage> {
    const head = await this.sidecar.height('finalized')
    if (head <= mark.block) return { records: [], reached: mark, isCaughtUp: true }
    try {
      return await this.page(mark.block, head)
    } catch (error) {
      const resume = head - SURELY_KEPT
      if (!isForgotten(error) || resume <= mark.block) throw error
      return { ...(await this.page(resume, head)), skipped: { from: mark.block + 1, to: resume } }
    }
  }

  /** Among the newest blocks, whoever it paid. */
  async recent(hash: string): Promise<TransactionRecord | undefined> {
    const head = await this.sidecar.height('finalized')
    for await (const { records } of this.blocks.between(this.sidecar, Math.max(1, head - SHORT + 1), head)) {
      const record = records.find((one) => one.hash === hash)
      if (record) return sideOf(record, this.address)
    }
    return undefined
  }

  private async page(after: number, head: number): Promise<RecordPage> {
    const records: TransactionRecord[] = []
    let reached = after
    for (let turn = 0; turn < CHANGES_PER_PAGE && reached < head; turn += 1) {
      const [quietUntil, last] =
        head - reached <= SHORT ? [reached, head] : await this.nextChange(reached, head)
      for await (const block of this.blocks.between(this.sidecar, quietUntil + 1, last)) {
        const sides = block.records.map((record) => sideOf(record, this.address))
        records.push(...sides.filter(({ from, movements }) => from === this.address || movements.length > 0))
      }
      reached = last
    }
    return {
      records,
      reached: await markAt(this.sidecar, this.blocks, reached),
      isCaughtUp: reached === head,
    }
  }

  /** A block at which the account is as it was, and one soon after at which it is not. Both are `head` if it still is. */
  private async nextChange(after: number, head: number): Promise<[number, number]> {
    const before = await this.stateAt(after)
    if ((await this.stateAt(head)) === before) return [head, head]
    let [same, changed] = [after, head]
    while (changed - same > BLOCKS_PER_REQUEST) {
      const middle = Math.floor((same + changed) / 2)
      if ((await this.stateAt(middle)) === before) same = middle
      else changed = middle
    }
    return [same, changed]
  }

  private async stateAt(height: number): Promise<string> {
    const known = this.states.get(height)
    if (known) return known
    const assets = assetsOf(this.sidecar.network).map(({ id }) => id)
    const { nonce, totals } = await totalsAt(this.sidecar, this.address, assets, height)
    const state = [nonce, ...assets.map((asset) => totals.get(asset))].join()
    this.states.set(height, state)
    return state
  }
}
