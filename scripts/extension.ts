import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { build, type InlineConfig, mergeConfig } from 'vite'
import { dappFamiliesOf } from '../background/chains/network.ts'
import { NETWORKS } from '../background/chains/registry.ts'
import { PRESET_CHAIN_IDS, presetFile } from '../background/dapps/presets.ts'
import { familyPageFile } from '../background/scripts.ts'
import { PRESET_GLOBAL } from '../src/api/page.ts'
import { buildIsolate } from './isolate.ts'
import { buildLazyScripts } from './lazy-scripts.ts'
import { sourcesOf, writeLicences } from './notices.ts'
import { writeTokenIcons } from './token-icons.ts'

export const EXTENSION_FOLDER = resolve('dist/chrome')

const BUDGETS_KB = { worker: 150, popup: 300, page: 12 }
const PAGE_SCRIPTS = ['inject', 'bridge']

const DAPP_FAMILIES = dappFamiliesOf(NETWORKS)

const pageFile = (name: string): string => `page/${name}.js`

/** A classic script: a service worker can load no other kind after it has started. Gives its sources. */
async function buildScript(
  source: string,
  file: string,
  name: string,
  more: InlineConfig = {},
): Promise<string[]> {
  const config: InlineConfig = {
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    define: {
      WALLET_ICON: JSON.stringify(
        `data:image/svg+xml;base64,${readFileSync('ui/public/icons/logo.svg', 'base64')}`,
      ),
    },
    build: {
      outDir: EXTENSION_FOLDER,
      emptyOutDir: false,
      target: 'chrome123',
      reportCompressedSize: false,
      rolldownOptions: { checks: { bundlerTimings: false } },
      lib: { entry: resolve(source), formats: ['iife'], name, fileName: () => file },
    },
  }
  return sourcesOf(await build(mergeConfig(config, more)))
}

function writePresets(): void {
  for (const id of PRESET_CHAIN_IDS) {
    const path = join(EXTENSION_FOLDER, presetFile(id))
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, `globalThis.${PRESET_GLOBAL}='${id}'\n`)
  }
}

/** Writes the one build there is: users, the sandbox and the tests all load it. Throws if it is over budget. */
export async function buildExtension(): Promise<string> {
  process.env.NODE_ENV = 'production'
  const sources = [sourcesOf(await build({ logLevel: 'warn' }), 'ui')]
  sources.push(await buildScript('ui/early.ts', 'early.js', 'early'))
  const lazy = await buildLazyScripts(EXTENSION_FOLDER)
  const define = { LAZY_SCRIPTS: JSON.stringify(lazy.names.join(' ')) }
  sources.push(lazy.sources, await buildScript('background/main.ts', 'worker.js', 'gangway', { define }))
  for (const name of PAGE_SCRIPTS)
    sources.push(await buildScript(`src/page/${name}.ts`, pageFile(name), name))
  for (const family of DAPP_FAMILIES)
    sources.push(await buildScript(`src/page/families/${family}.ts`, familyPageFile(family), family))
  writePresets()
  sources.push(await writeTokenIcons(EXTENSION_FOLDER), await buildIsolate(EXTENSION_FOLDER))
  writeLicences(EXTENSION_FOLDER, sources.flat())
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'))
  const manifest = { ...JSON.parse(readFileSync('manifest.json', 'utf8')), version }
  writeFileSync(join(EXTENSION_FOLDER, 'manifest.json'), `${JSON.stringify(manifest, null, 2)}\n`)
  return checkBudgets()
}

function checkBudgets(): string {
  const popupPage = readFileSync(join(EXTENSION_FOLDER, 'popup.html'), 'utf8')
  const files = {
    worker: ['worker.js'],
    page: [...PAGE_SCRIPTS.map(pageFile), ...DAPP_FAMILIES.map(familyPageFile)],
    popup: popupPage.match(/[\w/-]+\.js(?=")/g) ?? [],
  }
  return (['worker', 'popup', 'page'] as const)
    .map((part) => {
      const bytes = files[part].reduce(
        (total, file) => total + statSync(join(EXTENSION_FOLDER, file)).size,
        0,
      )
      const line = `${part} ${Math.ceil(bytes / 1000)} of ${BUDGETS_KB[part]} kB`
      if (bytes === 0 || bytes > BUDGETS_KB[part] * 1000) throw new Error(`Outside the size budget: ${line}`)
      return line
    })
    .join(', ')
}
