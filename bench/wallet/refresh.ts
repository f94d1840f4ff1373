// A refresh of eight networks, and the same with ten times the tokens or the accounts. See docs/performance.md.
import { setTimeout as sleep } from 'node:timers/promises'
import type { Page } from '@playwright/test'
import { median, printHeadings, printRow, repeat, whole, within } from '../report.ts'
import { NETWORK_COUNT } from './networks.ts'
import { Nodes, roundTrips, type Visit } from './nodes.ts'
import { Rig } from './rig.ts'
import { ask, BALANCES, type Size, setUpScene } from './scene.ts'
import { timePopup } from './start.ts'
import { timeClick } from './timing.ts'

const RUNS = 5
const DELAY_MS = 100
const SLOWEST_FRAME_MS = 200
const BASE = { tokens: 100, accounts: 20 }
const SIZES = [BASE, { ...BASE, tokens: 1000 }, { ...BASE, accounts: 200 }]

/** Starts noting the longest time between two frames. The function that it gives reads and resets it. */
function watchFrames(): () => number {
  let [last, longest] = [performance.now(), 0]
  const note = (): void => {
    longest = Math.max(longest, performance.now() - last)
    last = performance.now()
    requestAnimationFrame(note)
  }
  note()
  return () => {
    const found = longest
    longest = 0
    return found
  }
}

function traffic(visits: readonly Visit[]) {
  const reads = visits.filter(({ readsBalances }) => readsBalances)
  const byNetwork = [...new Set(reads.map(({ url }) => url))].map((url) =>
    reads.filter((visit) => visit.url === url),
  )
  if (byNetwork.length !== NETWORK_COUNT) throw new Error(`Only ${byNetwork.length} networks were read.`)
  return {
    requests: Math.max(...byNetwork.map(({ length }) => length)),
    trips: Math.max(...byNetwork.map(roundTrips)),
    tripsInAll: roundTrips(reads),
  }
}

async function refreshes(page: Page, nodes: Nodes, tokensWithPrice: number) {
  const frames = await page.evaluateHandle(watchFrames)
  return repeat(RUNS, async () => {
    // Also restarts the wallet's own 15 seconds, so that no read but the click's falls in the run.
    await ask(page, 'refresh', { skipsHistory: true })
    await sleep(3000)
    nodes.visits.length = 0
    nodes.held += 1n
    await frames.evaluate((read) => read())
    const total = `$${(nodes.held * BigInt(tokensWithPrice)).toLocaleString('en')}.00`
    const ms = await timeClick(page, '[aria-label=Refresh]', '.total-figure', total)
    await sleep(1000)
    return { ms, frame: await frames.evaluate((read) => read()), ...traffic(nodes.visits) }
  })
}

async function measure(folder: string, size: Size) {
  const [nodes, rig] = [new Nodes(DELAY_MS), await Rig.launch(folder)]
  try {
    await setUpScene(rig, nodes, size)
    const opening = median(await repeat(RUNS, () => rig.withPage((page) => timePopup(rig, page, BALANCES))))
    return await rig.withPage(async (page) => {
      await page.goto(`${rig.origin}/popup.html`)
      const dollars = Number((await page.locator('.total-figure').innerText()).replace(/[$,]/g, ''))
      const runs = await refreshes(page, nodes, dollars)
      const session = await rig.context.newCDPSession(page)
      await session.send('HeapProfiler.collectGarbage')
      const most = (key: keyof (typeof runs)[number]): number => Math.max(...runs.map((run) => run[key]))
      return {
        ...{ opening, requests: most('requests'), trips: most('trips'), tripsInAll: most('tripsInAll') },
        ...{ ms: median(runs.map(({ ms }) => ms)), frame: median(runs.map(({ frame }) => frame)) },
        popupMb: (await session.send('Runtime.getHeapUsage')).usedSize / 1e6,
        workerMb: await rig.workerHeapMb(),
      }
    })
  } finally {
    await Promise.all([rig.close(), nodes.stop()])
  }
}

export async function benchRefresh(folder: string): Promise<void> {
  const results: Awaited<ReturnType<typeof measure>>[] = []
  for (const size of SIZES) results.push(await measure(folder, size))
  console.log(
    `${NETWORK_COUNT} networks that answer after ${DELAY_MS} ms: times are medians of ${RUNS} runs.\n`,
  )
  printHeadings(
    '',
    ...SIZES.map(({ tokens, accounts }) => `${whole(tokens)} tokens each, ${accounts} accounts`),
    'Budget',
  )
  const column = (key: keyof (typeof results)[number]): number[] => results.map((result) => result[key])
  const first = (what: string, [base = 0, ...more]: number[]): void =>
    printRow([what, ...[base, ...more].map(whole), `${within(base, 2, '')} at ${BASE.tokens} tokens`])
  const grown = (what: string, [base = 0, ...more]: number[], show: (value: number) => string): void => {
    const cells = more.map((value) => `${show(value)} (${(value / base).toFixed(1)} ×)`)
    printRow([what, show(base), ...cells, within(Math.max(...more) / base, 10, ' ×')])
  }
  const [ms, mb] = [(value: number) => `${whole(value)} ms`, (value: number) => `${value.toFixed(1)} MB`]
  first('Requests to a network', column('requests'))
  first('Round trips to a network', column('trips'))
  first('Round trips, all networks', column('tripsInAll'))
  grown('Refresh to the new total', column('ms'), ms)
  grown('Popup, stopped worker', column('opening'), ms)
  grown('Worker heap', column('workerMb'), mb)
  grown('Popup heap', column('popupMb'), mb)
  const frames = column('frame')
  printRow([
    'Slowest frame of a refresh',
    ...frames.map(ms),
    within(Math.max(...frames), SLOWEST_FRAME_MS, ' ms'),
  ])
}
