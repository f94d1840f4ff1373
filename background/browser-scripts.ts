// Loads what scripts/lazy-scripts.ts has built.
import { IS_FIREFOX } from './browser-kind.ts'
import { type LoadScript, scriptFile, scriptGlobal } from './scripts.ts'

declare function importScripts(...urls: string[]): void

/** The build puts in the names of the scripts and of the parts that they share, with spaces between. */
declare const LAZY_SCRIPTS: string

interface Script {
  (exports: object, require: (file: string) => object): void
  readonly needs: readonly string[]
}

/** A service worker may import a script at any later time only if it imported it while installing. */
export function registerLazyScripts(): void {
  importScripts(...LAZY_SCRIPTS.split(' ').map(scriptFile))
}

const scriptOf = (name: string): Script => Reflect.get(globalThis, scriptGlobal(name))

const exportsOf = new Map()

const addScript = (src: string): Promise<unknown> =>
  new Promise((onload, reject) => {
    const onerror = (): void => reject(new Error(`${src} did not load.`))
    document.head.append(Object.assign(document.createElement('script'), { src, onload, onerror }))
  })

async function fetchWithNeeds(first: string): Promise<void> {
  const wanted = new Set([first])
  for (const name of wanted) {
    if (exportsOf.has(name)) continue
    // Two callers may both add one, which only declares its function twice.
    if (!scriptOf(name)) await (IS_FIREFOX ? addScript : importScripts)(scriptFile(name))
    for (const need of scriptOf(name).needs) wanted.add(need)
  }
}

function run(name: string) {
  if (!exportsOf.has(name)) {
    const exports = {}
    scriptOf(name)(exports, (file) => run(file.slice('./'.length, -'.js'.length)))
    exportsOf.set(name, exports)
  }
  return exportsOf.get(name)
}

export const loadScript: LoadScript = (name) => fetchWithNeeds(name).then(() => run(name))
