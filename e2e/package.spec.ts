import { spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from '@playwright/test'
import { unzipSync } from 'fflate'
import { noticesFor } from '../scripts/notices.ts'
import { forFirefox, readFiles, zip } from '../scripts/package/zips.ts'

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'))

/** The linter fails a larger script unread. */
const MAX_FILE_BYTES = 5_000_000
/** Most of the linter's minute goes on these. `LINT_ALL=1` has it read them too. */
const BULK =
  process.env.LINT_ALL === '1' ? [] : ['--ignore-files', 'lazy/*', 'isolate/ccxt/*', 'isolate/shared/*']

// In one worker, so that no other has to start for so little.
test.describe.configure({ mode: 'default' })

test('the Firefox zip differs from Chrome’s only in its manifest, and web-ext lint finds no error', () => {
  const chrome = readFiles('dist/chrome')
  const unzipped = unzipSync(zip(forFirefox(chrome)))
  expect(Object.keys(unzipped)).toEqual([...chrome.keys()].sort())
  const changed = [...chrome].filter(([name, content]) => Buffer.compare(content, unzipped[name]) !== 0)
  expect(changed.map(([name]) => name)).toEqual(['manifest.json'])

  const folder = test.info().outputPath('firefox')
  for (const [name, content] of Object.entries(unzipped)) {
    expect(content.length, name).toBeLessThan(MAX_FILE_BYTES)
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [
      'node_modules/web-ext/bin/web-ext.js',
      'lint',
      '--no-config-discovery',
      '-o',
      'json',
      '-s',
      folder,
      ...BULK,
    ],
    { encoding: 'utf8', env: { ...process.env, NO_UPDATE_NOTIFIER: '1' } },
  )
  expect(stdout, stderr).toMatch(/^\{/)
  const { errors, metadata } = JSON.parse(stdout)
  expect(errors).toEqual([])
  expect(metadata).toMatchObject({ id: '@gangway-wallet', version: readJson('package.json').version })
})

test('the same files give the same zip, in any order, time zone and year', () => {
  const files = [...readFiles('dist/chrome/icons')]
  const script = `
    const { readFiles, zip } = await import('./scripts/package/zips.ts')
    Date.now = () => 4e12
    process.stdout.write(zip(new Map([...readFiles('dist/chrome/icons')].reverse())))`
  const { stdout } = spawnSync(process.execPath, ['--import=tsx', '--input-type=module', '-e', script], {
    env: { ...process.env, TZ: 'Pacific/Chatham' },
  })
  expect(stdout.toString('hex')).toBe(Buffer.from(zip(new Map(files))).toString('hex'))
})

test('the notices name what is bundled, with its licence’s text, and nothing else', () => {
  const [, ...notices] = readFileSync('dist/chrome/licenses/third-party.txt', 'utf8').split(/^={80}\n/m)
  const noticeOf = (name) =>
    notices.find((text) =>
      text.startsWith(`${name} ${readJson(`node_modules/${name}/package.json`).version} `),
    )
  // One for each way into the extension: a page, the worker, lazy scripts, the isolate, CSS, pictures, the bundler.
  const expected = {
    'react-dom': 'Copyright (c) Facebook',
    'webextension-polyfill': 'Mozilla Public License Version 2.0',
    'hash-wasm': 'Permission is hereby granted',
    'ontology-ts-sdk': 'GNU LESSER GENERAL PUBLIC LICENSE',
    elliptic: 'Copyright Fedor Indutny',
    ccxt: 'Permission is hereby granted',
    '@fontsource-variable/inter': 'SIL OPEN FONT LICENSE',
    '@web3icons/core': 'Permission is hereby granted',
    rolldown: 'Permission is hereby granted',
  }
  for (const [name, words] of Object.entries(expected)) expect(noticeOf(name), name).toContain(words)
  for (const name of ['hono', 'viem', 'axios', 'base-58']) expect(noticeOf(name), name).toBeUndefined()
  expect(readFileSync('dist/chrome/LICENSE')).toEqual(readFileSync('LICENSE'))
})

for (const [license, complaint] of [
  [undefined, 'its licence (none) is not one of MIT'],
  ['AGPL-3.0', 'its licence (AGPL-3.0) is not one of MIT'],
  ['ISC', 'it has no licence text'],
]) {
  test(`a bundled package is refused when ${complaint}`, () => {
    const folder = test.info().outputPath('node_modules/stray')
    mkdirSync(folder, { recursive: true })
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'stray', version: '1.0.0', license }))
    expect(() => noticesFor([join(folder, 'index.js')])).toThrow(`stray 1.0.0 is bundled, but ${complaint}`)
  })
}
