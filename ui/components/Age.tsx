import type { ReactNode } from 'react'
import { type Freshness, isStale } from '../../src/core/freshness.ts'
import { formatAge } from '../format.ts'
import { useNow } from '../hooks.ts'

/** How old a source's figures are, in a few words. */
export function Age({ of, idle = 'Loading…' }: { of: Freshness; idle?: string }): ReactNode {
  const now = useNow()
  if (of.updatedAt === undefined) return of.problem ? <span className="caution">No answer</span> : idle
  const age = formatAge(of.updatedAt, now)
  return isStale(of, now) ? <span className="caution">Stale · from {age}</span> : `Updated ${age}`
}
