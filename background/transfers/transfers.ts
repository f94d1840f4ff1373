import { GangwayError, hasCode } from '../../src/core/errors.ts'
import { parseAnswer } from '../../src/core/prompt.ts'
import type { Accounts } from '../accounts/accounts.ts'
import type { Chains } from '../chains/chains.ts'
import { REORGANISED, unfinal, verdictOn } from '../finality.ts'
import { Locks } from '../locks.ts'
import type { Platform } from '../platform.ts'
import { hasMoved } from '../sending/tracker.ts'
import type { SettingsStore } from '../settings/settings.ts'
import type { Journal } from '../storage/journal.ts'
import { ownerOf, proveAddress } from './address-proof.ts'
import type { Requester } from './requester.ts'
import type { TransferReviews } from './reviews.ts'
import { enter, isOpen, isWatched, type Transfer } from './transfer.ts'
import type { Watcher } from './watcher.ts'

interface Dependencies {
  readonly platform: Platform
  readonly settings: SettingsStore
  readonly transferJournal: Journal<Transfer>
  readonly reviews: TransferReviews
  readonly accounts: Accounts
  readonly chains: Chains
  readonly requesters: Readonly<Record<'once' | 'keyed' | 'legs', Requester>>
  readonly watcher: Watcher
  /** Called when a transfer may have changed a balance. */
  moved(transfer: Transfer): void
}

const WATCH_FOR_MS = 14 * 24 * 3600_000

/** Runs the transfers: the user's actions, and the steps that need no user. */
export class Transfers {
  private readonly locks = new Locks()

  constructor(private readonly deps: Dependencies) {}

  /** Stores the approval. Confirming the same id again changes nothing. */
  confirm(id: string, reviewId: string): Promise<void> {
    const { transferJournal, reviews, settings, platform } = this.deps
    return this.locks.run('confirm', async () => {
      if (await transferJournal.get(id)) return
      const world = (await settings.world()).id
      const terms = await reviews.take(reviewId, world)
      const now = platform.now()
      await transferJournal.save({
        ...terms,
        id,
        world,
        createdAt: now,
        changedAt: now,
        step: 0,
        state: { name: 'approved' },
        wasChallenged: false,
        watches: {},
        candidates: [],
      })
    })
  }

  /** Withdraws what a purchase left at the exchange, on the terms of a new review. */
  finish(id: string, reviewId: string): Promise<void> {
    const { transferJournal, reviews, platform } = this.deps
    return this.act(id, async (transfer) => {
      if (transfer.state.name !== 'stranded') return transfer
      const { orders, request, providerUrl, userId, keyScope, estimate } = await reviews.take(
        reviewId,
        transfer.world,
      )
      const isSameCoin = request.sourceSymbol === transfer.request.destinationSymbol && !orders?.purchase
      if (!orders || !isSameCoin || providerUrl !== transfer.providerUrl || userId !== transfer.userId)
        throw new GangwayError('invalid_input', 'That review is not for the coin that this transfer bought.')
      const { destinationAddress, asset } = request
      const next = {
        ...transfer,
        ...{ keyScope, estimate, request: { ...transfer.request, destinationAddress, asset } },
        ...{ watches: {}, candidates: [], looks: 0 },
        ...{
          attempt: undefined,
          receipt: undefined,
          pause: undefined,
          silence: undefined,
          obstacle: undefined,
        },
        orders: { ...transfer.orders, withdrawal: orders.withdrawal },
      }
      return transferJournal.save(enter(next, { name: 'approved' }, platform.now()))
    })
  }

  async answer(id: string, typed: string): Promise<void> {
    const asked = await this.deps.transferJournal.get(id)
    await this.act(id, async (transfer) => {
      const { state } = transfer
      // An answer that queued behind another was meant for that one's question.
      if (state.name !== 'challenge' || asked?.state.name !== 'challenge' || asked.step !== transfer.step)
        return transfer
      await ownerOf(transfer, this.deps.accounts)
      const { prompt, resume } = state.challenge
      const response =
        prompt.type === 'signature' ? await this.prove(transfer, prompt.nonce) : parseAnswer(prompt, typed)
      return this.requesterOf(transfer).answer(transfer, { resume, response })
    })
  }

  cancel(id: string): Promise<void> {
    return this.act(id, (transfer) =>
      isOpen(transfer) ? this.requesterOf(transfer).cancel(transfer) : transfer,
    )
  }

  acceptCandidate(id: string, claim: string): Promise<void> {
    return this.act(id, (transfer) =>
      isWatched(transfer) ? this.deps.watcher.accept(transfer, claim) : transfer,
    )
  }

  stopWatching(id: string): Promise<void> {
    return this.act(id, (transfer) =>
      isWatched(transfer) || transfer.state.name === 'buying' ? this.unwatch(transfer) : transfer,
    )
  }

  /** For one that has arrived. If that block is gone, the wallet looks for the payment again from the start. */
  recheck(id: string): Promise<void> {
    const { platform, settings, transferJournal, moved } = this.deps
    return this.locks.run(id, async () => {
      const transfer = await this.require(id)
      const placed = unfinal(transfer, platform.now())
      const verdict = placed && (await verdictOn(placed, await settings.world(), this.deps))
      if (!verdict) return
      if (verdict !== 'reorganised' && !hasMoved(transfer.block, verdict)) {
        await transferJournal.save({ ...transfer, ...verdict })
        return
      }
      const watches = Object.fromEntries(
        Object.entries(transfer.watches).map(([network, { start }]) => [network, { start, cursor: start }]),
      )
      moved(
        await transferJournal.save(
          enter(
            { ...transfer, watches, block: undefined, obstacle: REORGANISED },
            { name: 'sent' },
            platform.now(),
          ),
        ),
      )
    })
  }

  /** Takes the transfer as far as it can go now. Does nothing while other work on it is under way. */
  advance(id: string): Promise<void> {
    return this.locks.runIfFree(id, async () => {
      const stored = await this.require(id)
      // A clock that was set back starts each wait again, rather than adding its hours to them.
      let transfer = { ...stored, changedAt: Math.min(stored.changedAt, this.deps.platform.now()) }
      for (;;) {
        const before = transfer
        transfer = await this.nextStep(before)
        if (transfer.step === before.step) return
        this.deps.moved(transfer)
      }
    })
  }

  private async nextStep(transfer: Transfer): Promise<Transfer> {
    const { watcher, platform } = this.deps
    if (!isOpen(transfer)) return transfer
    // The chain can be watched while the wallet is locked, and the provider cannot be asked.
    const asked = await this.requesterOf(transfer)
      .proceed(transfer)
      .catch((error: unknown) => {
        if (hasCode(error, 'locked')) return transfer
        throw error
      })
    if (asked.step !== transfer.step || !isWatched(asked)) return asked
    const looked = await watcher.look(asked)
    const isWithProvider = looked.state.name === 'sent' && (looked.receipt?.progress ?? 'sent') !== 'sent'
    const isOver =
      isWatched(looked) &&
      !looked.obstacle &&
      !isWithProvider &&
      platform.now() - looked.changedAt > WATCH_FOR_MS
    return isOver ? this.unwatch(looked) : looked
  }

  private requesterOf({ keyed, orders }: Transfer): Requester {
    return this.deps.requesters[orders ? 'legs' : keyed ? 'keyed' : 'once']
  }

  private async prove(transfer: Transfer, nonce: string): Promise<string> {
    const { settings, accounts, platform } = this.deps
    return proveAddress(transfer, nonce, { world: await settings.world(), accounts, now: platform.now() })
  }

  private unwatch(transfer: Transfer): Promise<Transfer> {
    return this.deps.transferJournal.save(enter(transfer, { name: 'unwatched' }, this.deps.platform.now()))
  }

  private act(id: string, action: (transfer: Transfer) => Transfer | Promise<Transfer>): Promise<void> {
    return this.locks.run(id, async () => this.deps.moved(await action(await this.require(id))))
  }

  private async require(id: string): Promise<Transfer> {
    const [transfer, world] = await Promise.all([
      this.deps.transferJournal.get(id),
      this.deps.settings.world(),
    ])
    if (transfer?.world !== world.id) throw new GangwayError('invalid_input', 'There is no such transfer.')
    return transfer
  }
}
