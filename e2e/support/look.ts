import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { expect } from '@playwright/test'

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8')

const BODY = '.screen-body, .splash'

/** The themes differ only in colour, so the second is checked only for that. */
const RULES = { dark: {}, light: { runOnly: ['color-contrast', 'link-in-text-block'] } }

/** In both themes: keeps a picture in `test-results/screens`, and checks with axe and for sideways overflow. */
export async function look(page, name) {
  // A screen that is loaded on first use is blank for a moment, and a blank page passes every check.
  await page.locator(BODY).waitFor()
  await page.mouse.move(0, 0)
  if (await page.evaluate(() => !window.axe)) await page.evaluate(AXE)
  for (const [colorScheme, rules] of Object.entries(RULES)) {
    await page.emulateMedia({ colorScheme })
    // CI is near its time limit, and leaves the second theme to a run with pictures.
    if (colorScheme === 'light' && process.env.PICTURES === '0') continue
    if (process.env.PICTURES !== '0') {
      await page
        .locator('#app')
        .screenshot({ path: `test-results/screens/${name}-${colorScheme}.png`, animations: 'disabled' })
    }
    const findings = await page.evaluate(async (options) => {
      const { violations } = await window.axe.run({ resultTypes: ['violations'], ...options })
      return violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .map(({ id, nodes }) => `${id}: ${nodes[0].html}`)
    }, rules)
    expect.soft(findings, `${name}, ${colorScheme}`).toEqual([])
  }
  const overflows = await page.evaluate(
    (selector) =>
      [...document.querySelectorAll(selector)].some((body) => body.scrollWidth > body.clientWidth),
    BODY,
  )
  expect.soft(overflows, `${name} scrolls sideways`).toBe(false)
}
