import { readNetworkId, splitAssetId } from '../../../src/core/caip.ts'
import { compare, type Decimal, decimal, decimalText, multiply } from '../../../src/core/decimal.ts'
import type { TransferStatus } from '../../protocol/full.ts'
import type { Chain, Receipt } from '../chain.ts'
import { poll } from '../context.ts'
import { money, type Order } from '../order.ts'
import { Blocked, fail, skip } from '../report.ts'
import type { Session } from '../session.ts'
import { skipIfRaced } from './debit.ts'
import type { Plan } from './transfer.ts'

/** The chain before the transfer. */
export interface Watch {
  readonly chain: Chain
  readonly network: string
  readonly height: bigint
  readonly balance: bigint
}

/** What the provider said of its payment. */
interface Claim {
  readonly transactionHash?: string
  readonly chainId?: string
  readonly amount?: Decimal
  readonly status?: TransferStatus
}

/** A basic transfer names only a symbol. These may mean a network's own coin; any other must be a token. */
const COIN_SYMBOLS = ['ETH', 'POL', 'MATIC', 'BNB', 'AVAX', 'XDAI', 'CELO', 'ETC', 'MNT', 'RBTC']
/** An estimate is not a promise. */
const ESTIMATE_RANGE = [decimal('0.95'), decimal('1.05')] as const

export async function startWatch(chain: Chain, { address, route }: Order): Promise<Watch> {
  const network = await chain.network()
  if (route && splitAssetId(route.asset).network !== network) {
    throw new Blocked(
      `--rpc is on ${network}, and the route pays ${route.asset}.`,
      'Give a node of that network.',
    )
  }
  if (!/^0x[0-9a-f]{40}$/i.test(address)) {
    throw new Blocked('--rpc can only watch an EVM address.', 'Give such an --address, or leave out --rpc.')
  }
  return { chain, network, height: await chain.height(), balance: await chain.balance(address) }
}

function isOrderedAsset({ token, symbol }: Receipt, { route, to }: Order): boolean {
  if (!route)
    return token ? symbol?.toUpperCase() === to.toUpperCase() : COIN_SYMBOLS.includes(to.toUpperCase())
  const { namespace, reference } = splitAssetId(route.asset)
  return namespace === 'erc20' ? token === reference.toLowerCase() : token === undefined
}

function isRightAmount(arrived: Decimal, promised: Decimal, isFirm: boolean): boolean {
  if (isFirm) return compare(arrived, promised) === 0
  const [low, high] = ESTIMATE_RANGE
  return compare(arrived, multiply(promised, low)) >= 0 && compare(arrived, multiply(promised, high)) <= 0
}

export async function checkArrival(session: Session, { order, watch }: Plan, claim: Claim): Promise<void> {
  const { options, report, wait } = session.context
  await report.check('arrival', async () => {
    if (!watch) skip('It needs --rpc.')
    skipIfRaced(session)
    if (claim.chainId && readNetworkId(claim.chainId) !== watch.network) {
      fail(
        `The provider names the chain ${readNetworkId(claim.chainId)}, and --rpc is on ${watch.network}.`,
        'Report the chain that was paid on, and give a node of it.',
      )
    }
    const receipts = await poll(
      wait,
      options.waitSeconds,
      () => watch.chain.received(order.address, watch.height, watch.balance),
      (found) => found.some((receipt) => isOrderedAsset(receipt, order)),
    )
    const receipt = receipts.find((found) => isOrderedAsset(found, order))
    if (!receipt && claim.status === 'held')
      skip(`The provider holds the transfer, and has not paid in ${options.waitSeconds} s.`)
    if (!receipt) {
      fail(
        `No ${order.to} reached the address in ${options.waitSeconds} s${receipts[0] ? ', but another asset did' : ''}.`,
        'Pay the ordered asset to destinationAddress. If payouts are slow, raise --wait.',
      )
    }
    const arrived = `${money(receipt.amount, order.to)} arrived`
    if (claim.amount && !isRightAmount(receipt.amount, claim.amount, session.isFull)) {
      fail(
        `${arrived}, not ${decimalText(claim.amount)}.`,
        'Pay what was quoted, with every fee counted in it.',
      )
    }
    if (claim.transactionHash && !(await didPay(watch, order, receipt, claim.transactionHash))) {
      fail(
        `${arrived}, but not by the transaction that was named.`,
        'Report the hash of the payout, or none.',
      )
    }
    return claim.amount ? `${arrived}.` : `${arrived}; there was no estimate to compare it with.`
  })
}

async function didPay(
  { chain, height }: Watch,
  order: Order,
  receipt: Receipt,
  hash: string,
): Promise<boolean> {
  if (receipt.token) return receipt.hashes.includes(hash.toLowerCase())
  const mined = /^0x[0-9a-f]{64}$/i.test(hash) ? await chain.transaction(hash) : null
  if (!mined?.to || mined.status !== 1n || mined.blockNumber <= height) return false
  // A contract's payment of the coin leaves no log, so any call of one may be it.
  return mined.to === order.address.toLowerCase() || chain.isContract(mined.to)
}
