import type { Page } from '@playwright/test'

/** From a click until the frame has been drawn in which `selector` matches, with that text if one is given. */
export function timeClick(page: Page, button: string, selector: string, text = ''): Promise<number> {
  return page.evaluate(
    async ({ button, selector, text }) => {
      const isShown = () =>
        [...document.querySelectorAll(selector)].some((one) => one.textContent?.includes(text))
      const from = performance.now()
      await new Promise<void>((shown, fail) => {
        setTimeout(fail, 120_000, new Error(`${selector} did not show ${text}`))
        const observer = new MutationObserver(() => isShown() && shown(observer.disconnect()))
        observer.observe(document.body, { childList: true, characterData: true, subtree: true })
        document.querySelector<HTMLElement>(button)?.click()
      })
      await new Promise(requestAnimationFrame)
      // A task that is queued during a frame runs after its paint.
      await new Promise((painted) => setTimeout(painted))
      return performance.now() - from
    },
    { button, selector, text },
  )
}
