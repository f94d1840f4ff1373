// What steps.ts does with Playwright, for puppeteer's pages: Playwright cannot drive a stock Firefox.
import { mkdirSync } from 'node:fs'
import { expect } from '@playwright/test'

export const OFTEN = { intervals: [200] }

/** Empty once it has closed. Firefox reports neither the loading nor the closing of an extension's page. */
export const urlOf = (page) => page.evaluate(() => location.href).catch(() => '')

const textOf = (page) => page.evaluate(() => document.body?.textContent)

export const sees = (page, text) => expect.poll(() => textOf(page), OFTEN).toContain(text)

/** Runs in the page. A name that ends in "…" may be part of a longer one. */
function findControl(selector, name) {
  const nameOf = (control) => control.ariaLabel ?? (control.labels?.[0] ?? control).textContent.trim()
  const fits = (found) => (name.endsWith('…') ? found.includes(name.slice(0, -1)) : found === name)
  return [...document.querySelectorAll(selector)].find(
    (control) => !control.disabled && fits(nameOf(control)),
  )
}

export async function control(page, selector, name) {
  let found
  const look = async () => {
    found = (await page.evaluateHandle(findControl, selector, name)).asElement()
    return found ? name : textOf(page)
  }
  await expect.poll(look, OFTEN).toBe(name)
  return found
}

export async function press(page, name) {
  await page.bringToFront()
  await (await control(page, 'button, summary', name)).click()
}

/** Presses the button that ends a request, and waits for its window to go. */
export async function decide(window, name) {
  await press(window, name).catch(async (error) => expect(await urlOf(window), error.message).toBe(''))
  await expect.poll(() => urlOf(window), OFTEN).toBe('')
}

export async function fill(page, label, value) {
  const field = await control(page, 'input, textarea', label)
  await field.evaluate((input) => {
    input.focus()
    input.select()
  })
  await page.keyboard.type(value)
}

/** Keeps a picture in `test-results/screens`, and checks for sideways overflow. */
export async function look(page, name) {
  const overflows = await page.$eval('.screen-body, .splash', (body) => body.scrollWidth > body.clientWidth)
  expect.soft(overflows, `${name} scrolls sideways`).toBe(false)
  if (process.env.PICTURES === '0') return
  mkdirSync('test-results/screens', { recursive: true })
  await page.screenshot({ path: `test-results/screens/firefox-${name}.png` })
}
