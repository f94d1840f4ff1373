// What a stopped worker costs a dapp and the popup, beside the floor. See docs/performance.md.
import { setTimeout as sleep } from 'node:timers/promises'
import type { Page } from '@playwright/test'
import { Hono } from 'hono'
import { listen } from '../../sandbox/http/listen.ts'
import { isLoopback } from '../../src/core/url.ts'
import { median, printHeadings, printRow, repeat, spread, within } from '../report.ts'
import { buildFloor } from './floor/build.ts'
import { Nodes } from './nodes.ts'
import { Rig, until } from './rig.ts'
import { BALANCES, setUpScene } from './scene.ts'

const RUNS = 15
const BEFORE_SET_UP_MS = 10_000
const MOST_OF_FLOOR = 1.3

const DAPP = `<!doctype html><script>
async function ask(method) {
  const from = performance.now()
  await ethereum.request({ method })
  return performance.now() - from
}
const first = ask('eth_chainId')
</script>A dapp`

/** From the start of navigation to the first frame in which `selector` is visible, or the first paint if later. */
export async function timePopup(rig: Rig, page: Page, selector: string): Promise<number> {
  await page.addInitScript((wanted) => {
    const look = (): unknown =>
      document.querySelector(wanted)?.checkVisibility()
        ? performance.mark('usable')
        : requestAnimationFrame(look)
    look()
  }, selector)
  await rig.stopWorker()
  await page.goto(`${rig.origin}/popup.html`, { waitUntil: 'commit' })
  const times = await until(selector, () =>
    page.evaluate(() => {
      const found = ['usable', 'first-contentful-paint'].flatMap((name) => performance.getEntriesByName(name))
      return found.length === 2 ? found.map(({ startTime }) => startTime) : undefined
    }),
  )
  return Math.max(...times)
}

const firstChainId =
  (rig: Rig, url: string) =>
  async (page: Page): Promise<number> => {
    await rig.stopWorker()
    await page.goto(url)
    return page.evaluate<number>('first')
  }

const laterCall =
  (rig: Rig, url: string, method: string) =>
  async (page: Page): Promise<number> => {
    await page.goto(url)
    await page.evaluate('first')
    await rig.stopWorker()
    return page.evaluate<number>(`ask('${method}')`)
  }

/** In turns, so that a slow moment of the machine falls on both. */
async function compare(
  what: string,
  rigs: readonly [Rig, Rig],
  time: (rig: Rig) => (page: Page) => Promise<number>,
  hasBudget = true,
) {
  const [ours, floor] = rigs
  const turn = async () => [await ours.withPage(time(ours)), await floor.withPage(time(floor))] as const
  const pairs = await repeat(RUNS, turn)
  const [a, b] = [pairs.map(([first]) => first), pairs.map(([, second]) => second)]
  const ratio = median(a) / median(b)
  printRow([
    what,
    spread(a),
    spread(b),
    `${ratio.toFixed(2)} ×`,
    hasBudget ? within(ratio, MOST_OF_FLOOR, ' ×') : '',
  ])
}

async function sizes(rig: Rig, url: string, usable: string) {
  const inDapp = await rig.withPage(async (page) => {
    await firstChainId(rig, url)(page)
    await sleep(2000)
    return { heap: await rig.workerHeapMb(), worker: await rig.scriptKb(), page: await rig.scriptKb(page) }
  })
  return rig.withPage(async (page) => {
    await timePopup(rig, page, usable)
    await sleep(3000)
    return { ...inDapp, popup: await rig.scriptKb(page), usedHeap: await rig.workerHeapMb() }
  })
}

async function hostsBeforeSetUp(folder: string): Promise<number> {
  const rig = await Rig.launch(folder)
  await (await rig.context.newPage()).goto(`${rig.origin}/popup.html`)
  await sleep(BEFORE_SET_UP_MS)
  return new Set((await rig.close()).filter((url) => !isLoopback(url)).map((url) => new URL(url).host)).size
}

export async function benchStart(folder: string): Promise<void> {
  const [nodes, dapp] = [new Nodes(0), await listen({})]
  dapp.serve(new Hono().get('/', (context) => context.html(DAPP)))
  const floorFolder = await buildFloor()
  const rigs = [await Rig.launch(folder), await Rig.launch(floorFolder)] as const
  const [ours, floor] = rigs
  try {
    await setUpScene(ours, nodes, { tokens: 0, accounts: 1 })
    const usable = (rig: Rig): string => (rig === ours ? BALANCES : 'button')
    console.log(`From a stopped worker: the median (least to most) of ${RUNS} runs.\n`)
    printHeadings('', 'Gangway', 'Floor', 'Ratio', 'Budget')
    await compare('`eth_chainId`, new page', rigs, (rig) => firstChainId(rig, dapp.url))
    await compare('`eth_chainId`, open page', rigs, (rig) => laterCall(rig, dapp.url, 'eth_chainId'))
    await compare(
      '`eth_accounts`, which needs the worker',
      rigs,
      (rig) => laterCall(rig, dapp.url, 'eth_accounts'),
      false,
    )
    await compare('Popup, with balances', rigs, (rig) => (page) => timePopup(rig, page, usable(rig)))
    const [a, b] = [await sizes(ours, dapp.url, BALANCES), await sizes(floor, dapp.url, 'button')]
    const row = (what: string, key: keyof typeof a, budget: number, unit: string): void =>
      printRow([
        what,
        `${a[key].toFixed(1)}${unit}`,
        `${b[key].toFixed(1)}${unit}`,
        '',
        within(a[key], budget, unit),
      ])
    row('Worker JS at start', 'worker', 150, ' kB')
    row('Popup JS', 'popup', 300, ' kB')
    row('JS in each page', 'page', 12, ' kB')
    row('Idle worker heap', 'heap', 4, ' MB')
    row('Worker heap, popup open', 'usedHeap', 4, ' MB')
  } finally {
    await Promise.all([ours.close(), floor.close(), nodes.stop(), dapp.stop()])
  }
  const hosts = await hostsBeforeSetUp(folder)
  printRow(['Outside hosts before set-up', `${hosts}`, '', '', within(hosts, 0, '')])
}
