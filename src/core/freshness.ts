import type { Problem } from './errors.ts'

/** With neither field, the source has not answered yet. */
export interface Freshness {
  readonly updatedAt?: number
  /** How the last attempt failed. */
  readonly problem?: Problem
}

const STALE_AFTER_MS = 5 * 60_000

/** Whether there are values, but old ones. */
export const isStale = ({ updatedAt, problem }: Freshness, now: number): boolean =>
  updatedAt !== undefined && (problem !== undefined || now - updatedAt > STALE_AFTER_MS)
