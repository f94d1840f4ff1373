import type { ReactNode } from 'react'
import { type Freshness, isStale } from '../../src/core/freshness.ts'
import { formatAge, formatTime } from '../format.ts'
import { useNow } from '../hooks.ts'

/** How old a source's figures are, in a few words. */
export function Age({ of, idle = 'Loading…' }: { of: Freshness; idle?: string }): ReactNode {
  const now = useNow()
  if (of.updatedAt === undefined) return of.problem ? <span className="caution">No answer</span> : idle
  if (isStale(of, now)) return <span className="caution">Stale · last read {formatTime(of.updatedAt)}</span>
  return `Updated ${formatAge(of.updatedAt, now)}`
}
