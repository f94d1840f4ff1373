// The package as its user gets it: packed, and installed in a folder outside the repository.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  copyFileSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { text } from 'node:stream/consumers'
import { test as base, expect } from '@playwright/test'
import { parseEther } from 'viem'
import { chainClient } from '../sandbox/testing/client.ts'
import { TSC } from '../scripts/provider-package.ts'
import { launchExtension } from './support/extension.ts'
import { connectSandbox, enterCode, move100, sees, setUpWallet } from './support/steps.ts'

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'))

const SHIPPED =
  /^(package\.json|README\.md|LICENSE|scripts\/gangway\.mjs|docs\/.+|dist\/(chrome|cli|provider)\/.+)$/
const FOR_DEVELOPERS = /\.(test|spec)\.|\/(testing|fixtures)\/|\.(map|sol|tsx)$|(?<!\.d)\.ts$/

/** `ended` waits for every process that shares the command's output. */
function start(cwd, command, ...args) {
  // Playwright forces colour, of which Node warns on stderr where NO_COLOR is set.
  const { FORCE_COLOR: _, ...env } = process.env
  const child = spawn(command, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] })
  const lines = []
  const reader = createInterface({ input: child.stdout }).on('line', (line) => lines.push(line))
  const ended = Promise.all([once(child, 'close'), text(child.stderr)]).then(([[code], errors]) => ({
    code,
    output: lines.join('\n'),
    errors,
  }))
  const firstLine = Promise.race([
    once(reader, 'line').then(([line]) => line),
    ended.then(({ errors }) => errors),
  ])
  return { child, firstLine, ended }
}

async function outputOf({ ended }) {
  const { code, output, errors } = await ended
  expect(code, `${output}\n${errors}`).toBe(0)
  return output
}

/** Holds the install to the versions that `npm ci` has left in npm's cache, so that it needs no network. */
function pinVersions(folder) {
  const locked = Object.entries(readJson('package-lock.json').packages)
  const packages = locked.filter(([path, { dev, devOptional }]) => path && !dev && !devOptional)
  const lock = { lockfileVersion: 3, packages: { '': {}, ...Object.fromEntries(packages) } }
  writeFileSync(join(folder, 'package-lock.json'), JSON.stringify(lock))
}

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  async folder({}, use) {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), 'gangway tarball ')))
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
    await use(folder)
    rmSync(folder, { recursive: true })
  },

  async gangway({ folder }, use) {
    const started = []
    await use((...args) => {
      started.push(start(folder, join(folder, 'node_modules/.bin/gangway'), ...args))
      return started.at(-1)
    })
    for (const { child } of started) child.kill()
    await Promise.all(started.map(({ ended }) => ended))
  },
})

async function install(folder) {
  // Other tests are using the build, so it must not be made again. npm 10 runs `prepare` despite the first flag.
  const noBuild = ['--ignore-scripts', '--script-shell=true']
  const packing = start('.', 'npm', 'pack', '--json', '--pack-destination', folder, ...noBuild)
  const [{ filename, files }] = JSON.parse(await outputOf(packing))
  const paths = files.map(({ path }) => path)
  expect(paths).toEqual(expect.arrayContaining(['README.md', 'LICENSE', 'docs/command.md']))
  expect(paths.filter((path) => !SHIPPED.test(path) || FOR_DEVELOPERS.test(path))).toEqual([])
  expect(paths.filter((path) => readFileSync(path).includes(`${process.cwd()}/node_modules`))).toEqual([])

  pinVersions(folder)
  const quietly = ['--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund', '--no-update-notifier']
  await outputOf(start(folder, 'npm', 'install', `./${filename}`, ...quietly))
  // With none to run, an install with scripts on is the same.
  const installed = Object.entries(readJson(join(folder, 'package-lock.json')).packages)
  expect(installed.filter(([, { hasInstallScript }]) => hasInstallScript)).toEqual([])
}

async function explainsItself(gangway) {
  expect(await outputOf(gangway('--version'))).toBe(readJson('package.json').version)
  const help = await outputOf(gangway('--help'))
  for (const command of ['sandbox', 'path', 'check']) {
    expect(help).toContain(`\n  ${command} `)
    expect(await outputOf(gangway(command, '--help'))).toContain(`Usage: gangway ${command}`)
  }
  for (const [args, code, message] of [
    [['sandbx'], 1, 'Unknown command: sandbx'],
    [['path', '--json'], 1, 'Unknown option: --json'],
    [['sandbox', '--jsno'], 2, 'Unknown option: --jsno'],
    [['sandbox', '--chains', 'nuls'], 2, 'in it run: npm run sandbox -- --chains nuls'],
  ]) {
    expect(await gangway(...args).ended).toEqual({
      code,
      output: '',
      errors: expect.stringContaining(message),
    })
  }
}

async function offersTheKit(folder) {
  const program = "console.log(Object.keys(await import('gangway-wallet/provider')).join())"
  expect(await outputOf(start(folder, process.execPath, '--input-type=module', '--eval', program))).toBe(
    'Refusal,createProvider,introspection,migrate,openDatabase',
  )
  copyFileSync('sandbox/testing/package-caller.ts', join(folder, 'caller.ts'))
  for (const layout of ['--module nodenext', '--module preserve --moduleResolution bundler'])
    await outputOf(
      start(folder, process.execPath, TSC, '--noEmit', '--strict', ...layout.split(' '), 'caller.ts'),
    )
}

async function movesMoney(extensionFolder, sandbox) {
  const inbox = () => fetch(sandbox.inboxUrl, { headers: { accept: 'application/json' } })
  const customer = { ...sandbox, code: async () => (await (await inbox()).json())[0].code }
  const extension = await launchExtension({}, [], extensionFolder)
  try {
    const { address } = await setUpWallet(extension, sandbox)
    const page = await extension.popup()
    await connectSandbox(page, customer)
    await move100(page, 'Sandbox Exchange')
    await enterCode(page, customer)
    await sees(page, /^0.02866012 ETH arrived$/)
    expect(await chainClient(sandbox).getBalance({ address })).toBe(parseEther('0.02866012'))

    await page.goto(sandbox.dappUrl)
    await expect(page.getByRole('button', { name: 'Connect wallet' })).toBeEnabled()
    expect(extension.errors).toEqual([])
  } finally {
    await extension.close()
  }
}

async function checksTheExchange(gangway, { exchangeUrl, inboxUrl, username, password }) {
  const newestCode = `fetch('${inboxUrl}', { headers: { accept: 'application/json' } })
    .then((reply) => reply.json()).then(([{ code }]) => console.log(code))`
  const login = ['--username', username, '--password', password]
  const checking = gangway(
    'check',
    exchangeUrl,
    ...login,
    '--json',
    '--code-command',
    `node -e "${newestCode}"`,
  )
  expect(JSON.parse(await outputOf(checking))).toMatchObject({ ok: true, level: 'full', failed: 0 })
}

test('the installed tarball runs each command, moves money and has its types', async ({
  folder,
  gangway,
}) => {
  await install(folder)
  const listing = () => readdirSync(join(folder, 'node_modules'), { recursive: true })
  const asInstalled = listing()
  await explainsItself(gangway)
  await offersTheKit(folder)
  const extensionFolder = await outputOf(gangway('path'))
  expect(extensionFolder).toBe(join(folder, 'node_modules/gangway-wallet/dist/chrome'))

  const { child, firstLine, ended } = gangway('sandbox', '--json')
  const line = await firstLine
  expect(line).toMatch(/^\{/)
  const sandbox = JSON.parse(line)
  await movesMoney(extensionFolder, sandbox)
  await checksTheExchange(gangway, sandbox)

  child.kill('SIGTERM')
  expect(await ended).toEqual({ code: 0, output: line, errors: '' })
  for (const url of [sandbox.rpcUrl, sandbox.exchangeUrl, sandbox.dappUrl])
    await expect(fetch(url)).rejects.toThrow('fetch failed')
  // The package's folder may be read-only.
  expect(listing()).toEqual(asInstalled)
})
