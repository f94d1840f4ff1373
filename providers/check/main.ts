import { runCommand } from './command.ts'

// npm runs a script from the package's root, and keeps the caller's directory in INIT_CWD.
const { npm_lifecycle_event: script, INIT_CWD } = process.env
const directory = (script === 'check-provider' && INIT_CWD) || process.cwd()

process.exitCode = await runCommand(process.argv.slice(2), directory)
