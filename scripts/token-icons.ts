import { mkdirSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { TOKEN_LIST } from '../background/assets/token-list.ts'
import { assetsOf, iconOf } from '../background/chains/network.ts'
import { NETWORKS } from '../background/chains/registry.ts'

interface Listed {
  readonly id: string
  readonly filePath: string
  readonly variants: readonly string[]
}

const PACKAGES = resolve('node_modules/@web3icons')

const load = (path: string) => import(pathToFileURL(join(PACKAGES, path)).href)

/**
 * One file for each listed coin that the icon set has. Loading a logo from the web would tell its host what the
 * user holds. Gives their sources.
 */
export async function writeTokenIcons(extensionFolder: string): Promise<string[]> {
  const { tokens }: { tokens: readonly Listed[] } = await load('common/dist/metadata/tokens.js')
  const wanted = new Set([...NETWORKS.flatMap(assetsOf), ...TOKEN_LIST].map(iconOf))
  const folder = join(extensionFolder, 'tokens')
  mkdirSync(folder, { recursive: true })
  const sources: string[] = []
  for (const { id, filePath, variants } of tokens) {
    if (!wanted.has(id) || !variants.includes('background')) continue
    const [kind, name] = filePath.split(':')
    const source = `core/dist/svgs/${kind}s/background/${name}.svg.js`
    const module: Record<string, string> = await load(source)
    sources.push(join(PACKAGES, source))
    writeFileSync(join(folder, `${id}.svg`), Object.values(module).join(''))
  }
  return sources
}
