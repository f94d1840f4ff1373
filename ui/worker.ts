import browser from 'webextension-polyfill'
import type { Method, Params, Request, Response, Result } from '../src/api/messages.ts'
import { GangwayError } from '../src/core/errors.ts'
import { showSnapshot, useStore } from './store.ts'

const TICK_MS = 2000
const TOUCH_MS = 10_000
const NO_ANSWER = 'Gangway was interrupted before it could answer. Try again: nothing is ever sent twice.'

/** Throws the worker's problem as a `GangwayError`. */
export async function ask<M extends Method>(method: M, params: Params<M>): Promise<Result<M>> {
  const response = (await browser.runtime
    .sendMessage({ method, params } satisfies Request<M>)
    .catch(() => undefined)) as Response<M> | undefined
  if (!response) throw new GangwayError('internal', NO_ANSWER)
  showSnapshot(response.snapshot)
  if (!response.ok) throw new GangwayError(response.problem.code, response.problem.message, response.problem)
  return response.result
}

/** A tick that is lost is made up for by the next. */
const nudge = (method: 'tick' | 'touch'): void => void ask(method, {}).catch(() => undefined)

/** By the second frame, the first is on screen. */
export const tickAfterPaint = (): void =>
  void requestAnimationFrame(() => requestAnimationFrame(() => nudge('tick')))

/** The worker polls only while someone is looking, and postpones auto-lock only for a key or a click. */
export function keepInTouch(): void {
  const tick = (): void => {
    if (document.visibilityState === 'visible') nudge('tick')
  }
  nudge('tick')
  setInterval(() => useStore.getState().snapshot?.phase !== 'locked' && tick(), TICK_MS)
  document.addEventListener('visibilitychange', tick)
  let touchedAt = 0
  for (const event of ['pointerdown', 'keydown']) {
    document.addEventListener(event, () => {
      if (Date.now() - touchedAt < TOUCH_MS) return
      touchedAt = Date.now()
      nudge('touch')
    })
  }
}

export async function openInTab(): Promise<void> {
  await browser.tabs.create({ url: browser.runtime.getURL('tab.html') })
  window.close()
}
