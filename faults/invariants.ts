// What the wallet shows, against the books of the chain and the providers.
import type { ActivityView, SendView, TransferView } from '../src/api/activity.ts'
import type { WalletView } from '../src/api/views.ts'
import { unitsOf } from './chain/assets.ts'
import type { Mined } from './chain/chain.ts'
import { type Attempt, isAbout, type Plan } from './plans.ts'
import { RETENTION_HOURS } from './providers/full.ts'
import type { Debit } from './providers/provider.ts'
import { ADDRESS, type World } from './world.ts'

export interface Breach {
  readonly invariant: 'paid twice' | 'forgotten' | 'false arrival' | 'ledgers differ' | 'unexpected error'
  readonly detail: string
}

const OWN = ADDRESS.toLowerCase()

const debitsOf = ({ provider, coin }: Plan, attempt: Attempt, kind: Debit['kind']): Debit[] =>
  (provider?.debits() ?? []).filter(
    (debit) =>
      debit.kind === kind && debit.coin === coin && !debit.isReturned && isAbout(debit.units, attempt),
  )

const pays = (mined: Mined | undefined, { coin, recipient }: Plan, units?: bigint): boolean =>
  mined?.succeeded === true &&
  mined.payment.coin === coin &&
  mined.payment.to === recipient.toLowerCase() &&
  mined.payment.units === (units ?? mined.payment.units)

/** While blocks can still be replaced, it is enough that the payment was once in one. */
export function falseArrivals(
  { chain }: World,
  { activity }: WalletView,
  plans: readonly Plan[],
  when: 'meanwhile' | 'at the end',
): Breach[] {
  return plans.flatMap((plan) =>
    plan.attempts.flatMap((attempt) => {
      const item = activity.find(({ id }) => id === attempt.id)
      if (!item || !['arrived', 'short', 'succeeded'].includes(item.status)) return []
      const hash = item.transaction?.hash ?? ''
      const units = unitsOf((item.kind === 'send' ? item.amount.amount : item.received) ?? '0', plan.coin)
      const isRight =
        item.kind === 'send'
          ? units === attempt.units
          : debitsOf(plan, attempt, 'withdrawal').some((debit) => debit.hash === chain.current(hash)) &&
            (item.status === 'short') === units < unitsOf(item.estimate ?? '0', plan.coin)
      const mined = when === 'meanwhile' ? chain.everMined.get(hash) : chain.find(hash)
      if (isRight && pays(mined, plan, units)) return []
      return { invariant: 'false arrival', detail: `${item.id} is shown as ${item.status}, by ${hash}` }
    }),
  )
}

export function doublePayments({ chain }: World, plans: readonly Plan[]): Breach[] {
  return plans.flatMap((plan) => {
    const count = (kind: Debit['kind']): number =>
      plan.attempts.flatMap((attempt) => debitsOf(plan, attempt, kind)).length
    const times = plan.provider
      ? Math.max(count('withdrawal'), count('purchase'))
      : chain.mined().filter((mined) => pays(mined, plan)).length
    const detail = `${plan.attempts.map(({ id }) => id).join(' and ')}: one payment was made ${times} times`
    return times > 1 ? { invariant: 'paid twice', detail } : []
  })
}

/** Once all has settled, each approved payment is shown, has ended if it can, and is shown as what it is. */
export function forgottenPayments(world: World, wallet: WalletView, plans: readonly Plan[]): Breach[] {
  return plans.flatMap((plan) =>
    plan.attempts.flatMap((attempt) => {
      const item: ActivityView | undefined = wallet.activity.find(({ id }) => id === attempt.id)
      const moves = plan.provider
        ? debitsOf(plan, attempt, 'withdrawal').length + debitsOf(plan, attempt, 'purchase').length
        : world.chain.mined().filter((mined) => pays(mined, plan, attempt.units)).length
      const isTrue = !item
        ? !attempt.isApproved && moves === 0
        : item.kind === 'send'
          ? isSendTrue(world, item, attempt, moves)
          : isTransferTrue(world, item, plan, attempt, moves)
      const shown = item ? `shown as ${item.status} (${item.detail ?? 'no detail'})` : 'not shown'
      const detail = `${attempt.id} (${plan.provider?.name ?? 'send'}) is ${shown}, and moved money ${moves} times`
      return isTrue ? [] : { invariant: 'forgotten', detail }
    }),
  )
}

function isSendTrue({ chain }: World, item: SendView, attempt: Attempt, moves: number): boolean {
  const mined = chain.find(item.transaction.hash)
  const isFeeRight = unitsOf(item.feePaid?.amount ?? '0', 'ETH') === (mined?.fee ?? 0n)
  switch (item.status) {
    case 'succeeded':
      return moves > 0 && isFeeRight
    case 'cancelled':
      return moves === 0 && attempt.askedToCancel && mined?.payment.to === OWN && isFeeRight
    case 'replaced':
    case 'rejected':
      return moves === 0 && !mined
    default:
      return false
  }
}

function isTransferTrue(
  { chain, schedule }: World,
  item: TransferView,
  plan: Plan,
  attempt: Attempt,
  moves: number,
) {
  const withdrawals = debitsOf(plan, attempt, 'withdrawal')
  const wasLiedTo = plan.provider?.liedAbout(plan.coin, attempt.units) === true
  const hasArrived = withdrawals.some(({ hash }) => pays(chain.find(hash), plan))
  switch (item.status) {
    case 'arrived':
    case 'short':
      return hasArrived
    case 'refused':
    case 'refunded':
      return moves === 0
    case 'cancelled':
      return moves === 0 && attempt.askedToCancel
    case 'kept':
      return moves === 1 && withdrawals.length === 0 && attempt.askedToCancel
    case 'misdirected': {
      const named = chain.everMined.get(item.transaction?.hash ?? '')
      return wasLiedTo && named !== undefined && !pays(named, plan)
    }
    case 'unknown': {
      // By the wallet's clock the provider has forgotten the key, so its "no such transfer" proves nothing.
      const isKeyOver =
        moves === 0 &&
        plan.provider?.name === 'full' &&
        schedule.now + schedule.skew - item.createdAt > RETENTION_HOURS * 3600_000
      // Where nobody can be asked and nothing comes, "unknown" is the whole truth.
      return !hasArrived && (isKeyOver || !plan.provider?.reportsStatus)
    }
    default:
      return false
  }
}
