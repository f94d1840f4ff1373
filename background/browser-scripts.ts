// Loads what scripts/lazy-scripts.ts has built.
import { IS_FIREFOX } from './browser-kind.ts'
import { type LoadScript, scriptFile, scriptGlobal } from './scripts.ts'

declare function importScripts(...urls: string[]): void

/** The build puts in the names of the files, with spaces between. */
declare const LAZY_SCRIPTS: string

interface Script {
  (exports: object, require: (file: string) => object): void
  /** The files that hold what it shares with others. */
  readonly needs: readonly string[]
}

const fetched = new Set<string>()

/** A service worker may import a script at any later time only if it imported it while installing. */
export function registerLazyScripts(): void {
  for (const name of LAZY_SCRIPTS.split(' ')) {
    importScripts(scriptFile(name))
    fetched.add(name)
  }
}

const scriptOf = (name: string): Script => Reflect.get(globalThis, scriptGlobal(name))

const exportsOf = new Map()

const addScript = (src: string): Promise<unknown> =>
  new Promise((onload, reject) => {
    const onerror = (): void => reject(new Error(`${src} did not load.`))
    document.head.append(Object.assign(document.createElement('script'), { src, onload, onerror }))
  })

async function fetchFile(name: string): Promise<void> {
  if (fetched.has(name)) return
  // Two callers may both add one, which only declares its functions twice.
  if (IS_FIREFOX) await addScript(scriptFile(name))
  else importScripts(scriptFile(name))
  fetched.add(name)
}

function run(name: string) {
  if (!exportsOf.has(name)) {
    const exports = {}
    scriptOf(name)(exports, (file) => run(file.slice('./'.length, -'.js'.length)))
    exportsOf.set(name, exports)
  }
  return exportsOf.get(name)
}

export const loadScript: LoadScript = async (name) => {
  await fetchFile(name)
  for (const need of scriptOf(name).needs) await fetchFile(need)
  return run(name)
}
