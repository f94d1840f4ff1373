import type { Answer, Connector, Receipt, Session, Step, TransferHandle } from '../../providers/connector.ts'
import { GangwayError, hasCode, type Problem, toProblem } from '../../src/core/errors.ts'
import { POLL } from '../../src/core/prompt.ts'
import { isPaused } from '../pauses.ts'
import { LOST_REPLY, Requester, requestTransfer, tooLateToCancel } from './requester.ts'
import { isPolled, type Transfer, type TransferState } from './transfer.ts'

const FIRST_RETRY_MS = 2000
const LONGEST_RETRY_MS = 5 * 60_000
/** For a transfer that is not expected to change soon. */
const SLOW_POLL_MS = 15_000
/** Longer than any request stays on its way. */
const STRAGGLER_MS = 2 * 60_000

/**
 * For a provider that deduplicates. The transfer's id is its key, so a request may be repeated, and any doubt
 * is settled by asking the provider what it has under that key.
 */
export class KeyedRequester extends Requester {
  async proceed(transfer: Transfer): Promise<Transfer> {
    const { state } = transfer
    if (state.name === 'sending') return this.move(transfer, { name: 'unknown', reason: LOST_REPLY })
    try {
      const { signIn } = await this.connectionOf(transfer)
      const isOnHold = state.name === 'approved' || state.name === 'challenge'
      if (!signIn) return isOnHold ? await this.move(transfer, { name: 'sign_in' }) : transfer
    } catch (error) {
      if (!hasCode(error, 'refused')) throw error
      return this.outOfTouch(transfer, error.message)
    }
    // The same request again gives the challenge that was waiting, so its code still works.
    if (state.name === 'sign_in') return this.move(transfer, { name: 'approved' })
    if (state.name === 'approved') return this.start(transfer)
    return isPaused(transfer, this.deps.platform.now()) ? transfer : this.follow(transfer)
  }

  async answer(transfer: Transfer, answer: Answer): Promise<Transfer> {
    if (this.isKeyKept(transfer)) return this.send(transfer, answer)
    // A provider that still shows the question has not forgotten the key, whatever our clock says.
    const step = await this.call(transfer, async (connector, session) =>
      connector.status?.(session, handleOf(transfer)),
    )
    return step?.done ? this.apply(transfer, step) : this.send(transfer, answer, step !== undefined)
  }

  async cancel(transfer: Transfer): Promise<Transfer> {
    const { doubt, state } = transfer
    // A request that waits for an answer only this wallet can give goes nowhere, whatever the provider says.
    const isOursToEnd = !doubt && (state.name === 'challenge' || state.name === 'sign_in')
    const cancelling = this.call(transfer, async (connector, session) =>
      connector.cancel?.(session, handleOf(transfer)),
    )
    const step = await (isOursToEnd ? cancelling.catch(() => undefined) : cancelling)
    if (isOursToEnd && !step?.done) return this.move(transfer, { name: 'cancelled' })
    const next = step && (await this.apply(transfer, step))
    if (next?.state.name === 'cancelled' || next?.state.name === 'refused' || next?.state.name === 'refunded')
      return next
    throw tooLateToCancel()
  }

  private async start(transfer: Transfer): Promise<Transfer> {
    if (Object.keys(transfer.watches).length > 0) return this.send(transfer)
    const watches = await this.deps.watcher.begin(transfer).catch(toProblem)
    if ('code' in watches) return this.move(transfer, ended(transfer, watches.message))
    return this.send({ ...transfer, watches })
  }

  private async send(
    transfer: Transfer,
    answer?: Answer,
    isKeyKept = this.isKeyKept(transfer),
  ): Promise<Transfer> {
    const connection = await this.connectionOf(transfer)
    const { deduplicatesForMs } = (await this.deps.connections.connector(connection)).capabilities
    if (!deduplicatesForMs || !isKeyKept) {
      return this.move(
        transfer,
        ended(transfer, `${transfer.providerName} can no longer tell a repeat from a new request.`),
      )
    }
    const isAnswerOut = transfer.isAnswerOut || answer !== undefined
    const sending = await this.move(
      { ...transfer, doubt: 'unchecked', isAnswerOut, isRequestOut: true, pause: undefined },
      { name: 'sending' },
    )
    const outcome = await this.call(transfer, (connector, session) =>
      requestTransfer(transfer, connector, session, answer),
    ).catch(toProblem)
    if (!('code' in outcome)) return this.apply({ ...sending, isAnswerOut: transfer.isAnswerOut }, outcome)
    // Even a "no" may answer the browser's own repeat of a request that was taken. The look-up decides.
    const { code, message: reason } = outcome
    const wasAnswered = code === 'refused' || code === 'rate_limited' || code === 'signed_out'
    const failed = { ...sending, isRequestOut: transfer.isRequestOut || !wasAnswered }
    if (code === 'signed_out') return this.move(failed, { name: 'sign_in' })
    return this.move(this.afterFailure(failed, outcome), {
      name: 'unknown',
      reason,
      wasRefused: code === 'refused',
    })
  }

  /** Asks how the transfer stands. For a polled challenge, the asking is what moves it on. */
  private async follow(transfer: Transfer): Promise<Transfer> {
    const { state } = transfer
    const poll =
      state.name === 'challenge' && isPolled(transfer)
        ? { resume: state.challenge.resume, response: POLL }
        : undefined
    const outcome = await this.call(transfer, async (connector, session) => {
      if (!connector.status)
        throw new GangwayError('bad_reply', `${transfer.providerName} no longer reports status.`)
      if (!poll || !this.isKeyKept(transfer)) return connector.status(session, handleOf(transfer))
      return requestTransfer(transfer, connector, session, poll).catch((error: unknown) => {
        if (hasCode(error, 'refused')) return connector.status?.(session, handleOf(transfer))
        throw error
      })
    }).catch(toProblem)
    if (!outcome) return this.unheardOf(transfer)
    if (!('code' in outcome)) return this.apply(transfer, outcome)
    if (outcome.code === 'locked') return transfer
    return this.deps.transferJournal.save({
      ...this.afterFailure(transfer, outcome),
      silence: outcome.message,
    })
  }

  private unheardOf(transfer: Transfer): Promise<Transfer> {
    const { state, receipt, wasChallenged, keyed, providerName } = transfer
    if (state.name !== 'unknown' || receipt || wasChallenged || !keyed || !this.isKeyKept(transfer)) {
      const silence = `${providerName} says that it has no such transfer.`
      return this.outOfTouch(this.paused(transfer, LONGEST_RETRY_MS), silence)
    }
    const isQuoteOver = this.deps.platform.now() > keyed.quoteEndsAt + STRAGGLER_MS
    // Our clock may have jumped, so it says nothing of a request that is still out. The provider's refusal of a
    // repeat does: it is stored under the key.
    if (isQuoteOver && !transfer.isRequestOut)
      return this.move({ ...transfer, doubt: undefined }, { name: 'refused', reason: state.reason })
    // A refusal that left no record left the key free, so an earlier request could still take it.
    if (state.wasRefused && !isQuoteOver)
      return this.deps.transferJournal.save(this.paused(transfer, SLOW_POLL_MS))
    return this.move(transfer, { name: 'approved' })
  }

  /** The provider cannot say more. A transfer that it has sent is still found on the chain. */
  private outOfTouch(transfer: Transfer, silence: string): Promise<Transfer> {
    if (
      transfer.state.name === 'unknown' ||
      (transfer.state.name === 'sent' && transfer.receipt?.progress === 'sent')
    ) {
      return this.deps.transferJournal.save({ ...transfer, silence })
    }
    return this.move(transfer, ended(transfer, silence))
  }

  /** Takes the provider's word on how the transfer stands. Only the chain can say that it has arrived. */
  private apply(old: Transfer, step: Step<Receipt>): Promise<Transfer> {
    const transfer = { ...old, failures: 0, silence: undefined }
    const { transferJournal, platform } = this.deps
    if (!step.done) {
      const { challenge } = step
      const { prompt } = challenge
      const isApproval = prompt.type === 'approval'
      // An approval given elsewhere, or an answer that is still on its way, may take effect without us.
      const doubt = isApproval || transfer.isAnswerOut ? ('unchecked' as const) : undefined
      const next = {
        ...this.paused(transfer, isApproval ? prompt.pollSeconds * 1000 : SLOW_POLL_MS),
        wasChallenged: true,
        doubt,
      }
      const isSame =
        old.state.name === 'challenge' && old.state.challenge.resume.requestId === challenge.resume.requestId
      return isSame ? transferJournal.save(next) : this.move(next, { name: 'challenge', challenge })
    }
    const receipt = step.value
    const { progress, hash, reason = `${old.providerName} gave no reason.` } = receipt
    const settled = { ...transfer, receipt, doubt: undefined, candidates: [], obstacle: undefined }
    if (progress === 'failed') return this.move(settled, { name: 'refused', reason })
    if (progress === 'refunded') return this.move(settled, { name: 'refunded', reason })
    if (progress === 'cancelled') return this.move(settled, { name: 'cancelled' })
    const taken = {
      ...this.paused(transfer, hash || progress === 'held' ? SLOW_POLL_MS : 0),
      receipt,
      doubt: 'unchecked' as const,
      acceptedAt: progress === 'sent' ? (old.acceptedAt ?? platform.now()) : undefined,
    }
    const isSame =
      old.state.name === 'sent' && old.receipt?.progress === progress && old.receipt?.hash === hash
    return isSame ? transferJournal.save(taken) : this.move(taken, { name: 'sent' })
  }

  /** The first failure is followed up at once. After that the pauses grow, or are what the provider asked for. */
  private afterFailure(transfer: Transfer, { retryAfterMs }: Problem): Transfer {
    const { failures = 0 } = transfer
    const backOff = failures === 0 ? 0 : Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LONGEST_RETRY_MS)
    return { ...this.paused(transfer, Math.max(backOff, retryAfterMs ?? 0)), failures: failures + 1 }
  }

  private paused(transfer: Transfer, ms: number): Transfer {
    return { ...transfer, pause: { ms, until: this.deps.platform.now() + ms } }
  }

  private isKeyKept({ keyed }: Transfer): boolean {
    return keyed !== undefined && this.deps.platform.now() < keyed.keyEndsAt
  }

  private async call<Value>(
    transfer: Transfer,
    call: (connector: Connector, session: Session) => Promise<Value>,
  ): Promise<Value> {
    return this.deps.connections.call(await this.connectionOf(transfer), call)
  }
}

const handleOf = ({ id, receipt }: Transfer): TransferHandle => ({ key: id, providerId: receipt?.providerId })

/** For when the provider can no longer be asked. */
const ended = ({ doubt }: Transfer, reason: string): TransferState => ({
  name: doubt ? 'unknown' : 'refused',
  reason,
})
