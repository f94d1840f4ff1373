import type { CheckResult } from './report.ts'
import type { Outcome } from './run.ts'

const MARKS = { passed: 'PASS', failed: 'FAIL', skipped: 'SKIP' } as const

export function resultLine({ id, status, detail, fix }: CheckResult): string {
  return `${MARKS[status]}  ${id.padEnd(21)} ${detail}${fix ? ` Fix: ${fix}` : ''}`
}

export function summaryLine({ ok, level, passed, failed, skipped }: Outcome): string {
  const counts = `${passed} passed, ${failed} failed, ${skipped} skipped`
  if (!level) return `The provider could not be checked: ${counts}.`
  return `${ok ? 'Conforms' : 'Does not pass'} at the ${level} level: ${counts}.`
}
