import { expect } from 'vitest'
import { netChange } from '../../../../src/core/operations.ts'

/** Reads page after page, through JSON as storage would. */
export async function readHistory(on, address, asset, cursor) {
  const pages = []
  let after = cursor
  while (!pages.at(-1)?.caughtUp) {
    expect(pages.length).toBeLessThan(20)
    pages.push(await on.history(address, asset, after))
    after = JSON.parse(JSON.stringify(pages.at(-1).cursor))
  }
  const entries = pages.flatMap((page) => page.entries)
  return {
    pages,
    after,
    ids: entries.map(({ id }) => id),
    gaps: pages.flatMap(({ gap }) => gap ?? []),
    changes: entries.map(({ hash, operations }) => [hash, netChange(operations, address, asset)]),
  }
}
