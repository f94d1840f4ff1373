#!/usr/bin/env node
// A checkout runs its sources, and the installed package what scripts/cli/build.ts made of them.
// Unlike run.mjs, this stays in the caller's directory, where `--code-command` expects to run.
import { existsSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const HELP = `Usage: gangway <command>

Commands:
  sandbox     Run a local chain, a reference exchange and a demo dapp, to try the wallet with play money
  path        Print the folder of the built extension, for "Load unpacked" in chrome://extensions
  check URL   Check a server against the provider API

  gangway <command> --help   Explain a command
  gangway --version          Print the version

To serve the provider API, import from gangway-wallet/provider.`

const PATH_HELP = `Usage: gangway path

Prints the folder of the built extension, and nothing else. In Chrome or Chromium open chrome://extensions,
switch on Developer mode, press "Load unpacked" and choose that folder.`

const NOT_BUILT = `This copy of Gangway was packed with npm's scripts switched off, so it was never built.
From a git URL, uninstall it and install it again with --ignore-scripts=false.
Or run \`npm pack --ignore-scripts=false\` in a clone, and install the tarball, which needs no script.`

const inPackage = (path) => new URL(`../${path}`, import.meta.url)
const extension = fileURLToPath(inPackage('dist/chrome'))
const isCheckout = existsSync(inPackage('sandbox/command.ts'))
const isHelp = (word) => word === '--help' || word === '-h'

function fail(message) {
  console.error(message)
  process.exit(1)
}

async function load(source, name) {
  if (!isCheckout) {
    const built = inPackage(`dist/cli/${name}.js`)
    return existsSync(built) ? import(built.href) : fail(NOT_BUILT)
  }
  const { register } = await import('tsx/esm/api').catch(() =>
    fail('Dependencies are missing. Run `npm ci` in the Gangway checkout.'),
  )
  // The caller's tsconfig.json is not ours.
  register({ tsconfig: false })
  return import(inPackage(source).href)
}

function printPath(args) {
  const unknownFlag = args.find((flag) => !isHelp(flag))
  if (unknownFlag !== undefined) fail(`Unknown option: ${unknownFlag}\n\n${PATH_HELP}`)
  if (args.length > 0) console.log(PATH_HELP)
  else if (existsSync(inPackage('dist/chrome/manifest.json'))) console.log(extension)
  else
    fail(isCheckout ? 'The extension is not built. Run `npm run build` in the Gangway checkout.' : NOT_BUILT)
}

const [command, ...args] = process.argv.slice(2)

if (command === 'sandbox') {
  const { runSandbox } = await load('sandbox/command.ts', 'sandbox')
  await runSandbox(args, { command: 'gangway sandbox', extension, isCheckout })
} else if (command === 'check') {
  const { runCommand } = await load('providers/check/command.ts', 'check')
  process.exitCode = await runCommand(args, process.cwd())
} else if (command === 'path') {
  printPath(args)
} else if (command === '--version') {
  console.log(JSON.parse(readFileSync(inPackage('package.json'), 'utf8')).version)
} else if (isHelp(command) || command === 'help') {
  console.log(HELP)
} else if (command === undefined) {
  fail(HELP)
} else {
  fail(`Unknown ${command.startsWith('-') ? 'option' : 'command'}: ${command}\n\n${HELP}`)
}
