import type { AskCode } from './codes.ts'
import type { Options } from './options.ts'
import type { CheckResult, Report } from './report.ts'
import type { Secrets } from './secrets.ts'
import type { Wait, Wire } from './wire.ts'

/** What a run needs of the person and the clock. */
export interface Surroundings {
  readonly askCode: AskCode
  readonly wait: Wait
  readonly tell: (notice: string) => void
  readonly onResult: (result: CheckResult) => void
}

export interface Context extends Omit<Surroundings, 'onResult'> {
  readonly options: Options
  readonly report: Report
  readonly secrets: Secrets
  readonly wire: Wire
}

export type Level = 'basic' | 'full'

/** What discovery found. */
export interface Provider {
  readonly level: Level
  readonly apiUrl: string
  readonly features: readonly string[]
  readonly signInTypes: readonly string[]
}

const MAX_PAUSE_SECONDS = 8

/** Reads, at growing intervals, until the value is final or the time is up. Gives the last value. */
export async function poll<Value>(
  wait: Wait,
  seconds: number,
  read: () => Promise<Value>,
  isFinal: (value: Value) => boolean,
): Promise<Value> {
  for (let left = seconds, pause = 1; ; left -= pause, pause = Math.min(pause * 2, MAX_PAUSE_SECONDS)) {
    const value = await read()
    if (isFinal(value) || left <= 0) return value
    await wait(Math.min(pause, left) * 1000)
  }
}
