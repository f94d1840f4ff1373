// What ontology-ts-sdk needs to run in a service worker, where there is no Node, no window and no eval.
import { resolve } from 'node:path'
import type { InlineConfig, Plugin } from 'vite'

const shim = (name: string): string => resolve(`background/chains/ontology/shims/${name}.cjs`)

/** The wallet derives keys and speaks HTTP itself, and has no use for the SDK's keystores, ONT ID or SM2. */
const UNUSED = [
  '@ont-community/html5-websocket',
  '@ont-dev/hdkey-secp256r1',
  '@ont-dev/sm.js',
  'axios',
  'base64-url',
  'bip39',
  'crypto',
  'js-sha3',
  'milagro-crypto-js',
  'pkcs7',
  'scrypt-async',
  'uuid',
  'wif',
]

/** Babel's old runtime finds the global object by evaluating code, which the extension's policy forbids. */
const withoutEval: Plugin = {
  name: 'ontology-without-eval',
  enforce: 'pre',
  transform: {
    filter: { id: /node_modules[\\/](?:regenerator-runtime|core-js)[\\/]/ },
    handler: (code) => code.replace(/Function\((["'])return this\1\)\(\)/g, 'globalThis'),
  },
}

export const ontologyBuild: InlineConfig = {
  plugins: [withoutEval],
  define: { global: 'globalThis' },
  resolve: {
    alias: [
      { find: /^base-58$/, replacement: resolve('scripts/ontology-base58.ts') },
      { find: /^secure-random$/, replacement: shim('secure-random') },
      { find: new RegExp(`^(?:${UNUSED.join('|')})$`), replacement: shim('absent') },
    ],
  },
  // Only this script gets a Buffer: a global one would change how the worker's other libraries behave.
  build: { rolldownOptions: { transform: { inject: { Buffer: ['buffer', 'Buffer'] } } } },
}
