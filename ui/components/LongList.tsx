import { type ReactNode, useState } from 'react'
import { useStore } from '../store.ts'
import { Button } from './Button.tsx'

/** As many as the popup has room for. The rest follow in the next frame. */
const PAINTED_FIRST = 7
const FIRST = 12
const MORE = 100

interface LongListProps<Item> {
  items: readonly Item[]
  /** Of all the items, where `items` holds only the first until `onMore` is called. */
  count?: number
  onMore?(): void
  row(item: Item): ReactNode
}

export function LongList<Item>({ items, count = items.length, onMore, row }: LongListProps<Item>): ReactNode {
  const [shown, setShown] = useState(FIRST)
  const hasPainted = useStore((state) => state.hasPainted)
  const left = count - shown
  function more(): void {
    setShown(shown + MORE)
    onMore?.()
  }
  return (
    <>
      <ul>{items.slice(0, hasPainted ? shown : PAINTED_FIRST).map(row)}</ul>
      {left > 0 && (
        <Button look="link" onClick={more}>
          Show {left > MORE ? `${MORE} of ${left.toLocaleString()}` : left} more
        </Button>
      )}
    </>
  )
}
