import { spawnSync } from 'node:child_process'
import { findBrowser } from './browser.ts'
import { buildExtension } from './extension.ts'

/** Taken before the build, which sets NODE_ENV. */
const environment = { ...process.env }

const browser = await findBrowser().catch((error: Error) => {
  console.error(error.message)
  return process.exit(1)
})
console.log(`Built dist/chrome (${await buildExtension()}).`)

const passes = (...args: string[]): boolean =>
  spawnSync(process.execPath, args, { stdio: 'inherit', env: { ...environment, CHROMIUM: browser } })
    .status === 0

const results = [
  passes('node_modules/vitest/vitest.mjs', 'run'),
  passes('node_modules/@playwright/test/cli.js', 'test'),
]
process.exit(results.every(Boolean) ? 0 : 1)
