import { parseArgs } from 'node:util'
import { SAFEGUARDS, type Safeguard } from './product/mutations.ts'

export const USAGE = `Usage: npm run faults -- [--runs N] [--seed S] [--trace] [--without SAFEGUARD]

Drives the real worker through seeded faults, and checks the books after each run. See docs/faults.md.

  --runs N     How many runs (300). They have the seeds S, S + 1 and so on
  --seed S     The first run's seed (1)
  --trace      Print every event
  --without X  Take a safeguard out of the code as it is loaded. The runs should then fail:
               ${Object.keys(SAFEGUARDS).join('\n               ')}`

export interface Options {
  readonly runs: number
  readonly seed: number
  readonly trace: boolean
  readonly help: boolean
  readonly without?: Safeguard
}

const LARGEST = 2_000_000_000

function wholeNumber(flag: string, text: string, least: number): number {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= LARGEST) return Number(text)
  throw new Error(`--${flag} takes a whole number from ${least} to ${LARGEST}, not “${text}”.`)
}

const isSafeguard = (name: string): name is Safeguard => Object.hasOwn(SAFEGUARDS, name)

export function readOptions(args: readonly string[]): Options {
  const { runs, seed, without, trace, help } = parseArgs({
    args: [...args],
    options: {
      runs: { type: 'string', default: '300' },
      seed: { type: 'string', default: '1' },
      without: { type: 'string' },
      trace: { type: 'boolean', default: false },
      help: { type: 'boolean', default: false },
    },
  }).values
  if (without !== undefined && !isSafeguard(without))
    throw new Error(`--without takes one of ${Object.keys(SAFEGUARDS).join(', ')}, not “${without}”.`)
  return { runs: wholeNumber('runs', runs, 1), seed: wholeNumber('seed', seed, 0), without, trace, help }
}
