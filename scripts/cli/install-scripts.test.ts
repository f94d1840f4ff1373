import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'

const readJson = (name) => JSON.parse(readFileSync(new URL(`../../${name}`, import.meta.url), 'utf8'))

// npm's own `strict-allow-scripts` would do this, but it also refuses `npx gangway` in a checkout.
it('denies the install script of every package in the lock', () => {
  const { allowScripts } = readJson('package.json')
  const undenied = Object.entries(readJson('package-lock.json').packages)
    .filter(([, { hasInstallScript }]) => hasInstallScript)
    .map(([path, { name }]) => name ?? path.split('node_modules/').at(-1))
    .filter((name) => allowScripts[name] !== false)
  expect(undenied).toEqual([])
})
