import * as z from 'zod/mini'
import { pageCursor } from '../replies.ts'
import { badReply } from './replies.ts'

export interface Page<Row> {
  readonly rows: readonly Row[]
  /** The cursor of the next page. Missing from the last. */
  readonly next?: string
}

const MAX_PAGES = 50

export const v2Paging = z.object({ next_uri: z.nullable(z.string()) })

export const v3Paging = { has_next: z.optional(z.boolean()), cursor: pageCursor }

const noCursor = () => badReply('Coinbase sent part of a list, with no way to the rest.')

/** Only the cursor is taken from the link, so that no reply can choose where a signed request goes. */
export function v2Cursor({ next_uri: link }: z.output<typeof v2Paging>): string | undefined {
  if (!link) return undefined
  const cursor = new URLSearchParams(link.split('?')[1]).get('starting_after')
  if (!cursor) throw noCursor()
  return cursor
}

export function v3Cursor(page: { has_next?: boolean; cursor?: string | null }): string | undefined {
  if (!page.has_next) return undefined
  if (!page.cursor) throw noCursor()
  return page.cursor
}

/** Reads to the end, or to a page that `isEnough`, and otherwise throws. A row on two pages is given once. */
export async function readPages<Row extends { readonly id: string }>(
  readPage: (cursor: string | undefined) => Promise<Page<Row>>,
  isEnough: (rows: readonly Row[]) => boolean = () => false,
): Promise<Row[]> {
  const found = new Map<string, Row>()
  let cursor: string | undefined
  for (let count = 0; count < MAX_PAGES; count++) {
    const { rows, next } = await readPage(cursor)
    for (const row of rows) found.set(row.id, row)
    if (next === undefined || isEnough(rows)) return [...found.values()]
    if (next === cursor) break
    cursor = next
  }
  throw badReply('Coinbase sent a list that is too long to read to its end.')
}
