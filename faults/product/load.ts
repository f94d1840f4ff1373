import { fileURLToPath } from 'node:url'
import { compileFunction } from 'node:vm'
import { build, normalizePath, type Plugin } from 'vite'
import type { Connection } from '../browser/database.ts'
import { compareKeys, KEY_RANGE } from '../browser/keys.ts'
import { memo } from '../memo.ts'
import { seededCrypto } from './crypto.ts'
import { requireLibrary } from './libraries.ts'
import { applyEdit, type Edit } from './mutations.ts'

type Exports = typeof import('./entry.ts')

/** What the worker reaches by a global name, and not through its platform. */
export interface Surroundings {
  openDatabase(upgrade: (connection: Connection) => Promise<void>): Promise<Connection>
  /** Runs slow native work, and gives its result at a moment that the seed decides. */
  compute<Value>(work: () => Promise<Value>): Promise<Value>
  randomBytes(length: number): Uint8Array
  logError(error: unknown): void
}

export interface Product {
  readonly scripts: Exports['scripts']
  /** Only one worker lives at a time. It starts with the modules' caches empty, as a new process would. */
  start(surroundings: Surroundings, ...platform: Parameters<Exports['createWorker']>): Worker
}

export type Worker = ReturnType<Exports['createWorker']>

const ROOT = normalizePath(fileURLToPath(new URL('../..', import.meta.url)))
const MODULE_CACHE = /^(const \w+ = )(new Map<.*>\(\))$/gm

const stretched = memo<Promise<Uint8Array>>()

async function bundle(edits: readonly Edit[]): Promise<string> {
  const unused = new Set(edits)
  const editor: Plugin = {
    name: 'edits',
    enforce: 'pre',
    transform(source, id) {
      if (!id.endsWith('.ts')) return undefined
      const own = edits.filter(({ file }) => id === `${ROOT}${file}`)
      for (const edit of own) unused.delete(edit)
      return own.reduce(applyEdit, source).replace(MODULE_CACHE, '$1noteCache($2)')
    },
  }
  const built = await build({
    ...{ root: ROOT, configFile: false, logLevel: 'error', plugins: [editor] },
    ssr: { noExternal: true, external: ['idb', 'ethers', 'zod'] },
    build: { ssr: 'faults/product/entry.ts', write: false, rolldownOptions: { output: { format: 'cjs' } } },
  })
  for (const { file } of unused) throw new Error(`The worker no longer loads ${file}.`)
  if (!('output' in built)) throw new Error('The bundler gave no single output.')
  return built.output[0].code
}

/** The real source, with `edits`. Its globals are its own, so nothing changes in this process. */
export async function loadProduct(edits: readonly Edit[] = []): Promise<Product> {
  let around: Surroundings
  const caches: Map<unknown, unknown>[] = []
  const idb = {
    openDB: (_name: string, _version: number, { upgrade }: { upgrade(...args: unknown[]): Promise<void> }) =>
      around.openDatabase((connection) => upgrade(connection, 0)),
  }
  const globals = {
    exports: {} as Exports,
    require: (name: string): unknown => (name === 'idb' ? idb : requireLibrary(name)),
    indexedDB: { cmp: compareKeys },
    IDBKeyRange: KEY_RANGE,
    console: { error: (error: unknown) => around.logError(error) },
    crypto: seededCrypto(() => around),
    // The one timer on these paths waits for a second network, and there is only one.
    setTimeout: () => undefined,
    noteCache(cache: Map<unknown, unknown>) {
      caches.push(cache)
      return cache
    },
  }
  const code = `'use strict';{${await bundle(edits)}\n}`
  compileFunction(code, Object.keys(globals), { filename: 'worker.js' })(...Object.values(globals))
  const { createWorker, scripts } = globals.exports
  const stretchPassword: Exports['scripts']['kdf']['stretchPassword'] = (...args) =>
    around.compute(async () =>
      Uint8Array.from(await stretched(JSON.stringify(args), () => scripts.kdf.stretchPassword(...args))),
    )
  return {
    scripts: { ...scripts, kdf: { ...scripts.kdf, stretchPassword } },
    start(surroundings, platform) {
      around = surroundings
      for (const cache of caches) cache.clear()
      return createWorker(platform)
    },
  }
}
