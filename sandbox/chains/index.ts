import { STAND_IN_CHAINS } from './loaders.ts'
import type { LocalChain } from './local-chain.ts'

export const CHAIN_NAMES = Object.keys(STAND_IN_CHAINS)

export const CHAINS_HELP = `Also starts stand-in nodes, on which the exchange pays out: “all”, or a list of ${CHAIN_NAMES.join(', ')}`

/** Takes `--chains a,b` or `--chains=a,b` out of a command's arguments. Throws if it names no chain. */
export function takeChains(args: readonly string[]): { chains: string[]; rest: string[] } {
  const rest = args.flatMap((arg) => (arg.startsWith('--chains=') ? ['--chains', arg.slice(9)] : arg))
  const chains = new Set<string>()
  for (let place = rest.indexOf('--chains'); place >= 0; place = rest.indexOf('--chains')) {
    const [, list = ''] = rest.splice(place, 2)
    const names = list
      .toLowerCase()
      .split(/[\s,]+/)
      .filter(Boolean)
    if (names.length === 0 || names.some((name) => name !== 'all' && !CHAIN_NAMES.includes(name)))
      throw new Error(`--chains takes “all”, or a list of ${CHAIN_NAMES.join(', ')}.`)
    for (const name of names.includes('all') ? CHAIN_NAMES : names) chains.add(name)
  }
  return { chains: [...chains], rest }
}

export async function startChain(name: string): Promise<LocalChain> {
  const load = Object.hasOwn(STAND_IN_CHAINS, name) ? STAND_IN_CHAINS[name] : undefined
  if (!load) throw new Error(`There is no stand-in for “${name}”.`)
  return (await load()).start()
}
