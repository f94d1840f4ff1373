import type { RemedyView } from '../../src/api/activity.ts'
import { invalid, toProblem } from '../../src/core/errors.ts'
import type { Accounts } from '../accounts/accounts.ts'
import type { Chains } from '../chains/chains.ts'
import type { Bytes, ChainFamily, ChainNode } from '../chains/family.ts'
import type { Network } from '../chains/network.ts'
import { REORGANISED, unfinal, verdictOn } from '../finality.ts'
import { Locks } from '../locks.ts'
import type { Platform } from '../platform.ts'
import type { SettingsStore } from '../settings/settings.ts'
import { findNetwork } from '../settings/world.ts'
import type { Journal } from '../storage/journal.ts'
import type { Credits } from './credits.ts'
import { checkFunds, readFunds } from './funds.ts'
import type { SendReviews } from './reviews.ts'
import {
  canAbandon,
  canSpeedUp,
  isOpen,
  isUnderWay,
  latestOf,
  pendingBytes,
  type Send,
  type SendTerms,
  type Signed,
} from './send.ts'
import { type Approved, expectSigners, intentOf, signApproved } from './signer.ts'
import { broadcast, hasMoved, NOT_FASTER, observe, observeAndPlace } from './tracker.ts'

interface Dependencies {
  readonly platform: Platform
  readonly settings: SettingsStore
  readonly accounts: Accounts
  readonly chains: Chains
  readonly sendJournal: Journal<Send>
  readonly reviews: SendReviews
  readonly credits: Credits
  /** Called when a send has ended, and may have changed a balance. */
  ended(send: Send): void
}

interface Chain {
  readonly network: Network
  readonly family: ChainFamily
  readonly node: ChainNode
}

/** Runs the sends. Signed bytes are on disk before any node sees them. */
export class Sends {
  private readonly locks = new Locks()

  constructor(private readonly deps: Dependencies) {}

  /** Signs, stores and broadcasts. Confirming the same id again changes nothing. */
  confirm(id: string, reviewId: string): Promise<void> {
    const { sendJournal, settings, reviews } = this.deps
    // One at a time, so that each sees the nonce and the funds that the one before it took.
    return this.locks.run('confirm', async () => {
      if (await sendJournal.get(id)) return
      const world = (await settings.world()).id
      const review = await reviews.take(reviewId, world)
      if (!('terms' in review)) throw invalid('That review is not for a payment.')
      const { terms } = review
      const chain = await this.chainOf(terms)
      const underWay = await reviews.underWay(world, terms)
      checkFunds(await readFunds(chain.node, terms, underWay), terms, terms.amount, terms.fee.max)
      const intent = intentOf(terms)
      const plan = await chain.node.prepare(intent, terms.fee, pendingBytes(underWay))
      const payment = await this.sign(terms, { intent, fee: terms.fee, plan }, chain)
      await this.begin([{ id, terms, payment }], world, chain.node)
    })
  }

  /** For a dapp's transactions from one sender. `sign` is given what they must not collide with. */
  confirmInOrder(
    planned: readonly { id: string; terms: SendTerms }[],
    sign: (pending: readonly Bytes[]) => Promise<readonly Signed[]>,
  ): Promise<void> {
    const { sendJournal, settings, reviews } = this.deps
    return this.locks.run('confirm', async () => {
      const [first] = planned
      if (!first || (await sendJournal.get(first.id))) return
      const world = (await settings.world()).id
      const { node } = await this.chainOf(first.terms)
      const underWay = await reviews.underWay(world, first.terms)
      // A later call may spend what an earlier one brings in, so only the first one's value is certain.
      const fees = planned.reduce((sum, { terms }) => sum + terms.fee.max, 0n)
      const funds = await readFunds(node, first.terms, underWay)
      checkFunds(funds, first.terms, first.terms.amount, fees)
      const needsEarlier = planned.reduce((sum, { terms }) => sum + terms.amount, fees) > funds.ofAsset
      const signed = await sign(pendingBytes(underWay))
      const ready = signed.flatMap((payment, place) => (planned[place] ? { ...planned[place], payment } : []))
      await this.begin(ready, world, node, needsEarlier)
    })
  }

  /** Stores them all at once, and then offers them in order. */
  private async begin(
    signed: readonly { id: string; terms: SendTerms; payment: Signed }[],
    world: string,
    node: ChainNode,
    needsEarlier?: boolean,
  ): Promise<void> {
    const now = this.deps.platform.now()
    const sends = signed.map(
      ({ id, terms, payment }, place): Send => ({
        ...terms,
        ...{ id, world, payment, createdAt: now, changedAt: now, cancellations: [] },
        state: { name: 'signed' },
        after: signed[place - 1]?.id,
        needsEarlier,
      }),
    )
    await this.locks.runAll(
      sends.map(({ id }) => id),
      async () => {
        await this.deps.sendJournal.saveAll(sends)
        for (const send of sends) await this.offer(send, node, true)
      },
    )
  }

  /** From `signed`. A later call of a batch leaves only behind the one before it, or never. */
  private async offer(send: Send, node: ChainNode, isFirstTime: boolean): Promise<Send> {
    const earlier =
      send.after && send.cancellations.length === 0 ? await this.deps.sendJournal.get(send.after) : undefined
    if (!earlier) return this.update(send, await broadcast(send, node, isFirstTime))
    const { name } = earlier.state
    // A node refuses coin that the account does not have yet, so such a call waits for the one that brings it.
    if (name === 'succeeded' || (name === 'pending' && !send.needsEarlier)) {
      // Stored first: from here on a node may have the bytes, whatever becomes of the earlier call.
      return this.offer(await this.deps.sendJournal.save({ ...send, after: undefined }), node, true)
    }
    if (isUnderWay(earlier)) return send
    return this.update(send, {
      state: { name: 'rejected' },
      detail: 'An earlier call of its batch did not go through.',
    })
  }

  /** Sends the stored bytes again. */
  resend(id: string): Promise<void> {
    return this.act(id, async (send, { node }) => {
      await this.update(send, await broadcast(send, node, false))
    })
  }

  abandon(id: string): Promise<void> {
    return this.act(id, async (send, { node, network }) => {
      const { state } = await observe(send, node, this.deps.platform.now())
      const canGiveUp = canAbandon({ ...send, state }, network.sending)
      await this.update(send, { state: canGiveUp ? { name: 'abandoned' } : state, detail: undefined })
      if (!canGiveUp) throw invalid('It cannot be given up now.')
    })
  }

  reviewCancel(id: string): Promise<RemedyView> {
    return this.act(id, async (send, { node, network }) => {
      if (!node.prepareCancel) throw invalid(`${network.name} has no way to cancel a transaction.`)
      return this.deps.reviews.reviewCancellation(
        send,
        await node.prepareCancel(latestOf(send).bytes, send.sender),
      )
    })
  }

  confirmCancel(id: string, reviewId: string): Promise<void> {
    return this.act(id, async (send, chain) => {
      const review = await this.deps.reviews.take(reviewId, send.world)
      if (!('cancellation' in review) || review.sendId !== id)
        throw invalid('That review is not for this send.')
      const cancellations = [...send.cancellations, await this.sign(send, review.cancellation, chain)]
      const signed = await this.update(
        { ...send, cancellations },
        { state: { name: 'signed' }, detail: undefined },
      )
      await this.update(signed, await broadcast(signed, chain.node, false))
    })
  }

  reviewSpeedUp(id: string): Promise<RemedyView> {
    return this.act(id, async (send, { node, network }) => {
      if (!node.prepareSpeedUp || !canSpeedUp(send, network.sending))
        throw invalid(`This send on ${network.name} cannot be sped up.`)
      const faster = await node.prepareSpeedUp(send.payment.bytes)
      const others = (await this.deps.sendJournal.open(send.world)).filter(
        (other) => other.id !== id && isUnderWay(other) && other.sender.address === send.sender.address,
      )
      checkFunds(await readFunds(node, send, others), send, send.amount, faster.fee.max)
      return this.deps.reviews.reviewSpeedUp(send, faster)
    })
  }

  confirmSpeedUp(id: string, reviewId: string): Promise<void> {
    const { reviews, accounts } = this.deps
    return this.act(id, async (send, { network, family, node }) => {
      const review = await reviews.take(reviewId, send.world)
      if (
        !('faster' in review) ||
        review.sendId !== id ||
        !family.checkSpeedUp ||
        !canSpeedUp(send, network.sending)
      )
        throw invalid('That review is not for this send.')
      const { unsigned, fee } = review.faster
      family.checkSpeedUp(unsigned, send.payment.bytes, fee, network)
      const bytes = await accounts.sign(await accounts.get(send.accountId), network, unsigned)
      expectSigners(bytes, [send.sender.address], { family, network })
      const faster = {
        ...send,
        fee,
        payment: { bytes, hash: family.hash(bytes, network) },
        twins: [...(send.twins ?? []), send.payment],
      }
      const signed = await this.update(faster, { state: { name: 'signed' }, detail: undefined })
      await this.update(signed, await broadcast(signed, node, false))
    })
  }

  /** For one that has ended in a block. If that block is gone, the send is under way again. */
  recheck(id: string): Promise<void> {
    const { platform, settings, sendJournal } = this.deps
    return this.locks.run(id, async () => {
      const send = await this.require(id)
      const placed = unfinal(send, platform.now())
      const verdict = placed && (await verdictOn(placed, await settings.world(), this.deps))
      if (!verdict) return
      if (verdict !== 'reorganised' && !hasMoved(send.block, verdict)) {
        await sendJournal.save({ ...send, ...verdict })
        return
      }
      this.deps.ended(send)
      await this.update(
        { ...send, credit: undefined, block: undefined },
        { state: { name: 'pending', wasSeen: true }, detail: REORGANISED },
      )
    })
  }

  /** Asks the chain once. Does nothing while other work on the send is under way. */
  advance(id: string): Promise<void> {
    return this.locks.runIfFree(id, async () => {
      let send = await this.require(id)
      if (!isOpen(send)) return
      if (send.deposit && !isUnderWay(send)) return this.deps.credits.follow(send, send.deposit)
      try {
        const { node } = await this.chainOf(send)
        if (send.state.name === 'signed') send = await this.offer(send, node, false)
        if (!isUnderWay(send) || (send.after && send.cancellations.length === 0)) return
        const { reason, ...seen } = await observeAndPlace(send, node, this.deps.platform.now())
        const { state, detail } = seen
        // A refusal explains a send that is stuck, or has expired since, and is stale news for any other.
        const isStillStuck =
          (state.name === send.state.name && state.name !== 'pending') || state.name === 'expired'
        await this.update(seen, {
          state,
          detail:
            reason ??
            (isStillStuck || (detail === NOT_FASTER && state.name === 'pending') ? detail : undefined),
        })
      } catch (error) {
        const stored = await this.require(id)
        await this.update(stored, { state: stored.state, detail: toProblem(error).message })
      }
    })
  }

  private async sign(terms: SendTerms, approved: Approved, chain: Chain): Promise<Signed> {
    const account = await this.deps.accounts.get(terms.accountId)
    return signApproved(approved, chain, (unsigned) =>
      this.deps.accounts.sign(account, chain.network, unsigned),
    )
  }

  private async update(send: Send, { state, detail }: Pick<Send, 'state' | 'detail'>): Promise<Send> {
    const changedAt = state.name === send.state.name ? send.changedAt : this.deps.platform.now()
    const next = await this.deps.sendJournal.save({ ...send, state, detail, changedAt })
    if (!isUnderWay(next)) this.deps.ended(next)
    return next
  }

  private act<Value>(id: string, action: (send: Send, chain: Chain) => Promise<Value>): Promise<Value> {
    return this.locks.run(id, async () => {
      const send = await this.require(id)
      if (!isUnderWay(send)) throw invalid('That send has already ended.')
      return action(send, await this.chainOf(send))
    })
  }

  private async require(id: string): Promise<Send> {
    const [send, world] = await Promise.all([this.deps.sendJournal.get(id), this.deps.settings.world()])
    if (send?.world !== world.id) throw invalid('There is no such send.')
    return send
  }

  private async chainOf({ network: id, networkName }: SendTerms): Promise<Chain> {
    const network = findNetwork((await this.deps.settings.world()).networks, id)
    if (!network) throw invalid(`${networkName} is switched off. Switch it on in Settings.`)
    return {
      network,
      family: await this.deps.chains.family(network),
      node: await this.deps.chains.node(network),
    }
  }
}
