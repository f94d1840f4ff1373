// The scripts that the worker loads only when they are used. Chromium hands every one of them to each worker
// that starts, used or not, so they are built together and hold a shared library once.
import { mkdirSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { build, type InlineConfig, mergeConfig, type Rolldown } from 'vite'
import { SCRIPT_SOURCES, scriptFile, scriptGlobal } from '../background/scripts.ts'
import { sourcesOf } from './notices.ts'
import { ontologyBuild } from './ontology-build.ts'

/** These share nothing. Ontology's licence lets the user replace it, and unlocking should load no more than it needs. */
const APART: Readonly<Record<string, InlineConfig>> = { 'chain-ontology': ontologyBuild, kdf: {} }
/** What every open window has the worker load. */
const USUAL = ['chain-evm', 'history', 'assets']

type Chunk = Rolldown.OutputChunk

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
const wrapped = ({ fileName, code }: Chunk): string =>
  `function ${scriptGlobal(nameOf(fileName))}(exports,require){${code}\n}\n`

function partsOf(script: Chunk, chunks: readonly Chunk[]): Chunk[] {
  const reached = new Set([script])
  for (const { imports } of reached)
    for (const chunk of chunks) if (imports.includes(chunk.fileName)) reached.add(chunk)
  return [...reached].slice(1)
}

/** Each file costs a starting worker about a millisecond, so the many shared parts go into two. */
function filesOf(chunks: readonly Chunk[]): Map<string, string> {
  const scripts = chunks.filter(({ isEntry }) => isEntry)
  const usual = scripts
    .filter(({ name }) => USUAL.includes(name))
    .flatMap((script) => partsOf(script, chunks))
  const placeOf = (chunk: Chunk): string => {
    if (chunk.isEntry) return chunk.name
    return usual.includes(chunk) ? 'shared' : 'shared-more'
  }
  const files = new Map<string, string>()
  for (const chunk of chunks) {
    const needs = JSON.stringify([...new Set(partsOf(chunk, chunks).map(placeOf))])
    const ending = chunk.isEntry ? `${scriptGlobal(chunk.name)}.needs=${needs}\n` : ''
    files.set(placeOf(chunk), `${files.get(placeOf(chunk)) ?? ''}${wrapped(chunk)}${ending}`)
  }
  return files
}

export async function buildLazyScripts(folder: string): Promise<{ names: string[]; sources: string[] }> {
  const sources = Object.entries(SCRIPT_SOURCES)
  const builds = [await bundle(Object.fromEntries(sources.filter(([name]) => !APART[name])))]
  for (const [name, source] of sources)
    if (APART[name]) builds.push(await bundle({ [name]: source }, APART[name]))
  const chunks = builds
    .flat()
    .flatMap((result) => ('output' in result ? result.output : []))
    .filter((file) => file.type === 'chunk')
  const files = filesOf(chunks.sort((a, b) => (a.fileName < b.fileName ? -1 : 1)))
  for (const [name, text] of files) {
    const path = join(folder, scriptFile(name))
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, text)
  }
  return { names: [...files.keys()], sources: builds.flatMap((built) => sourcesOf(built)) }
}
