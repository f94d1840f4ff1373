import { english, generateMnemonic } from 'viem/accounts'
import type { Method, Params, Result } from '../src/api/messages.ts'
import type { Snapshot } from '../src/api/views.ts'
import type { Profile } from './browser/browser.ts'
import { copy } from './browser/database.ts'
import { type Breach, doublePayments, falseArrivals, forgottenPayments } from './invariants.ts'
import { ledgerDifferences } from './ledgers.ts'
import { drawPlans, type Journey, type Plan } from './plans.ts'
import type { Product } from './product/load.ts'
import { type Fault, Schedule } from './schedule.ts'
import { signInForm, statusesOf, User } from './user.ts'
import { ADDRESS, PASSWORD, PRIVATE_KEY, SANDBOX_URL, World } from './world.ts'

export interface Outcome {
  readonly breaches: readonly Breach[]
  readonly fired: ReadonlyMap<Fault, number>
  /** The journey and the final state of each payment. */
  readonly endings: readonly string[]
}

interface Staging {
  readonly print?: (line: string) => void
  /** These two narrow what the seed may choose. */
  readonly journey?: Journey
  readonly faults?: readonly Fault[]
}

/** Between two alarms once the faults have stopped. They outlast each wait of the wallet's. */
const PAUSES_SECONDS = [20, 45, 330, 660, 30, 3700]
const MAX_VISITS = 15

async function must<M extends Method>({ browser }: World, method: M, params: Params<M>): Promise<Result<M>> {
  const response = await browser.ask(method, params)
  if (response?.ok) return response.result
  throw new Error(`${method} failed with no fault: ${response?.problem.message ?? 'it was never answered'}`)
}

/** An unlocked wallet. Its account is a key, which spares each signature a derivation. */
export async function prepareProfile(product: Product): Promise<Profile> {
  const profile = { database: new Map(), local: new Map(), session: new Map() }
  const world = new World(product, new Schedule(0), profile)
  const phrase = generateMnemonic(english)
  await must(world, 'setUp', { phrase, password: PASSWORD, sandboxUrl: SANDBOX_URL })
  await must(world, 'importKey', { key: PRIVATE_KEY })
  await must(world, 'selectAccount', { id: ADDRESS })
  await must(world, 'setAutoLock', { minutes: 600 })
  // The history that was read is that of this chain, and each run has another.
  for (const store of ['books', 'rows']) profile.database.get(store).records.clear()
  return profile
}

async function storm(world: World, user: User): Promise<void> {
  const { schedule, browser } = world
  schedule.isCalm = false
  for (let steps = schedule.random.between(2, 7); steps > 0; steps -= 1) {
    await (schedule.random.chance(0.85) ? user.visit() : browser.ringAlarm())
    await world.pass(schedule.random.pick([500, 2000, 2000, 8000, 15_000, 40_000]))
  }
  schedule.isCalm = true
  schedule.trace(() => 'the faults stop')
}

/** The user comes back when there is something to do, or the wallet has news. Alarms must do the rest. */
async function settle(world: World, user: User, shown: () => string): Promise<void> {
  async function waitForNews(): Promise<boolean> {
    const before = shown()
    for (const seconds of PAUSES_SECONDS) {
      await world.pass(seconds * 1000)
      await world.browser.ringAlarm()
      if (shown() !== before) return true
    }
    return false
  }
  // Long enough for the wallet's next look for a reorganisation to be due.
  await world.pass(16_000)
  for (let visits = 0; visits < MAX_VISITS; visits += 1) {
    const left = await user.visit()
    if (left === 'more to do') await world.pass(2000)
    else if (left === 'nothing' || !((await waitForNews()) || shown().includes('finding'))) break
  }
  // Long enough for any request that is still on its way to land, and be paid.
  await world.pass(240_000)
}

async function play(world: World, plans: readonly Plan[], breaches: Breach[]): Promise<string[]> {
  const { browser, schedule } = world
  const user = new User(world, plans)
  let shown = ''
  browser.onSnapshot = (snapshot: Snapshot) => {
    if (snapshot.phase === 'unavailable') browser.errors.push(new Error(snapshot.problem.message))
    if (snapshot.phase !== 'unlocked') return
    const { activity } = snapshot.wallet
    const now = statusesOf(activity)
    if (now !== shown) schedule.trace(() => `SHOWN ${now}`)
    shown = now
    for (const attempt of plans.flatMap(({ attempts }) => attempts))
      attempt.isApproved ||= activity.some(({ id }) => id === attempt.id)
    if (breaches.length === 0) breaches.push(...falseArrivals(world, snapshot.wallet, plans, 'meanwhile'))
  }
  for (const provider of world.providers) await must(world, 'signIn', signInForm(provider, provider.name))
  await storm(world, user)
  await settle(world, user, () => shown)
  const wallet = await user.look()
  if (!wallet) throw new Error('The wallet does not open.')
  breaches.push(
    ...doublePayments(world, plans),
    ...falseArrivals(world, wallet, plans, 'at the end'),
    ...forgottenPayments(world, wallet, plans),
    ...ledgerDifferences(world, wallet, await must(world, 'readTimeline', {})),
  )
  return plans.flatMap(({ provider, attempts }) =>
    attempts.map(({ id }) => {
      const status = wallet.activity.find((item) => item.id === id)?.status ?? 'never confirmed'
      return `${provider?.name ?? 'send'}: ${status}`
    }),
  )
}

export async function runOnce(
  product: Product,
  profile: Profile,
  seed: number,
  { print, journey, faults }: Staging = {},
): Promise<Outcome> {
  const schedule = new Schedule(seed, print, faults)
  const world = new World(product, schedule, copy(profile))
  const breaches: Breach[] = []
  const { errors } = world.browser
  const endings = await play(world, drawPlans(world, journey), breaches).catch((error: unknown) => {
    errors.push(error)
    return []
  })
  for (const error of [...world.network.errors, ...errors].slice(0, 1)) {
    schedule.trace(() => `${error instanceof Error ? error.stack : error}`)
    breaches.push({ invariant: 'unexpected error', detail: `${error}` })
  }
  return { breaches, endings, fired: schedule.fired }
}
