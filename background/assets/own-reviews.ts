import { GangwayError } from '../../src/core/errors.ts'
import { sendIdOf } from '../dapps/approval.ts'
import type { Inspection } from '../dapps/effects.ts'
import { canRun } from '../dapps/outlook.ts'
import { Locks } from '../locks.ts'
import type { Shared } from '../services.ts'
import { Shelf } from '../storage/shelf.ts'

const GOOD_FOR_MS = 3 * 60_000

/** Two windows may confirm one review at once, and each request has an `OwnReviews` of its own. */
const taking = new Locks()

/** What the user was shown of a call that the wallet makes itself. Each is good for one signature. */
export class OwnReviews<Review extends object> {
  private readonly shelf: Shelf<Review & { readonly world: string; readonly at: number }>

  constructor(
    private readonly shared: Shared,
    name: string,
  ) {
    this.shelf = new Shelf(shared.platform.session, name, 5)
  }

  async keep(review: Review): Promise<string> {
    const id = crypto.randomUUID()
    const { id: world } = await this.shared.settings.world()
    await this.shelf.set(id, { ...review, world, at: this.shared.platform.now() })
    return id
  }

  /** Undefined if that form has been confirmed already. */
  async take({ id, reviewId }: { id: string; reviewId: string }): Promise<Review | undefined> {
    const { settings, platform, sendJournal } = this.shared
    if (await sendJournal.get(sendIdOf(id, 0))) return undefined
    const review = await taking.run(reviewId, async () => {
      const kept = await this.shelf.get(reviewId)
      await this.shelf.set(reviewId, undefined)
      return kept
    })
    if (review?.world === (await settings.world()).id && Math.abs(platform.now() - review.at) <= GOOD_FOR_MS)
      return review
    throw new GangwayError(
      'review_outdated',
      'That fee is out of date, and nothing was sent. Check the new one.',
    )
  }
}

export function expectRunnable(inspection: Inspection): void {
  const { check } = inspection
  if (check.outcome === 'reverts') throw new GangwayError('would_fail', `It would fail. ${check.reason}`)
  if (!canRun(inspection))
    throw new GangwayError('bad_reply', `It could not be priced. ${'reason' in check ? check.reason : ''}`)
}
