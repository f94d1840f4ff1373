// Builds `gangway sandbox` and `gangway check` for the installed package, which has no compiler and no chain's SDK.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { normalizePath, type Plugin } from 'vite'
import { CHAIN_NAMES } from '../../sandbox/chains/index.ts'
import { bundleDapp, materials } from '../../sandbox/materials.ts'
import { noticesFor, sourcesOf } from '../notices.ts'
import { bundleForNode, ROOT } from './bundle.ts'

async function readyMaterials(): Promise<string> {
  const members = Object.entries(materials).map(async ([name, make]) => {
    const made = make()
    return `${name}: ${made instanceof Promise ? 'async ' : ''}() => (${JSON.stringify(await made)})`
  })
  return `export const materials = {${(await Promise.all(members)).join(',\n')}}`
}

function replacing(sources: Record<string, string>): Plugin {
  const byId = new Map(Object.entries(sources).map(([path, code]) => [normalizePath(join(ROOT, path)), code]))
  return { name: 'replacing', enforce: 'pre', load: (id) => byId.get(id) }
}

export async function buildCommands(): Promise<void> {
  const replacements = replacing({
    'sandbox/materials.ts': await readyMaterials(),
    // No cache: the package's folder may be read-only.
    'sandbox/memory-database.ts': 'export const createInMemory = (pglite) => pglite.create()',
    // The command refuses --chains, and needs only their names.
    'sandbox/chains/loaders.ts': `export const STAND_IN_CHAINS = {${CHAIN_NAMES.map((name) => `${name}: null`)}}`,
  })
  const entries = { sandbox: 'sandbox/command.ts', check: 'providers/check/command.ts' }
  await bundleForNode(entries, 'dist/cli', [replacements])
  const sources = [
    ...sourcesOf(await bundleDapp()),
    join(ROOT, 'node_modules/@openzeppelin/contracts/package.json'),
  ]
  const preface = 'The sandbox’s demo dapp and contracts contain code from these packages.'
  writeFileSync(join(ROOT, 'dist/cli/third-party.txt'), noticesFor(sources, preface))
}
