import { spawnSync } from 'node:child_process'
import { findBrowser, findFirefox } from './browser.ts'
import { buildExtension } from './extension.ts'
import { findPostgres } from './postgres.ts'
import { buildProviderPackage } from './provider-package.ts'

/** Taken before the build, which sets NODE_ENV. */
const environment = { ...process.env }

async function findPrograms(): Promise<string> {
  // Here, since two test files that each installed it would fight over apt's lock.
  findPostgres()
  findFirefox()
  return findBrowser()
}

const browser = await findPrograms().catch((error: Error) => {
  console.error(error.message)
  return process.exit(1)
})
console.log(`Built dist/chrome (${await buildExtension()}).`)
await buildProviderPackage()

const passes = (...args: string[]): boolean =>
  spawnSync(process.execPath, args, { stdio: 'inherit', env: { ...environment, CHROMIUM: browser } })
    .status === 0

const results = [
  passes('node_modules/vitest/vitest.mjs', 'run'),
  passes('node_modules/@playwright/test/cli.js', 'test'),
]
process.exit(results.every(Boolean) ? 0 : 1)
