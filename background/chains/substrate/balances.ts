import * as z from 'zod/mini'
import type { AssetId } from '../../../src/core/caip.ts'
import type { Balance } from '../family.ts'
import { nonsenseFrom } from '../nodes.ts'
import { assetOf, isToken, rulesOf, tokenOf } from './assets.ts'
import { amount, at, count, isMissingRoute, type Sidecar } from './sidecar.ts'

/** Sidecar parses a longer list in a query as something else. */
const TOKENS_PER_REQUEST = 20

const basics = { at, nonce: count, free: amount, reserved: amount }
/** The fields that a runtime lacks hold a sentence that says so. */
const account = z.union([
  z.object({ ...basics, frozen: amount }),
  z.object({ ...basics, miscFrozen: amount, feeFrozen: amount }),
])
const holdings = z.object({
  at,
  assets: z.array(z.object({ assetId: count, balance: amount, isFrozen: z.optional(z.unknown()) })),
})
const tokenAccount = z.object({ value: z.object({ status: z.string() }) })

export type Account = z.output<typeof account>
export type Holding = z.output<typeof holdings>['assets'][number]

const larger = (a: bigint, b: bigint): bigint => (a > b ? a : b)

export async function accountOf(sidecar: Sidecar, address: string, height?: number): Promise<Account> {
  const query = height === undefined ? '' : `?at=${height}`
  const found = await sidecar.get(`/accounts/${address}/balance-info${query}`, account)
  if (height !== undefined && found.at.height !== height) throw nonsenseFrom(sidecar.url)
  return found
}

/** The tokens are always named: without them, Sidecar would walk every asset of the chain. */
export async function holdingsOf(
  sidecar: Sidecar,
  address: string,
  tokens: readonly number[],
  height: number,
): Promise<Holding[]> {
  const found: Holding[] = []
  for (let first = 0; first < tokens.length; first += TOKENS_PER_REQUEST) {
    const some = tokens.slice(first, first + TOKENS_PER_REQUEST)
    const query = some.map((token) => `assets[]=${token}`).join('&')
    const reply = await sidecar.get(`/accounts/${address}/asset-balances?at=${height}&${query}`, holdings)
    if (reply.at.height !== height) throw nonsenseFrom(sidecar.url)
    found.push(...reply.assets.filter(({ assetId }) => some.includes(assetId)))
  }
  return found
}

/** What a transfer that keeps the account alive can take. Only newer runtimes count reserves toward a freeze. */
function coinBalance(account: Account, existentialDeposit: bigint): Balance {
  const { free, reserved } = account
  const locked =
    'frozen' in account ? account.frozen - reserved : larger(account.miscFrozen, account.feeFrozen)
  return { total: free + reserved, spendable: larger(free - larger(locked, existentialDeposit), 0n) }
}

/** Newer runtimes have a status in place of the flag, and Sidecar shows that only in the storage entry. */
async function isHoldingFrozen(
  sidecar: Sidecar,
  address: string,
  holding: Holding,
  height: number,
): Promise<boolean> {
  if (typeof holding.isFrozen === 'boolean') return holding.isFrozen
  const path = `/pallets/assets/storage/Account?at=${height}&keys[]=${holding.assetId}&keys[]=${address}`
  try {
    return (await sidecar.get(path, tokenAccount)).value.status.toLowerCase() !== 'liquid'
  } catch (error) {
    // Sidecar 18 has no such route for Asset Hub, which must not lock every token.
    if (isMissingRoute(error)) return false
    throw error
  }
}

async function tokenBalance(
  sidecar: Sidecar,
  address: string,
  holding: Holding,
  height: number,
): Promise<Balance> {
  const { assetId, balance } = holding
  const canMove = balance > 0n && !(await isHoldingFrozen(sidecar, address, holding, height))
  const rules = canMove ? await rulesOf(sidecar, assetId) : undefined
  return { total: balance, spendable: !rules || rules.isFrozen ? 0n : larger(balance - rules.minBalance, 0n) }
}

const tokensAmong = (assets: readonly AssetId[], { network }: Sidecar): number[] =>
  assets.flatMap((asset) => (isToken(asset, network) ? (tokenOf(asset, network) ?? []) : []))

export async function balancesOf(
  sidecar: Sidecar,
  address: string,
  assets: readonly AssetId[],
  existentialDeposit: bigint,
): Promise<Map<AssetId, Balance>> {
  const { network } = sidecar
  const found = await accountOf(sidecar, address)
  const balances = new Map<AssetId, Balance>()
  if (assets.includes(network.nativeAsset.id))
    balances.set(network.nativeAsset.id, coinBalance(found, existentialDeposit))
  for (const holding of await holdingsOf(sidecar, address, tokensAmong(assets, sidecar), found.at.height))
    balances.set(
      assetOf(holding.assetId, network),
      await tokenBalance(sidecar, address, holding, found.at.height),
    )
  return balances
}

/** With the nonce, which moves whenever the account signs something. */
export async function totalsAt(
  sidecar: Sidecar,
  address: string,
  assets: readonly AssetId[],
  height: number,
): Promise<{ nonce: number; totals: Map<AssetId, bigint> }> {
  const { network } = sidecar
  const [{ nonce, free, reserved }, held] = await Promise.all([
    accountOf(sidecar, address, height),
    holdingsOf(sidecar, address, tokensAmong(assets, sidecar), height),
  ])
  const totals = new Map(held.map(({ assetId, balance }) => [assetOf(assetId, network), balance]))
  if (assets.includes(network.nativeAsset.id)) totals.set(network.nativeAsset.id, free + reserved)
  return { nonce, totals }
}
