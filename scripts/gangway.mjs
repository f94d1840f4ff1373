#!/usr/bin/env node
// Unlike run.mjs, this stays in the caller's directory, where `--code-command` expects to run.
const HELP = `Usage: gangway <command>

Commands:
  check URL   Check a server against the provider API. See: gangway check --help`

const [command, ...args] = process.argv.slice(2)

if (command === 'check') {
  const { register } = await import('tsx/esm/api').catch(() => {
    console.error('Dependencies are missing. Run `npm ci` in the Gangway checkout.')
    process.exit(1)
  })
  // The caller's tsconfig.json is not ours.
  register({ tsconfig: false })
  const { runCommand } = await import('../providers/check/command.ts')
  process.exitCode = await runCommand(args, process.cwd())
} else if (['--help', '-h', 'help'].includes(command)) {
  console.log(HELP)
} else {
  console.error(HELP)
  process.exitCode = 1
}
