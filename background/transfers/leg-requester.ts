import type { Answer, Receipt } from '../../providers/connector.ts'
import type { Fill } from '../../providers/legs.ts'
import { compare, type Decimal, ZERO } from '../../src/core/decimal.ts'
import { GangwayError, type Problem, toProblem } from '../../src/core/errors.ts'
import type { Holdings } from '../connections/holdings.ts'
import { Locks } from '../locks.ts'
import { isPaused, nextLook } from '../pauses.ts'
import { sourceBalance } from './amounts.ts'
import {
  afterResult,
  type BoundLeg,
  CANCELLED,
  canStillLand,
  debitOf,
  doubted,
  isBuying,
  isOld,
  isUnsettled,
  LOOK_MS,
  legOf,
  mayHaveLanded,
  sourceOf,
  stillAbsent,
  stopped,
} from './legs.ts'
import { LOST_REPLY, Requester, type RequesterDependencies, tooLateToCancel } from './requester.ts'
import { isPriceOld, type StoredAttempt, type Transfer } from './transfer.ts'

interface Dependencies extends RequesterDependencies {
  readonly holdings: Holdings
}

const MAX_SENDS = 3
const MAX_PREPARATIONS = 4
const LONGEST_WAIT_MS = 60_000

const refused = (message: string): GangwayError => new GangwayError('refused', message)

/**
 * For an exchange that is reached with the user's key: the wallet buys, if need be, and then withdraws. Each
 * attempt is on disk before its request, and any doubt about it lasts until the exchange's history settles it.
 */
export class LegRequester extends Requester<Dependencies> {
  private readonly accountLocks = new Locks()

  async proceed(transfer: Transfer): Promise<Transfer> {
    const { state, attempt } = transfer
    if (state.name === 'sending') return this.move(transfer, doubted(transfer, LOST_REPLY))
    if (state.name === 'stranded' || isPaused(transfer, this.deps.platform.now())) return transfer
    if (state.name === 'approved') return this.inTurn(transfer, () => this.start(transfer))
    if (!attempt) return transfer
    if (state.name !== 'challenge') return this.follow(transfer, attempt)
    const gone = await this.connectionOf(transfer).then(() => undefined, toProblem)
    if (gone?.code === 'refused') return this.giveUp(transfer, gone.message)
    return mayHaveLanded(transfer) ? this.follow(transfer, attempt) : transfer
  }

  answer(transfer: Transfer, answer: Answer): Promise<Transfer> {
    const { attempt, doubt } = transfer
    return this.inTurn(transfer, async () => {
      if (attempt && mayHaveLanded(transfer)) {
        const found = await this.call(transfer, (leg) => leg.find(attempt))
        if (found) return this.take(transfer, attempt, found)
      }
      if (attempt && doubt) {
        const isSafe = await this.isKeyKept(transfer, attempt)
        return isSafe
          ? this.send(transfer, attempt, answer)
          : this.giveUp(transfer, 'The question waited too long.')
      }
      // The question may have waited long, so the checks are made anew.
      const next = await this.prepare(transfer, attempt).catch(toProblem)
      if (!('code' in next)) return this.send(transfer, next, answer)
      if (next.code === 'refused') return this.move(transfer, stopped(transfer, next.message))
      throw new GangwayError(next.code, next.message)
    })
  }

  async cancel(transfer: Transfer): Promise<Transfer> {
    const { name } = transfer.state
    if (name === 'stranded') return this.move(transfer, { name: 'kept' })
    if (name !== 'challenge' && name !== 'approved') throw tooLateToCancel()
    return this.giveUp(transfer, CANCELLED)
  }

  private async start(transfer: Transfer): Promise<Transfer> {
    const { platform, watcher, transferJournal } = this.deps
    const ready = await (async () => {
      if (!transfer.fill && isPriceOld(transfer, platform.now()))
        throw refused('It waited more than ten minutes, and the price may have changed.')
      const isMarked = Object.keys(transfer.watches).length > 0
      const watches = isMarked ? transfer.watches : await watcher.begin(transfer)
      return { watches, attempt: await this.prepare(transfer) }
    })().catch(toProblem)
    if (!('code' in ready)) return this.send({ ...transfer, watches: ready.watches }, ready.attempt)
    if (ready.code === 'locked') return transfer
    // Bought coin should not be left behind for a moment's trouble, and may take seconds to become available.
    const isPassing =
      (ready.code === 'rate_limited' || transfer.fill) && (ready.retryAfterMs ?? 0) <= LONGEST_WAIT_MS
    if (!isPassing || (transfer.looks ?? 0) >= MAX_PREPARATIONS)
      return this.move(transfer, stopped(transfer, ready.message))
    return transferJournal.save(nextLook(transfer, platform.now(), ready))
  }

  /** While another attempt is in doubt, neither history nor balance could tell the two apart. */
  private async prepare(transfer: Transfer, earlier?: StoredAttempt): Promise<StoredAttempt> {
    const { id, world, providerName, fill, orders } = transfer
    const others = (await this.deps.transferJournal.open(world)).filter((other) => other.id !== id)
    if (others.some((other) => accountOf(other) === accountOf(transfer) && isUnsettled(other)))
      throw refused(
        `An earlier transfer at ${providerName} is still being checked. Settle it in Activity first.`,
      )
    const balance = await this.balance(transfer)
    if (fill && orders && compare(balance, debitOf(orders.withdrawal)) < 0)
      throw refused(`${providerName} does not show all of it as available yet.`)
    const marks = await this.call(transfer, (leg) => leg.prepare())
    const { key = crypto.randomUUID(), sends = 0 } = earlier ?? {}
    const now = this.deps.platform.now()
    return { key, marks, balance, sends, preparedAt: now, sentAt: now }
  }

  private async send(transfer: Transfer, earlier: StoredAttempt, answer?: Answer): Promise<Transfer> {
    const attempt = {
      ...earlier,
      sentAt: this.deps.platform.now(),
      sends: earlier.sends + 1,
      absence: undefined,
    }
    const fresh = { attempt, pause: undefined, looks: 0, silence: undefined }
    const sending = await this.move({ ...transfer, ...fresh, doubt: 'unchecked' }, { name: 'sending' })
    const outcome = await this.call(transfer, (leg) => leg.send(attempt, answer)).catch(toProblem)
    if ('code' in outcome) {
      // Even a "no" may answer the browser's own repeat of a request that was taken, so history is read first.
      const wasRefused = !transfer.doubt && (outcome.code === 'refused' || outcome.code === 'rate_limited')
      return this.move(sending, doubted(sending, outcome.message, wasRefused))
    }
    if (outcome.done) return this.take(sending, attempt, outcome.value)
    const asked = { ...sending, doubt: transfer.doubt, wasChallenged: true }
    return this.move(asked, { name: 'challenge', challenge: outcome.challenge })
  }

  private async follow(transfer: Transfer, attempt: StoredAttempt): Promise<Transfer> {
    const { state } = transfer
    const now = this.deps.platform.now()
    const found = await this.call(transfer, (leg) => leg.find(attempt)).catch(toProblem)
    if (found) return 'code' in found ? this.lookLater(transfer, found) : this.take(transfer, attempt, found)
    if (attempt.providerId !== undefined) return this.lookLater(transfer)
    const absent = stillAbsent(attempt, now)
    if (!('reason' in state)) return this.lookLater({ ...transfer, attempt: absent })
    const wasRefused = 'wasRefused' in state && state.wasRefused
    if (!wasRefused && canStillLand(absent, now)) {
      const canRepeat =
        !isBuying(transfer) &&
        attempt.sends < MAX_SENDS &&
        !isOld(attempt, now) &&
        (await this.isKeyKept(transfer, attempt))
      if (canRepeat) return this.send(transfer, attempt)
      const next = nextLook({ ...transfer, attempt: absent }, now)
      // However old it is: these looks are what ends the doubt.
      const ms = Math.min(next.pause?.ms ?? LOOK_MS, LOOK_MS)
      return this.deps.transferJournal.save({ ...next, pause: { ms, until: now + ms } })
    }
    const balance = await this.balance(transfer).catch(toProblem)
    if ('code' in balance) return this.lookLater(transfer, balance)
    if (compare(balance, attempt.balance) < 0) return this.lookLater({ ...transfer, doubt: 'dropped' })
    const evidence = wasRefused ? '' : ` Its history and your balance show that it was not carried out.`
    return this.move({ ...transfer, doubt: undefined }, stopped(transfer, `${state.reason}${evidence}`))
  }

  /** Whether the exchange would still tell a repeat of this attempt from a new request. */
  private async isKeyKept(transfer: Transfer, { preparedAt }: StoredAttempt): Promise<boolean> {
    const { connections, platform } = this.deps
    const { capabilities } = await connections.connector(await this.connectionOf(transfer))
    const age = platform.now() - preparedAt
    return age >= 0 && age < (capabilities.deduplicatesForMs ?? 0)
  }

  private take(old: Transfer, attempt: StoredAttempt, result: Fill | Receipt): Promise<Transfer> {
    const now = this.deps.platform.now()
    const providerId = result.providerId ?? attempt.providerId
    const { transfer, state } = afterResult({ ...old, attempt: { ...attempt, providerId } }, result, now)
    if (!state) return this.lookLater(transfer)
    // A withdrawal is never on the chain at once, so asking at once would only use up the rate limit.
    return this.move(
      state.name === 'sent' ? nextLook(transfer, now) : { ...transfer, silence: undefined },
      state,
    )
  }

  /** If a request may have landed, history has the last word, and nothing more is sent. */
  private giveUp(transfer: Transfer, reason: string): Promise<Transfer> {
    const { doubt, attempt } = transfer
    if (!attempt || !mayHaveLanded(transfer)) return this.move(transfer, stopped(transfer, reason))
    const last = {
      ...transfer,
      attempt: { ...attempt, sends: MAX_SENDS },
      doubt: 'unchecked' as const,
      pause: undefined,
    }
    return this.move(last, doubted(transfer, reason, !doubt))
  }

  private async lookLater(transfer: Transfer, problem?: Problem): Promise<Transfer> {
    if (problem?.code === 'locked') return transfer
    return this.deps.transferJournal.save(nextLook(transfer, this.deps.platform.now(), problem))
  }

  /** What is available in the account that the present leg debits. */
  private async balance(transfer: Transfer): Promise<Decimal> {
    const holdings = await this.deps.holdings.readNow(await this.connectionOf(transfer))
    if (!holdings) throw new GangwayError('bad_reply', `${transfer.providerName} did not show your balance.`)
    return sourceBalance(holdings, sourceOf(transfer)) ?? ZERO
  }

  private async call<Value>(transfer: Transfer, call: (leg: BoundLeg) => Promise<Value>): Promise<Value> {
    return this.deps.connections.call(await this.connectionOf(transfer), (connector, session) =>
      call(legOf(transfer, connector, session)),
    )
  }

  private inTurn(transfer: Transfer, work: () => Promise<Transfer>): Promise<Transfer> {
    return this.accountLocks.run(accountOf(transfer), work)
  }
}

const accountOf = ({ providerUrl, userId }: Transfer): string => `${providerUrl} ${userId}`
