import type { Connector, Environment } from '../providers/connector.ts'
import type { Listing } from '../providers/exchanges/catalogue.ts'
import type { ChainFamily } from './chains/family.ts'
import { FAMILIES } from './chains/registry.ts'

interface ExchangeScript {
  createConnector(site: { url: string; exchange?: string }, environment: Environment): Connector
}

type Scripts = Record<Listing['kind'], ExchangeScript> & {
  payments: typeof import('./payments.ts')
  accounts: typeof import('./accounts/feature.ts')
  assets: typeof import('./assets/feature.ts')
  'assets-evm': typeof import('./assets/evm/index.ts')
  history: typeof import('./history/feature.ts')
  dapps: typeof import('./dapps/feature.ts')
  catalogue: typeof import('../providers/exchanges/catalogue.ts')
  kdf: typeof import('./vault/kdf.ts')
  'provider-api': typeof import('../providers/client/index.ts')
} & { [name: `chain-${string}`]: { family: ChainFamily } }

export type LoadScript = <Name extends keyof Scripts>(name: Name) => Promise<Scripts[Name]>

/** The code that the worker loads only when it is used: each script's name, and its source. */
export const SCRIPT_SOURCES: Readonly<Record<string, string>> = {
  kdf: 'background/vault/kdf.ts',
  payments: 'background/payments.ts',
  accounts: 'background/accounts/feature.ts',
  assets: 'background/assets/feature.ts',
  'assets-evm': 'background/assets/evm/index.ts',
  history: 'background/history/feature.ts',
  dapps: 'background/dapps/feature.ts',
  'provider-api': 'providers/client/index.ts',
  catalogue: 'providers/exchanges/catalogue.ts',
  ...Object.fromEntries(
    ['coinbase', 'kraken', 'binance', 'ccxt'].map((kind) => [kind, `providers/exchanges/${kind}/index.ts`]),
  ),
  ...Object.fromEntries(
    Object.keys(FAMILIES).map((family) => [`chain-${family}`, `background/chains/${family}/index.ts`]),
  ),
}

export const scriptFile = (name: string): string => `lazy/${name}.js`

/** The global on which a loaded script leaves a function that runs it. */
export const scriptGlobal = (name: string): string => `gangway_${name.replaceAll('-', '_')}`

export const familyPageFile = (family: string): string => `page/${family}.js`
