import { parseUnits } from 'viem'
import type { TimelinePage } from '../src/api/history.ts'
import type { WalletView } from '../src/api/views.ts'
import { COINS, type Coin, SYMBOLS, unitsOf } from './chain/assets.ts'
import { HOT_WALLET } from './chain/chain.ts'
import type { Breach } from './invariants.ts'
import { ADDRESS, OPENING, type World } from './world.ts'

const OWN = ADDRESS.toLowerCase()

const sum = (amounts: readonly bigint[]): bigint => amounts.reduce((total, amount) => total + amount, 0n)

const exact = (amount = '0'): bigint => parseUnits(amount, 18)

/** What the wallet's own list of payments says that the address has gained. */
function byActivity({ activity }: WalletView, coin: Coin): bigint {
  const changes = activity.map((item) => {
    if (item.kind === 'transfer')
      return item.destinationSymbol === coin ? unitsOf(item.received ?? '0', coin) : 0n
    const isPaid = item.status === 'succeeded' && item.amount.symbol === coin
    return (
      -(isPaid ? unitsOf(item.amount.amount, coin) : 0n) - (coin === 'ETH' ? exact(item.feePaid?.amount) : 0n)
    )
  })
  return sum(changes)
}

/** What came in from a provider that named another transaction, or paid the wrong asset. */
function misreported({ chain, providers }: World, { activity }: WalletView, coin: Coin): bigint {
  const counted = activity.flatMap((item) =>
    item.kind === 'transfer' && item.received ? [item.transaction?.hash] : [],
  )
  const lies = providers.flatMap((provider) =>
    provider
      .debits()
      .filter((debit) => provider.liedAbout(debit.coin, debit.units) && !counted.includes(debit.hash)),
  )
  const paid = lies.flatMap(({ hash }) => chain.find(hash)?.payment ?? [])
  return sum(paid.map((payment) => (payment.coin === coin && payment.to === OWN ? payment.units : 0n)))
}

function byTimeline({ items }: TimelinePage, coin: Coin): bigint {
  const rows = items.flatMap(({ row }) => row ?? [])
  const moved = rows.flatMap(({ changes }) => changes).filter(({ assetId }) => assetId === COINS[coin].id)
  const fees = rows.map(({ fee }) => (coin === 'ETH' ? exact(fee?.amount.replace('-', '')) : 0n))
  return sum(moved.map(({ amount }) => unitsOf(amount, coin))) - sum(fees)
}

export function ledgerDifferences(world: World, wallet: WalletView, timeline: TimelinePage): Breach[] {
  const { chain, providers } = world
  const breaches: Breach[] = []
  function expectSame(what: string, shown: bigint, real: bigint): void {
    if (shown !== real)
      breaches.push({ invariant: 'ledgers differ', detail: `${what}: ${shown}, not ${real}` })
  }
  for (const coin of SYMBOLS) {
    const real = chain.read(coin, ADDRESS)
    const shown = wallet.assets.find(({ symbol }) => symbol === coin)?.amount ?? '0'
    const listed = OPENING[coin] + byActivity(wallet, coin) + misreported(world, wallet, coin)
    expectSame(`the ${coin} balance shown`, unitsOf(shown, coin), real)
    expectSame(`${coin} by the wallet’s payments`, listed, real)
    expectSame(`${coin} by the wallet’s history`, byTimeline(timeline, coin), real)
  }
  for (const provider of providers) {
    const holdings = wallet.connections.find(({ url }) => url === provider.url)?.holdings ?? []
    for (const [symbol, real] of Object.entries(provider.balances())) {
      const shown = holdings.filter((holding) => holding.symbol === symbol).map(({ amount }) => exact(amount))
      expectSame(`${symbol} shown at ${provider.name}`, sum(shown), exact(real))
    }
    for (const { kind, coin, units, hash, isReturned } of provider.debits()) {
      if (kind === 'purchase' || isReturned || provider.liedAbout(coin, units)) continue
      const mined = chain.find(hash)
      const credited = mined?.from === HOT_WALLET && mined.payment.to === OWN ? mined.payment.units : 0n
      expectSame(`the credit for a debit at ${provider.name}`, credited, units)
    }
  }
  return breaches
}
