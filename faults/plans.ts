import { getAddress } from 'viem'
import { boughtFor, type Coin, SYMBOLS } from './chain/assets.ts'
import { BasicProvider } from './providers/basic.ts'
import { Exchange, type ExchangeName } from './providers/exchange.ts'
import { FullProvider } from './providers/full.ts'
import type { Provider } from './providers/provider.ts'
import { ADDRESS, type World } from './world.ts'

/** One filled-in form. Its size is that of no other in the run, which ties the world's books to it. */
export interface Attempt {
  readonly id: string
  readonly cad: number
  readonly units: bigint
  /** The browser's restarts before it was filled in. */
  readonly restarts: number
  /** The wallet said yes to its confirmation, or showed it. */
  isApproved: boolean
  askedToCancel: boolean
}

/** One payment that the user wants made, once. They try again only when the wallet says that nothing moved. */
export interface Plan {
  readonly coin: Coin
  /** Missing for a send. */
  readonly provider?: Provider
  readonly recipient: string
  /** At an exchange: the coin is bought first. */
  readonly buys: boolean
  readonly attempts: Attempt[]
}

/** In dollars. Each is more than a third above the last, so that no fee or tolerance makes one look like another. */
const SIZES = [200, 280, 400, 560, 800, 1120, 1600, 2240, 3200]

export const MAX_ATTEMPTS = 3

const EXCHANGES = ['coinbase', 'kraken', 'binance'] as const
const JOURNEYS = [...EXCHANGES, ...Array.from({ length: 5 }, () => ['full', 'basic', 'send'] as const).flat()]

export type Journey = 'full' | 'basic' | 'send' | ExchangeName

function providerFor(name: Exclude<Journey, 'send'>, world: World): Provider {
  const { chain, schedule, providers } = world
  const known = providers.find((provider) => provider.name === name)
  if (known) return known
  if (name === 'full') return world.add(new FullProvider(chain, schedule))
  return world.add(
    name === 'basic' ? new BasicProvider(chain, schedule) : new Exchange(name, ADDRESS, chain, schedule),
  )
}

export function drawPlans(world: World, chosen?: Journey): Plan[] {
  const { random } = world.schedule
  const first = chosen ?? random.pick(JOURNEYS)
  return Array.from({ length: random.pick([1, 1, 1, 2, 2, 3]) }, (_, place) => {
    const journey = place === 0 ? first : random.pick([first, first, 'full', 'basic', 'send'] as const)
    const provider = journey === 'send' ? undefined : providerFor(journey, world)
    return {
      provider,
      coin: random.pick(SYMBOLS),
      recipient: provider ? ADDRESS : getAddress(`0x${`b${place}`.repeat(20)}`),
      buys: provider instanceof Exchange && random.chance(0.4),
      attempts: [],
    }
  })
}

export function newAttempt(plan: Plan, plans: readonly Plan[], restarts: number): Attempt {
  const place = plans.flatMap(({ attempts }) => attempts).length
  const cad = SIZES[place]
  if (!cad) throw new Error('The run has more attempts than sizes.')
  const attempt = { id: `payment-${place}`, cad, units: boughtFor(cad, plan.coin), restarts }
  plan.attempts.push({ ...attempt, isApproved: false, askedToCancel: false })
  return plan.attempts.at(-1) as Attempt
}

/** Fees may come on top of a purchase, or out of a withdrawal. */
export const isAbout = (units: bigint, { units: asked }: Attempt): boolean =>
  units * 100n > asked * 85n && units * 100n < asked * 115n
