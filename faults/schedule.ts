import { Random } from './random.ts'

export const FAULTS = [
  'death before a database write',
  'death after a database write',
  'death before a storage write',
  'death after a storage write',
  'death before a request',
  'death after a request',
  'request lost',
  'request doubled',
  'request lands late',
  'reply lost',
  'reply delayed',
  'reply cut short',
  'error after acting',
  'refusal after acting',
  'false claim of completion',
  'false hash',
  'provider pays too little',
  'provider pays another asset',
  'provider pays another address',
  'node refuses',
  'node forgets a transaction',
  'replaced transaction is mined',
  'token expires',
  'wallet locks',
  'browser restarts',
  'database full',
  'session storage full',
  'local storage full',
  'clock jumps forward',
  'clock jumps back',
  'chain reorganises',
  'orphaned payout is sent anew',
  'two windows confirm',
] as const

export type Fault = (typeof FAULTS)[number]

const START = Date.UTC(2027, 0, 4, 10)

/** All that the seed decides in one run, and the run's clocks. */
export class Schedule {
  readonly random: Random
  readonly fired = new Map<Fault, number>()
  /** The true time. */
  now = START
  /** How far the wallet's clock is ahead of it. */
  skew = 0
  isCalm = true
  /** Each run has only some kinds: with all at once, few payments would get far enough to meet the rare ones. */
  private readonly kinds: ReadonlySet<Fault>

  constructor(
    seed: number,
    private readonly print?: (line: string) => void,
    only?: readonly Fault[],
  ) {
    this.random = new Random(seed)
    const share = this.random.pick([0.2, 0.4, 0.8])
    this.kinds = new Set(only ?? FAULTS.filter(() => this.random.chance(share)))
  }

  /** Whether the fault happens now. The caller must then make it happen, since it is counted. */
  strikes(fault: Fault, probability: number): boolean {
    if (this.isCalm || !this.kinds.has(fault) || !this.random.chance(probability)) return false
    this.count(fault)
    return true
  }

  count(fault: Fault): void {
    this.fired.set(fault, (this.fired.get(fault) ?? 0) + 1)
    this.trace(() => `FAULT ${fault}`)
  }

  trace(line: () => string): void {
    this.print?.(`${((this.now - START) / 1000).toFixed(1).padStart(7)}s  ${line()}`)
  }
}
