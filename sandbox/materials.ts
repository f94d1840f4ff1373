// All that the sandbox reads or compiles from its sources. The package holds the results: see scripts/cli/build.ts.
import { readdirSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { type CompiledContract, compileSolidity } from './chain/solidity.ts'

const here = (path: string): URL => new URL(path, import.meta.url)
const read = (path: string): string => readFileSync(here(path), 'utf8')

function contract(folder: string, name: string): CompiledContract {
  const compiled = compileSolidity(here(`${folder}/${name}.sol`))[name]
  if (!compiled) throw new Error(`${name}.sol has no contract named ${name}.`)
  return compiled
}

export async function bundleDapp() {
  const { build } = await import('vite')
  return build({
    configFile: false,
    logLevel: 'error',
    publicDir: false,
    build: {
      write: false,
      reportCompressedSize: false,
      lib: { entry: fileURLToPath(here('dapp/page/main.ts')), formats: ['iife'], name: 'lighthouse' },
    },
  })
}

async function dappScript(): Promise<string> {
  const [bundle] = [await bundleDapp()].flat()
  if (!bundle || !('output' in bundle)) throw new Error('The bundler gave no script.')
  return bundle.output[0].code
}

/** Each takes no argument, and gives what JSON can hold. */
export const materials = {
  testUsdc: () => contract('chain', 'TestUsdc'),
  lighthouse: () => contract('dapp', 'Lighthouse'),
  dappScript,
  dappStyle: () => read('dapp/dapp.css'),
  pageStyle: () => read('http/page.css'),
  migrations: () =>
    readdirSync(here('exchange/migrations'))
      .filter((name) => name.endsWith('.sql'))
      .sort()
      .map((name) => read(`exchange/migrations/${name}`)),
}
