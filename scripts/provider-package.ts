// Builds `gangway-wallet/provider`: one ES module for plain Node, and its types.
import { execFileSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'vite'

const ROOT = fileURLToPath(new URL('..', import.meta.url))
const ENTRY = 'providers/server/index.ts'
const FOLDER = 'dist/provider'

export const TSC = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc')

/** Dependencies stay outside the bundle. */
export async function buildProviderPackage(): Promise<void> {
  await build({
    root: ROOT,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    build: {
      ssr: ENTRY,
      outDir: FOLDER,
      target: 'node20',
      rolldownOptions: { output: { entryFileNames: 'index.js', chunkFileNames: '[name].js' } },
    },
  })
  // `npm run typecheck` does the checking.
  const flags = '--ignoreConfig --noCheck --declaration --emitDeclarationOnly --allowImportingTsExtensions'
  const layout = `--strict --target es2023 --module preserve --types node --rootDir . --outDir ${FOLDER}/types`
  execFileSync(process.execPath, [TSC, ENTRY, ...`${flags} ${layout}`.split(' ')], {
    cwd: ROOT,
    stdio: 'inherit',
  })
}
