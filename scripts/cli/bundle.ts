import { readFileSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build, type Plugin } from 'vite'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))

const packageOf = (specifier: string): string =>
  specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/')

/** A checkout has the development dependencies too, so only an installed package would miss one. */
const onlyDependencies: Plugin = {
  name: 'only-dependencies',
  generateBundle(_, files) {
    const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
    const missing = Object.values(files)
      .flatMap((file) => (file.type === 'chunk' ? [...file.imports, ...file.dynamicImports] : []))
      .filter((name) => !(name in files || isBuiltin(name) || packageOf(name) in dependencies))
    if (missing.length > 0)
      this.error(`The package imports what is not in "dependencies": ${missing.join(', ')}`)
  },
}

/** Replaces `folder` with ES modules for plain Node, one for each entry. Dependencies stay outside them. */
export async function bundleForNode(
  entries: Record<string, string>,
  folder: string,
  plugins: Plugin[] = [],
): Promise<void> {
  await build({
    root: ROOT,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    plugins: [...plugins, onlyDependencies],
    build: {
      ssr: true,
      outDir: folder,
      target: 'node20',
      rolldownOptions: {
        input: entries,
        // Else an entry also exports what its chunks share.
        preserveEntrySignatures: 'strict',
        checks: { bundlerTimings: false, ineffectiveDynamicImport: false },
        output: { entryFileNames: '[name].js', chunkFileNames: '[name].js' },
      },
    },
  })
}
