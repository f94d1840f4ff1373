import { join, resolve } from 'node:path'
import { build, type Plugin } from 'vite'
import { CCXT_EXCHANGES } from '../providers/exchanges/ccxt/listing.ts'
import { sourcesOf } from './notices.ts'

/** What ccxt's base class imports for Node, sockets and on-chain exchanges. No balance needs any of it. */
const UNUSED = /^(node:|(ws|crypto|undici|fflate|@scure\/starknet)$)|\/(zklink|dydx-v4-client|protobuf)\//

const EMPTY = '\0empty'

const leaveOutUnused: Plugin = {
  name: 'leave-out-unused',
  enforce: 'pre',
  resolveId: (source) => (UNUSED.test(source) ? EMPTY : undefined),
  // CommonJS, so that any name can be imported from it.
  load: (id) => (id === EMPTY ? 'module.exports = {}' : undefined),
}

/** The hidden page, its worker, and a chunk for each exchange beside ccxt's shared core. Gives their sources. */
export async function buildIsolate(extensionFolder: string): Promise<string[]> {
  const shared = {
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    root: resolve('isolate'),
    base: './',
  } as const
  const settings = {
    outDir: join(extensionFolder, 'isolate'),
    emptyOutDir: false,
    target: 'chrome123',
    modulePreload: false,
    reportCompressedSize: false,
  }
  const checks = { bundlerTimings: false }
  const page = await build({
    ...shared,
    build: { ...settings, rolldownOptions: { checks, input: resolve('isolate/page.html') } },
  })
  // By path, since the package's index cannot be shaken down to one exchange.
  const chunks = CCXT_EXCHANGES.map(({ id }) => [`ccxt/${id}`, resolve(`node_modules/ccxt/js/src/${id}.js`)])
  const worker = await build({
    ...shared,
    plugins: [leaveOutUnused],
    build: {
      ...settings,
      rolldownOptions: {
        checks,
        input: { worker: resolve('isolate/worker.ts'), ...Object.fromEntries(chunks) },
        preserveEntrySignatures: 'exports-only',
        output: { entryFileNames: '[name].js', chunkFileNames: 'shared/[name]-[hash].js' },
      },
    },
  })
  return [...sourcesOf(page), ...sourcesOf(worker)]
}
