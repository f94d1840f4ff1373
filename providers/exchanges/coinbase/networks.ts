import * as z from 'zod/mini'
import type { NetworkId } from '../../../src/core/caip.ts'
import type { Decimal } from '../../../src/core/decimal.ts'
import { tagsOnlyDeposits, XRP_LEDGER } from '../chains.ts'
import type { Method } from '../exchange.ts'
import { amount, decimalPlaces, decimalsOfStep, words } from '../replies.ts'
import type { Api } from './api.ts'
import { badReply, read } from './replies.ts'

const REAL_URL = 'https://api.coinbase.com'
/** The account API lists no networks. Coinbase Exchange does, under the same ids. */
const REAL_NETWORKS_URL = 'https://api.exchange.coinbase.com'
const LIST_LIFE_MS = 5 * 60_000

export const NETWORKS: ReadonlyMap<string, NetworkId> = new Map([
  ['ethereum', 'eip155:1'],
  ['base', 'eip155:8453'],
  ['arbitrum', 'eip155:42161'],
  ['optimism', 'eip155:10'],
  ['polygon', 'eip155:137'],
  ['avacchain', 'eip155:43114'],
  ['ripple', XRP_LEDGER],
])

// Each list has hundreds of rows, and an odd one matters only if its coin is asked for.
const currencyList = z.array(z.looseObject({ id: z.string() })).check(z.minLength(1))
const retailList = z.object({ data: z.array(z.looseObject({ code: z.string() })).check(z.minLength(1)) })

const currency = z.object({
  id: z.string(),
  status: z.string(),
  max_precision: amount,
  supported_networks: z.array(
    z.object({
      id: z.string(),
      name: z.nullish(words),
      status: z.string(),
      contract_address: z.nullish(z.string()),
      min_withdrawal_amount: z.nullish(amount),
      max_withdrawal_amount: z.nullish(amount),
      destination_tag_regex: z.nullish(z.string()),
    }),
  ),
})

const retailCurrency = z.object({ code: z.string(), exponent: decimalPlaces })

const bound = (value?: Decimal | null): Decimal | undefined => (value?.units ? value : undefined)

function methodsOf(row: z.output<typeof currency>): Method[] {
  return row.supported_networks.flatMap((way): Method[] => {
    const network = NETWORKS.get(way.id)
    if (!network) return []
    const decimals = decimalsOfStep(row.max_precision)
    if (decimals === undefined) throw badReply(`Coinbase does not say how finely it divides ${row.id}.`)
    const networkName = way.name || way.id
    const isOnline = row.status === 'online' && way.status === 'online'
    return [
      {
        coin: row.id,
        network,
        networkName,
        contract: (way.contract_address ?? '').toLowerCase(),
        pause: isOnline ? undefined : `Coinbase has paused ${row.id} on ${networkName}.`,
        minimum: bound(way.min_withdrawal_amount),
        maximum: bound(way.max_withdrawal_amount),
        decimals,
        needsTag: Boolean(way.destination_tag_regex) && !tagsOnlyDeposits(network),
        plan: { network: way.id },
      },
    ]
  })
}

export function readNetworks(body: unknown, coins: readonly string[]): Method[] {
  const rows = read(currencyList, body).filter(({ id }) => coins.includes(id))
  return read(z.array(currency), rows).flatMap(methodsOf)
}

/** The decimal places that an account keeps of each coin. */
export function readExponents(body: unknown, coins: readonly string[]): Map<string, number> {
  const rows = read(retailList, body).data.filter(({ code }) => coins.includes(code))
  return new Map(read(z.array(retailCurrency), rows).map(({ code, exponent }) => [code, exponent]))
}

const networksUrl = ({ url }: Api): string => `${url === REAL_URL ? REAL_NETWORKS_URL : url}/currencies`

export async function currentNetworks(api: Api, coin: string): Promise<Method[]> {
  return readNetworks(await api.getPublic(networksUrl(api)), [coin])
}

/** The shape is checked before the list is kept, so that an odd reply is not. */
function keptList(api: Api, url: string, shape: z.ZodMiniType): Promise<unknown> {
  return api.remember(url, LIST_LIFE_MS, async () => read(shape, await api.getPublic(url)))
}

export async function networks(api: Api, coins: readonly string[]): Promise<Method[]> {
  return readNetworks(await keptList(api, networksUrl(api), currencyList), coins)
}

export async function methods(api: Api, coins: readonly string[]): Promise<Method[]> {
  const exponents = readExponents(await keptList(api, `${api.url}/v2/currencies/crypto`, retailList), coins)
  return (await networks(api, coins)).flatMap((method) => {
    const exponent = exponents.get(method.coin)
    return exponent === undefined ? [] : { ...method, decimals: Math.min(method.decimals, exponent) }
  })
}
