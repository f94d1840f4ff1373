import { CHALLENGE_CHECKS, checkChallenges } from './checks/challenges.ts'
import { discover } from './checks/discovery.ts'
import { checkEveryReply } from './checks/every-reply.ts'
import { checkEstimate, checkQuotes, checkRoutes, QUOTE_CHECKS } from './checks/prices.ts'
import { checkRecords, RECORD_CHECKS } from './checks/records.ts'
import { checkAssets, checkLogout, checkSignIn, SIGN_IN_CHECKS } from './checks/sign-in.ts'
import { checkTransfer, transferChecks } from './checks/transfer.ts'
import type { Context, Level, Surroundings } from './context.ts'
import type { Options } from './options.ts'
import { chooseOrder, type Order } from './order.ts'
import { type CheckResult, Report } from './report.ts'
import { Secrets } from './secrets.ts'
import { Session } from './session.ts'
import { Wire } from './wire.ts'

export interface Outcome {
  readonly ok: boolean
  readonly url: string
  /** Null when it could not be found. */
  readonly level: Level | null
  readonly passed: number
  readonly failed: number
  readonly skipped: number
  readonly checks: readonly CheckResult[]
}

export async function checkProvider(options: Options, surroundings: Surroundings): Promise<Outcome> {
  const secrets = new Secrets()
  secrets.add(options.password)
  secrets.add(options.token)
  const report = new Report(secrets, surroundings.onResult)
  const context: Context = {
    ...surroundings,
    tell: (notice) => surroundings.tell(secrets.line(notice)),
    options,
    report,
    secrets,
    wire: new Wire(secrets, surroundings.wait),
  }
  const provider = await discover(context)
  if (provider) {
    const session = new Session(context, provider)
    await checkAsUser(session)
    report.skipRest(userChecks(session), 'It needs a sign-in and a readable list of assets.')
    await checkEveryReply(session)
  }
  const count = (status: CheckResult['status']): number =>
    report.results.filter((result) => result.status === status).length
  return {
    ok: count('failed') === 0,
    url: options.url,
    level: provider?.level ?? null,
    passed: count('passed'),
    failed: count('failed'),
    skipped: count('skipped'),
    checks: report.results,
  }
}

function userChecks(session: Session): string[] {
  const fullOnly = session.isFull ? [...QUOTE_CHECKS, ...RECORD_CHECKS, 'logout'] : []
  return [...SIGN_IN_CHECKS, ...CHALLENGE_CHECKS, 'estimate', ...transferChecks(session), ...fullOnly]
}

async function checkAsUser(session: Session): Promise<void> {
  const signIn = await checkSignIn(session)
  if (!signIn) return
  const assets = await checkAssets(session)
  if (!assets) return
  await checkChallenges(
    session,
    [signIn, assets].find(({ answers }) => answers.length > 0),
  )
  const routes = session.isFull ? await checkRoutes(session) : []
  const pickOrder = (network?: string): Order => chooseOrder(session, assets.holdings, routes, network)
  await checkEstimate(session, pickOrder)
  if (session.isFull) await checkQuotes(session, pickOrder)
  const transferId = await checkTransfer(session, pickOrder)
  if (!session.isFull) return
  await checkRecords(session, transferId)
  await checkLogout(session)
}
