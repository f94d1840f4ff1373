// Measures how soon Activity shows its first page, in the built extension in Chromium. See docs/performance.md.
import type { Page } from '@playwright/test'
import { Wallet } from 'ethers'
import { HOME_NETWORK } from '../../background/chains/registry.ts'
import { bookId } from '../../background/history/book.ts'
import { type Entry, withLegs } from '../../background/history/row.ts'
import { worldOf } from '../../background/settings/world.ts'
import { DATABASE_NAME } from '../../background/storage/database.ts'
import { printHeadings, printRow, repeat, spread, whole } from '../report.ts'
import { Rig } from './rig.ts'
import { ask, PASSWORD } from './scene.ts'

const SIZES = [10_000, 100_000]
const RUNS = 15
const WARM_UP_RUNS = 3
const ROWS_PER_WRITE = 5000
const PAGE_SIZE = 30

function modelEntry(address: string): Entry {
  const from = `0x${'42'.repeat(20)}`
  const leg = {
    kind: 'transfer',
    from,
    to: address,
    asset: HOME_NETWORK.nativeAsset.id,
    amount: 10n ** 16n,
  } as const
  const place = { block: 0, blockHash: `0x${'ab'.repeat(32)}`, position: 0, time: 0 }
  return {
    ...place,
    key: '',
    from,
    to: address,
    operations: withLegs([], [leg]),
    grants: [],
    events: [],
    labels: {},
  }
}

/** Each row is a payment of its own, a minute before the last. */
function addRows(page: Page, book: string, model: Entry, from: number): Promise<unknown> {
  const work = { name: DATABASE_NAME, book, model, from, count: ROWS_PER_WRITE }
  return page.evaluate(async ({ name, book, model, from, count }) => {
    const opening = indexedDB.open(name)
    await new Promise((done) => opening.addEventListener('success', done))
    const transaction = opening.result.transaction('rows', 'readwrite')
    for (let index = from; index < from + count; index += 1) {
      const hash = `0x${[...crypto.getRandomValues(new BigUint64Array(4))].map((part) => part.toString(16).padStart(16, '0')).join('')}`
      const place = { block: 20_000_000 - index * 5, time: 1_750_000_000_000 - index * 60_000 }
      transaction
        .objectStore('rows')
        .put({ ...model, ...place, id: `${book} ${hash}`, book, key: hash, hash })
    }
    await new Promise((done) => transaction.addEventListener('complete', done))
    opening.result.close()
  }, work)
}

/** From the click on the tab until a whole page of rows is in the document. */
async function timeFirstPage(page: Page): Promise<number> {
  await page.getByRole('button', { name: 'Assets', exact: true }).click()
  await page.getByRole('region', { name: 'Total', exact: true }).waitFor()
  return page.evaluate(
    (rows) =>
      new Promise<number>((done, fail) => {
        const start = performance.now()
        setTimeout(() => fail(new Error('Activity did not show a page of rows.')), 30_000)
        new MutationObserver((_changes, observer) => {
          if (document.querySelectorAll('[aria-label=Timeline] > li').length < rows) return
          observer.disconnect()
          done(performance.now() - start)
        }).observe(document.body, { childList: true, subtree: true })
        ;[...document.querySelectorAll<HTMLElement>('.tabs button')]
          .find((tab) => tab.textContent === 'Activity')
          ?.click()
      }),
    PAGE_SIZE,
  )
}

async function measure(page: Page): Promise<void> {
  const { address, mnemonic } = Wallet.createRandom()
  await ask(page, 'setUp', { phrase: mnemonic?.phrase ?? '', password: PASSWORD })
  await page.reload()
  const world = worldOf({ currency: 'USD', autoLockMinutes: 15, networks: {}, priceSources: {} })
  const book = bookId({ world, network: HOME_NETWORK, address })
  console.log(`Activity’s first page: the median (least to most) of ${RUNS} openings.\n`)
  printHeadings('Rows stored', 'Click to rows on screen')
  let stored = 0
  for (const size of SIZES) {
    for (; stored < size; stored += ROWS_PER_WRITE) await addRows(page, book, modelEntry(address), stored)
    const times = await repeat(WARM_UP_RUNS + RUNS, () => timeFirstPage(page))
    printRow([whole(size), spread(times.slice(WARM_UP_RUNS))])
  }
}

export async function benchActivity(folder: string): Promise<void> {
  // No name resolves, so the wallet reaches no node.
  const rig = await Rig.launch(folder)
  await rig
    .withPage((page) => page.goto(`${rig.origin}/tab.html`).then(() => measure(page)))
    .finally(() => rig.close())
}
