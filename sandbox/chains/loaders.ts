import type { LocalChain } from './local-chain.ts'

/** Each is loaded only when it is asked for, since it brings its chain's official SDK. */
export const STAND_IN_CHAINS: Readonly<Record<string, () => Promise<{ start(): Promise<LocalChain> }>>> = {
  nuls: () => import('./nuls/index.ts'),
  ontology: () => import('./ontology/index.ts'),
  xrpl: () => import('./xrpl/index.ts'),
  substrate: () => import('./substrate/index.ts'),
  nimiq: () => import('./nimiq/index.ts'),
  symbol: () => import('./symbol/index.ts'),
  defichain: () => import('./defichain/index.ts'),
  bumo: () => import('./bumo/index.ts'),
  nebulas: () => import('./nebulas/index.ts'),
  rosetta: () => import('./rosetta/index.ts'),
}
