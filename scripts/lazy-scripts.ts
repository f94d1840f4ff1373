// The scripts that the worker loads only when they are used. Chromium hands every one of them to each worker
// that starts, used or not, so they are built together and hold a shared library once.
import { mkdirSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { build, type InlineConfig, mergeConfig, type Rolldown } from 'vite'
import { SCRIPT_SOURCES, scriptFile, scriptGlobal } from '../background/scripts.ts'
import { sourcesOf } from './notices.ts'
import { ontologyBuild } from './ontology-build.ts'

/** Its licence lets the user replace it, so it shares nothing. */
const APART = 'chain-ontology'

const nameOf = (file: string): string => basename(file, '.js')

function bundle(entry: Record<string, string>, more: InlineConfig = {}) {
  const config: InlineConfig = {
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    build: {
      write: false,
      target: 'chrome123',
      reportCompressedSize: false,
      lib: { entry, formats: ['cjs'] },
      rolldownOptions: {
        checks: { bundlerTimings: false },
        output: {
          entryFileNames: '[name].js',
          chunkFileNames: 'part[hash].js',
          hashCharacters: 'hex',
          strict: true,
        },
      },
    },
  }
  return build(mergeConfig(config, more))
}

/** Installing imports every script, so each is wrapped in a function, and runs only when it is used. */
function wrapped({ fileName, code, imports }: Rolldown.OutputChunk): string {
  const global = scriptGlobal(nameOf(fileName))
  return `function ${global}(exports,require){${code}\n}\n${global}.needs=${JSON.stringify(imports.map(nameOf))}\n`
}

export async function buildLazyScripts(folder: string): Promise<{ names: string[]; sources: string[] }> {
  const { [APART]: apart = '', ...together } = SCRIPT_SOURCES
  const builds = [await bundle(together), await bundle({ [APART]: apart }, ontologyBuild)]
  const chunks = builds
    .flat()
    .flatMap((result) => ('output' in result ? result.output : []))
    .filter((file) => file.type === 'chunk')
  for (const chunk of chunks) {
    const path = join(folder, scriptFile(nameOf(chunk.fileName)))
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, wrapped(chunk))
  }
  return {
    names: chunks.map(({ fileName }) => nameOf(fileName)).sort(),
    sources: builds.flatMap((built) => sourcesOf(built)),
  }
}
