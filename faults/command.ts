import { type Options, readOptions, USAGE } from './options.ts'
import { loadProduct } from './product/load.ts'
import { SAFEGUARDS } from './product/mutations.ts'
import { prepareProfile, runOnce } from './run.ts'
import { FAULTS } from './schedule.ts'

type Print = (line: string) => void

const FAILURES_SHOWN = 20

function printCounts(title: string, counts: Iterable<[string, number]>, print: Print): void {
  print(`\n${title}`)
  for (const [name, count] of counts) print(`${`${count}`.padStart(8)}  ${name}`)
}

async function runAll({ runs, seed: first, trace, without }: Options, print: Print): Promise<number> {
  const product = await loadProduct(without && SAFEGUARDS[without])
  const profile = await prepareProfile(product)
  const fired = new Map<string, number>(FAULTS.map((fault) => [fault, 0]))
  const endings = new Map<string, number>()
  let failed = 0
  for (let seed = first; seed < first + runs; seed += 1) {
    const outcome = await runOnce(product, profile, seed, trace ? { print } : {})
    for (const [fault, count] of outcome.fired) fired.set(fault, (fired.get(fault) ?? 0) + count)
    for (const ending of outcome.endings) endings.set(ending, (endings.get(ending) ?? 0) + 1)
    if (outcome.breaches.length === 0 || ++failed > FAILURES_SHOWN) continue
    print(`Seed ${seed} failed`)
    for (const { invariant, detail } of outcome.breaches) print(`  ${invariant}: ${detail}`)
    print(`  npm run faults -- --runs 1 --seed ${seed} --trace${without ? ` --without ${without}` : ''}`)
  }
  if (failed > FAILURES_SHOWN) print(`${failed - FAILURES_SHOWN} more seeds failed.`)
  printCounts('Faults that fired', fired, print)
  printCounts('Final states', [...endings].sort(), print)
  print(`\n${runs - failed} passed, ${failed} failed`)
  return failed === 0 ? 0 : 1
}

/** Gives the exit code: 1 if a run failed, and 2 if none could be made. */
export async function runCommand(args: readonly string[], print: Print, complain: Print): Promise<number> {
  try {
    const options = readOptions(args)
    if (!options.help) return await runAll(options, print)
    print(USAGE)
    return 0
  } catch (error) {
    complain(error instanceof Error ? error.message : String(error))
    return 2
  }
}
