import { setTimeout as wait } from 'node:timers/promises'
import { toProblem } from '../../src/core/errors.ts'
import { codeSource } from './codes.ts'
import { parseOptions, USAGE } from './options.ts'
import { resultLine, summaryLine } from './output.ts'
import { checkProvider } from './run.ts'

/** Runs the checker for a terminal, and gives the exit code. `directory` is where `--code-command` runs. */
export async function runCommand(args: readonly string[], directory: string): Promise<number> {
  try {
    const options = parseOptions(args, process.env)
    if (options === 'help') {
      console.log(USAGE)
      return 0
    }
    const outcome = await checkProvider(options, {
      askCode: codeSource(options.codeCommand, directory),
      wait,
      tell: options.json ? console.error : console.log,
      onResult: (result) => options.json || console.log(resultLine(result)),
    })
    console.log(options.json ? JSON.stringify(outcome, null, 2) : summaryLine(outcome))
    return outcome.ok ? 0 : 1
  } catch (error) {
    const { message } = toProblem(error)
    if (args.includes('--json')) console.log(JSON.stringify({ ok: false, error: message }))
    console.error(`${message}\nSee: gangway check --help`)
    return 1
  }
}
