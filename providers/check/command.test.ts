import { execFile } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterAll, expect, test } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import { parseOptions } from './options.ts'
import { startBasicStandIn } from './testing/basic-stand-in.ts'
import { startFullStandIn } from './testing/full-stand-in.ts'
import { LOGIN } from './testing/server.ts'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))
const AS_USER = ['--username', LOGIN.username, '--password', LOGIN.password]
const WITH_CODES = [...AS_USER, '--code-command', 'sh ./code.sh']

// The script is found only if the command runs where the caller is.
const cwd = mkdtempSync(join(tmpdir(), 'gangway-check-'))
writeFileSync(join(cwd, 'code.sh'), 'printf "c%.5s\\n" "$GANGWAY_REQUEST_ID"')
afterAll(() => rmSync(cwd, { recursive: true }))

const run = (file, args) =>
  new Promise((resolve) => {
    execFile(file, args, { cwd }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    )
  })
const gangway = (...args) => run(join(ROOT, manifest.bin.gangway), args)

test('a correct provider gets one line a check, and exit code 0', async () => {
  const provider = await startFullStandIn()
  const { code, stdout, stderr } = await gangway('check', provider.url, ...WITH_CODES)
  const lines = stdout.trimEnd().split('\n')
  expect([code, stderr]).toEqual([0, ''])
  expect(lines.pop()).toMatch(/^Conforms at the full level: \d+ passed, 0 failed, \d+ skipped\.$/)
  expect(lines.filter((line) => !/^(PASS|SKIP) {2}[a-z-]+ +\S/.test(line))).toEqual([])
  for (const secret of [LOGIN.password, ...provider.tokens]) expect(stdout).not.toContain(secret)
})

test('a broken provider gets a fix, and exit code 1', async () => {
  const provider = await startBasicStandIn({ fault: 'takes any password' })
  const { code, stdout } = await gangway('check', provider.url, ...WITH_CODES)
  expect([code, stdout.match(/^FAIL.*/gm)]).toEqual([1, [expect.stringMatching(/wrong-password.* Fix: /)]])
})

test('the npm script prints nothing but JSON to stdout', async () => {
  const provider = await startBasicStandIn()
  const npm = ['run', '--silent', '--prefix', ROOT, 'check-provider', '--']
  const { code, stdout, stderr } = await run('npm', [
    ...npm,
    provider.url,
    ...WITH_CODES,
    '--transfer',
    '--json',
  ])
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, level: 'basic', failed: 0, url: provider.url })
  expect([code, stderr]).toEqual([0, expect.stringContaining('Moving 10 CAD')])
})

test('with no terminal and no command it says what is missing', async () => {
  const { code, stdout } = await gangway('check', (await startBasicStandIn()).url, ...AS_USER)
  expect([code, stdout]).toEqual([1, expect.stringMatching(/FAIL {2}sign-in .*no terminal.*--code-command/)])
})

test('an unreachable provider is exit code 1', async () => {
  const provider = await startBasicStandIn({ alter: () => undefined })
  const { code, stdout } = await gangway('check', provider.url, ...AS_USER, '--json')
  const checks = [{ id: 'discovery', status: 'failed', detail: expect.stringContaining('gave no answer') }]
  expect([code, JSON.parse(stdout)]).toMatchObject([1, { ok: false, level: null, checks }])
})

test('help is exit code 0, and bad usage 1', async () => {
  expect(await gangway('--help')).toMatchObject({ code: 0, stdout: expect.stringContaining('check URL') })
  expect(await gangway('check', '--help')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('--rpc'),
  })
  expect(await gangway('chek')).toMatchObject({ code: 1, stderr: expect.stringContaining('Usage') })
  const { code, stdout } = await gangway('check', '--json')
  expect([code, JSON.parse(stdout)]).toEqual([1, { ok: false, error: expect.stringContaining('one URL') }])
})

test.each([
  [['localhost:1'], 'Give --username and --password'],
  [
    ['localhost:1', '--username', 'u', '--password', 'correct', 'horse'],
    /^Give exactly one URL, that of the provider\.$/,
  ],
  [['http://bank.example', ...AS_USER], 'https://'],
  [['localhost:1', ...AS_USER, '--token', 't'], 'not both'],
  [['localhost:1', '--username', 'u', '--password', '--transfer'], '--password'],
  [['localhost:1', '--token', 'two words'], 'no spaces'],
  [['localhost:1', ...AS_USER, '--amount', '0'], '--amount'],
  [['localhost:1', ...AS_USER, '--amount', '1,5'], '--amount'],
  [['localhost:1', ...AS_USER, '--wait', 'long'], '--wait'],
  [['localhost:1', ...AS_USER, '--address', ''], '--address is empty'],
  [['localhost:1', ...AS_USER, '--transfer=no'], '--transfer'],
  [['localhost:1', ...AS_USER, '--verbose'], "Unknown option '--verbose'"],
])('the arguments %j are refused', (args, words) => {
  expect(() => parseOptions(args, {})).toThrow(words)
})

test.each(['-x1', '--x1', 'password'])('a password may be %s', (password) => {
  expect(parseOptions(['localhost:1', '--password', password, '--username', 'u'], {}).password).toBe(password)
})

test('secrets may come from the environment, and a flag wins', () => {
  expect(parseOptions(['localhost:1', '--username', 'u'], { GANGWAY_PASSWORD: 'p' }).password).toBe('p')
  expect(parseOptions(['localhost:1'], { GANGWAY_TOKEN: 't' }).token).toBe('t')
  expect(parseOptions(['localhost:1', ...AS_USER], { GANGWAY_TOKEN: 't' })).toMatchObject({
    ...LOGIN,
    token: undefined,
  })
})
