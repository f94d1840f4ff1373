// npm's `prepare`: the one script that runs both for `npm pack` and for an install from a git URL.
// It also runs after `npm ci`, and for a linked checkout (`npx gangway`), where nothing is to be built.
import { spawnSync } from 'node:child_process'
import { isAbsolute } from 'node:path'

const { npm_command: command, npm_package_resolved: source = '' } = process.env
// For a git URL the command is the user's own, and the source is the clone that npm is packing.
const isPacking = ['pack', 'publish'].includes(command) || isAbsolute(source)

if (isPacking) {
  // Stdout is npm's, for the tarball's name or its JSON.
  const { status } = spawnSync(process.execPath, ['scripts/run.mjs', 'scripts/build.ts'], {
    stdio: ['ignore', 2, 2],
  })
  process.exitCode = status ?? 1
}
