import type { ChainFamily } from './chains/family.ts'
import { FAMILIES } from './chains/registry.ts'

type Scripts = {
  kdf: typeof import('./vault/kdf.ts')
  phrase: typeof import('./accounts/phrase.ts')
  'provider-api': typeof import('../providers/client/index.ts')
} & { [name: `chain-${string}`]: { family: ChainFamily } }

export type LoadScript = <Name extends keyof Scripts>(name: Name) => Promise<Scripts[Name]>

/** The code that the worker loads only when it is used: each script's name, and its source. */
export const SCRIPT_SOURCES: Readonly<Record<string, string>> = {
  kdf: 'background/vault/kdf.ts',
  phrase: 'background/accounts/phrase.ts',
  'provider-api': 'providers/client/index.ts',
  ...Object.fromEntries(
    Object.keys(FAMILIES).map((family) => [`chain-${family}`, `background/chains/${family}/index.ts`]),
  ),
}

export const scriptFile = (name: string): string => `lazy/${name}.js`

/** The global on which a loaded script leaves its exports. */
export const scriptGlobal = (name: string): string => `gangway_${name.replaceAll('-', '_')}`
