import type { ActivityView, SendView, TransferView } from '../src/api/activity.ts'
import type { Method, Params, Result } from '../src/api/messages.ts'
import type { WalletView } from '../src/api/views.ts'
import { amountOf, COINS, unitsOf } from './chain/assets.ts'
import { type Attempt, isAbout, MAX_ATTEMPTS, newAttempt, type Plan } from './plans.ts'
import type { Provider } from './providers/provider.ts'
import { ADDRESS, PASSWORD, type World } from './world.ts'

/** The wallet's promises that nothing has moved, or will. */
const NOTHING_MOVED: readonly ActivityView['status'][] = ['refused', 'refunded', 'rejected']

export const signInForm = ({ url, login }: Provider, attemptId: string): Params<'signIn'> => ({
  ...{ ...login, url, attemptId },
  ...{ name: '', option: 0, canWithdraw: true },
})

export const statusesOf = (activity: readonly ActivityView[]): string =>
  activity
    .map((item) => {
      const asksUser = item.kind === 'transfer' && (item.needsSignIn || item.candidates.length > 0)
      return `${item.id} ${item.status}${asksUser ? ' (asks the user)' : ''}`
    })
    .join(', ')

/** Does only what the screens offer, by what they show. */
export class User {
  private actions = 0

  constructor(
    private readonly world: World,
    private readonly plans: readonly Plan[],
  ) {}

  /** Opens a window, and unlocks if need be. Undefined if no fresh screen came. */
  async look(): Promise<WalletView | undefined> {
    const { browser } = this.world
    let snapshot = (await browser.ask('tick', {}))?.snapshot
    if (snapshot?.phase === 'locked') {
      await browser.ask('unlock', { password: PASSWORD })
      // As the window does, once it has painted.
      snapshot = (await browser.ask('tick', {}))?.snapshot
    }
    return snapshot && browser.shown()
  }

  /** Gives what is left. */
  async visit(): Promise<'more to do' | 'waiting' | 'nothing'> {
    const wallet = await this.look()
    if (!wallet) return 'more to do'
    const actionsBefore = this.actions
    for (const { url, signedIn } of wallet.connections) {
      const provider = this.world.providers.find((other) => other.url === url)
      if (!signedIn && provider) await this.ask('signIn', signInForm(provider, `again-${this.actions}`))
    }
    for (const plan of this.plans) {
      for (const attempt of plan.attempts) {
        const item = wallet.activity.find(({ id }) => id === attempt.id)
        if (!item?.open) continue
        if (item.kind === 'send') await this.tendSend(item, attempt)
        else if (plan.provider) await this.tendTransfer(item, attempt, plan, plan.provider)
      }
      const attempt = this.attemptToMake(plan, wallet)
      if (attempt && !this.whim(0.15)) await this.confirm(plan, attempt, wallet)
    }
    if (this.actions > actionsBefore) return 'more to do'
    return wallet.activity.some(({ open }) => open) ? 'waiting' : 'nothing'
  }

  private attemptToMake(plan: Plan, wallet: WalletView): Attempt | undefined {
    const { restarts } = this.world
    const last = plan.attempts.at(-1)
    const item = wallet.activity.find(({ id }) => id === last?.id)
    if (last && !item && last.restarts === restarts) return last.isApproved ? undefined : last
    const isInVain = item ? NOTHING_MOVED.includes(item.status) : !last?.isApproved
    const triesAgain = isInVain && !last?.askedToCancel && plan.attempts.length < MAX_ATTEMPTS
    return triesAgain ? newAttempt(plan, this.plans, restarts) : undefined
  }

  private async confirm(plan: Plan, attempt: Attempt, wallet: WalletView): Promise<void> {
    const { browser, schedule } = this.world
    this.actions += 1
    const reviewId = await this.review(plan, attempt, wallet)
    if (!reviewId) return
    // Both windows show the same form, and so have the same id. The second may have a review of its own.
    const otherReviewId = this.whim(0.3) ? await this.review(plan, attempt, wallet) : reviewId
    const method = plan.provider ? 'confirmTransfer' : 'confirmSend'
    const presses = [browser.post(method, { id: attempt.id, reviewId })]
    if (otherReviewId && schedule.strikes('two windows confirm', 0.6))
      presses.push(browser.post(method, { id: attempt.id, reviewId: otherReviewId }))
    await browser.run()
    attempt.isApproved ||= presses.some(({ response }) => response?.ok)
  }

  private async review(plan: Plan, attempt: Attempt, wallet: WalletView): Promise<string | undefined> {
    const { coin, provider, recipient, buys } = plan
    const common = { assetId: COINS[coin].id, amount: amountOf(attempt.units, coin), decimalComma: false }
    if (!provider) return (await this.ask('reviewSend', { ...common, recipient, max: false }))?.id
    const { exchange } = provider.login
    const sourceSymbol = !exchange ? 'CAD' : buys ? 'USD' : coin
    const connection = wallet.connections.find(({ url }) => url === provider.url)
    const holding = connection?.holdings.find(({ symbol, max }) => symbol === sourceSymbol && max)
    if (!connection || !holding) return undefined
    return this.reviewTransfer({
      ...{ ...common, connectionId: connection.id, accountId: holding.accountId },
      ...{ sourceSymbol, destinationSymbol: coin },
      ...(exchange ? { side: 'destination' } : { amount: `${attempt.cad}` }),
    })
  }

  private async reviewTransfer(form: Params<'reviewTransfer'>): Promise<string | undefined> {
    const step = await this.ask('reviewTransfer', form)
    return step && 'review' in step ? step.review.id : undefined
  }

  private async tendTransfer(item: TransferView, attempt: Attempt, plan: Plan, provider: Provider) {
    const { browser, schedule, chain } = this.world
    const { id, status, prompt, orders, connectionId, destinationSymbol: coin } = item
    if ((item.canCancel || status === 'stranded') && this.whim(0.15)) {
      attempt.askedToCancel = true
      await this.ask('cancelTransfer', { id })
    } else if (prompt && prompt.type !== 'approval') {
      const answer = { id, response: this.whim(0.1) ? '000000' : provider.code }
      this.actions += 1
      browser.post('answerTransfer', answer)
      if (schedule.strikes('two windows confirm', 0.4)) browser.post('answerTransfer', answer)
      await browser.run()
    } else if (status === 'stranded' && orders && connectionId) {
      const { accountId, assetId, rest: amount } = orders
      const route = { connectionId, accountId, assetId, sourceSymbol: coin, destinationSymbol: coin }
      const reviewId = await this.reviewTransfer({ ...route, amount, decimalComma: false })
      if (reviewId) await this.ask('finishTransfer', { id, reviewId })
    } else {
      // The user checks with the provider which payment is theirs.
      const paid = provider.debits().flatMap(({ units, hash }) => {
        const payment = isAbout(units, attempt) ? chain.find(hash)?.payment : undefined
        return payment?.coin === plan.coin && payment.to === ADDRESS.toLowerCase() ? payment.units : []
      })
      const own = item.candidates.find(({ amount }) => paid.includes(unitsOf(amount, plan.coin)))
      // Only when it is too small to be counted without them, which the wallet must do by itself.
      if (own && !isAbout(unitsOf(own.amount, plan.coin), attempt))
        await this.ask('acceptCandidate', { id, candidateId: own.id })
    }
  }

  private async tendSend({ id, status, canCancel, canSpeedUp }: SendView, attempt: Attempt): Promise<void> {
    if (canSpeedUp && this.whim(0.45)) {
      const review = await this.ask('reviewSpeedUp', { id })
      if (review) await this.ask('confirmSpeedUp', { id, reviewId: review.id })
    } else if (canCancel && this.whim(0.4)) {
      attempt.askedToCancel = true
      const review = await this.ask('reviewCancel', { id })
      if (review) await this.ask('confirmCancel', { id, reviewId: review.id })
    } else if (status === 'dropped') await this.ask('resend', { id })
  }

  /** Once the faults stop, the user only sees things through. */
  private whim(probability: number): boolean {
    const { isCalm, random } = this.world.schedule
    return !isCalm && random.chance(probability)
  }

  private async ask<M extends Method>(method: M, params: Params<M>): Promise<Result<M> | undefined> {
    this.actions += 1
    const response = await this.world.browser.ask(method, params)
    return response?.ok ? response.result : undefined
  }
}
