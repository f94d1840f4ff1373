// Runs a TypeScript entry point, after installing dependencies if they are missing or out of date.
// It stays one process, so that a signal sent to the command reaches the code that cleans up.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { fileURLToPath, pathToFileURL } from 'node:url'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

const INSTALL_FLAGS = ['--ignore-scripts', '--prefer-offline', '--include=dev', '--no-audit', '--no-fund']
// npm hands its own flags down to the scripts that it runs, as in `npm pack --dry-run`.
const NOT_INHERITED = ['--no-dry-run', '--no-global', '--no-json']

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'))

function isInstalled() {
  // npm writes this file last, so an interrupted install leaves none.
  if (!existsSync('node_modules/.package-lock.json')) return false
  const installed = readJson('node_modules/.package-lock.json').packages
  const { dependencies, devDependencies } = readJson('package.json')
  return Object.entries({ ...dependencies, ...devDependencies }).every(
    ([name, version]) => installed[`node_modules/${name}`]?.version === version,
  )
}

if (!isInstalled()) {
  console.error('Installing dependencies…')
  // npm writes to stderr here: stdout belongs to the entry point, which may print JSON.
  const { status } = spawnSync('npm', ['ci', ...INSTALL_FLAGS, ...NOT_INHERITED], {
    stdio: ['ignore', 2, 2],
    shell: process.platform === 'win32',
  })
  if (status !== 0) {
    console.error('Could not install dependencies. Run `npm ci` to see why.')
    process.exit(1)
  }
}

const [entry] = process.argv.splice(2, 1)
const { register } = await import('tsx/esm/api')
register()
await import(pathToFileURL(entry).href)
