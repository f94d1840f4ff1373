// npm's `prepare`: the one script that runs both for `npm pack` and for an install from a git URL.
// It also runs after `npm ci`, and for a linked checkout (`npx gangway`), where nothing is to be built.
import { spawnSync } from 'node:child_process'

const { npm_command: command, npm_package_resolved: source } = process.env
// npm names the source only of a package that it packs (a path) or links (a `file:` address).
const isPacking = ['pack', 'publish'].includes(command) || (source && !source.startsWith('file:'))

if (isPacking) {
  // Stdout is npm's, for the tarball's name or its JSON.
  const { status } = spawnSync(process.execPath, ['scripts/run.mjs', 'scripts/build.ts'], {
    stdio: ['ignore', 2, 2],
  })
  process.exitCode = status ?? 1
}
