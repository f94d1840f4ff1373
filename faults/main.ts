import { runCommand } from './command.ts'

process.exitCode = await runCommand(process.argv.slice(2), console.log, console.error)
