// Builds what the npm package holds beside the extension.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { buildCommands } from './cli/build.ts'
import { bundleForNode, ROOT } from './cli/bundle.ts'

const ENTRY = 'providers/server/index.ts'
const FOLDER = 'dist/provider'
const RELATIVE_IMPORT = /(?<=(?:from |import\()['"])(\.[^'"]+)\.ts(?=['"])/g

export const TSC = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc')

/** Keeps only the declarations that the entry reaches, and has them import `.js` paths, as built code does. */
function copyTypes(from: string): void {
  const reached = new Set([join(ENTRY.replace(/\.ts$/, ''))])
  for (const name of reached) {
    const text = readFileSync(join(from, `${name}.d.ts`), 'utf8').replace(RELATIVE_IMPORT, (_, path) => {
      reached.add(join(dirname(name), path))
      return `${path}.js`
    })
    const target = join(ROOT, FOLDER, 'types', `${name}.d.ts`)
    mkdirSync(dirname(target), { recursive: true })
    writeFileSync(target, text)
  }
}

/** `gangway-wallet/provider`: one ES module for plain Node, and its types. */
export async function buildKit(): Promise<void> {
  await bundleForNode({ index: ENTRY }, FOLDER)
  // `npm run typecheck` does the checking.
  const flags = '--ignoreConfig --noCheck --declaration --emitDeclarationOnly --allowImportingTsExtensions'
  const layout = '--strict --target es2023 --module preserve --types node --rootDir . --outDir'
  const declarations = mkdtempSync(join(tmpdir(), 'gangway-types-'))
  try {
    execFileSync(process.execPath, [TSC, ENTRY, ...`${flags} ${layout}`.split(' '), declarations], {
      cwd: ROOT,
      stdio: 'inherit',
    })
    copyTypes(declarations)
  } finally {
    rmSync(declarations, { recursive: true })
  }
}

/** The kit in `dist/provider`, and the commands in `dist/cli`. */
export async function buildProviderPackage(): Promise<void> {
  await buildKit()
  await buildCommands()
}
