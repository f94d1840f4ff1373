import type { Answer } from '../../providers/connector.ts'
import { compare, decimalText } from '../../src/core/decimal.ts'
import { GangwayError, hasCode, toProblem } from '../../src/core/errors.ts'
import type { Connection, Connections } from '../connections/connections.ts'
import type { Holdings } from '../connections/holdings.ts'
import type { Platform } from '../platform.ts'
import type { Journal } from '../storage/journal.ts'
import { hasDropped, sourceBalance } from './amounts.ts'
import { enter, type Transfer, type TransferState } from './transfer.ts'
import type { Watcher } from './watcher.ts'

interface Dependencies {
  readonly platform: Platform
  readonly connections: Connections
  readonly holdings: Holdings
  readonly transferJournal: Journal<Transfer>
}

/** After this, the price that the user saw is too old to act on without them. */
const APPROVAL_LASTS_MS = 10 * 60_000

/**
 * The provider's half of a transfer. A request goes out only from `approved` or with the user's answer, and
 * only after `sending` is on disk. Each method stores the next state and returns it; the caller holds the lock.
 */
export class Requester {
  constructor(
    private readonly deps: Dependencies,
    private readonly watcher: Watcher,
  ) {}

  /** From `approved`. */
  async start(transfer: Transfer): Promise<Transfer> {
    let ready: Transfer
    let connection: Connection
    try {
      ;[ready, connection] = await this.prepare(transfer)
    } catch (error) {
      if (hasCode(error, 'locked')) return transfer
      if (hasCode(error, 'signed_out')) return this.move(transfer, { name: 'sign_in' })
      return this.move(transfer, this.ended(transfer, toProblem(error).message))
    }
    return ready.state.name === 'approved'
      ? this.send(ready, connection)
      : this.deps.transferJournal.save(ready)
  }

  /** From `challenge`. */
  async answer(transfer: Transfer, answer: Answer): Promise<Transfer> {
    const connection = await this.connectionOf(transfer)
    return connection.signIn ? this.send(transfer, connection, answer) : this.resume(transfer)
  }

  /**
   * From `checking`. The browser may repeat a POST by itself and show only the second reply, so "not enough
   * money" can be the echo of a transfer that went through. The balance tells the two apart.
   */
  async check(
    transfer: Transfer,
    { challenge, reason = '' }: TransferState & { name: 'checking' },
  ): Promise<Transfer> {
    let isDebited: boolean
    try {
      const holdings = await this.deps.holdings.readNow(await this.connectionOf(transfer))
      isDebited = hasDropped(transfer.balanceBefore, holdings, transfer.request) === true
    } catch (error) {
      if (hasCode(error, 'locked')) return transfer
      if (hasCode(error, 'signed_out')) return this.expire(transfer)
      if (!challenge) {
        const doubt = `${reason} Gangway could not confirm that: ${toProblem(error).message}`
        return this.move(transfer, { name: 'unknown', reason: doubt })
      }
      isDebited = false
    }
    if (challenge) return this.move(transfer, { name: 'challenge', challenge, isDebited })
    if (!isDebited) return this.move(transfer, { name: 'refused', reason })
    return this.move(transfer, { name: 'unknown', reason: `${reason} Yet your balance there has gone down.` })
  }

  /** From `challenge` or `sign_in`: carries on after a sign-in, and ends when the provider is gone. */
  async resume(transfer: Transfer): Promise<Transfer> {
    try {
      const { signIn } = await this.connectionOf(transfer)
      const { state } = transfer
      if (state.name !== 'challenge') return signIn ? this.move(transfer, { name: 'approved' }) : transfer
      // The challenge went with the sign-in, so its code is not worth fetching.
      return signIn ? transfer : this.move({ ...transfer, isUnchecked: state.isDebited }, { name: 'sign_in' })
    } catch (error) {
      if (!hasCode(error, 'refused')) throw error
      return this.move(transfer, this.ended(transfer, error.message))
    }
  }

  /** From `challenge` or `sign_in`. A basic provider has no call for this: the request is left unanswered. */
  cancel(transfer: Transfer): Promise<Transfer> {
    const state = this.ended(transfer, 'You cancelled.')
    return this.move(transfer, state.name === 'refused' ? { name: 'cancelled' } : state)
  }

  /** Ending a transfer promises that nothing moved, so one that is still in doubt becomes unknown instead. */
  private ended(transfer: Transfer, reason: string): TransferState {
    const { state, isUnchecked } = transfer
    if (state.name === 'challenge' && state.isDebited) {
      return { name: 'unknown', reason: `${reason} But your balance at the provider had already gone down.` }
    }
    if (isUnchecked)
      return { name: 'unknown', reason: `${reason} Gangway could not check your balance there afterwards.` }
    return { name: 'refused', reason }
  }

  private async prepare(transfer: Transfer): Promise<[Transfer, Connection]> {
    const { request, providerName, balanceBefore, isUnchecked } = transfer
    const now = this.deps.platform.now()
    const [holdings, watches] = await Promise.all([
      this.connectionOf(transfer).then((connection) => this.deps.holdings.readNow(connection)),
      this.watcher.begin(transfer),
    ])
    if (isUnchecked && hasDropped(balanceBefore, holdings, request)) {
      const reason = `${providerName} asked you to sign in again, but your balance there has gone down since.`
      return [enter(transfer, { name: 'unknown', reason }, now), await this.connectionOf(transfer)]
    }
    const balance = sourceBalance(holdings, request)
    let ready: Transfer = { ...transfer, watches, balanceBefore: balance, isUnchecked: false }
    if (Math.abs(now - transfer.createdAt) > APPROVAL_LASTS_MS) {
      const reason = 'It waited more than ten minutes, and the price may have changed.'
      ready = enter(ready, { name: 'refused', reason }, now)
    } else if (balance && compare(balance, request.sourceAmount) < 0) {
      const reason = `You have only ${decimalText(balance)} ${request.sourceSymbol} at ${providerName}.`
      ready = enter(ready, { name: 'refused', reason }, now)
    }
    // Read again: reading the holdings may have changed the credentials.
    return [ready, await this.connectionOf(transfer)]
  }

  private async send(transfer: Transfer, connection: Connection, answer?: Answer): Promise<Transfer> {
    const { connections, platform } = this.deps
    const sending = await this.move({ ...transfer, requestedAt: platform.now() }, { name: 'sending' })
    const outcome = await connections
      .call(connection, (connector, session) =>
        connector.transfer(session, transfer.request, transfer.id, answer),
      )
      .catch((error: unknown) => toProblem(error))
    if ('code' in outcome) {
      if (outcome.code === 'signed_out') return this.expire(sending)
      const saidNo = outcome.code === 'refused' || outcome.code === 'rate_limited'
      return this.move(sending, { name: saidNo ? 'checking' : 'unknown', reason: outcome.message })
    }
    if (outcome.done) {
      return this.move({ ...sending, receipt: outcome.value, acceptedAt: platform.now() }, { name: 'sent' })
    }
    const { challenge } = outcome
    const next: TransferState = answer
      ? { name: 'checking', challenge }
      : { name: 'challenge', challenge, isDebited: false }
    return this.move({ ...sending, wasChallenged: true }, next)
  }

  /** The sign-in ran out during a request. The balance is checked after the next one, before anything is sent. */
  private expire(transfer: Transfer): Promise<Transfer> {
    return this.move({ ...transfer, isUnchecked: true }, { name: 'sign_in' })
  }

  private async connectionOf({ connectionId, userId, providerName }: Transfer): Promise<Connection> {
    const connection = await this.deps.connections.get(connectionId)
    if (connection.userId === userId) return connection
    throw new GangwayError('refused', `Someone else is now signed in at ${providerName}.`)
  }

  private move(transfer: Transfer, state: TransferState): Promise<Transfer> {
    return this.deps.transferJournal.save(enter(transfer, state, this.deps.platform.now()))
  }
}
