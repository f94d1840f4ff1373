// Whether the worker sleeps, and asks nobody anything, once the last window has closed. See docs/performance.md.
import { setTimeout as sleep } from 'node:timers/promises'
import { printHeadings, printRow, whole, within } from '../report.ts'
import { Nodes } from './nodes.ts'
import { Rig } from './rig.ts'
import { setUpScene } from './scene.ts'

/** The browser stops a worker 30 seconds after its last event, and the wallet's alarm could come every 30. */
const WATCH_SECONDS = 100
/** For what the window had just begun. */
const WIND_DOWN_MS = 3000

export async function benchIdle(folder: string): Promise<void> {
  const [nodes, rig] = [new Nodes(0), await Rig.launch(folder)]
  try {
    await setUpScene(rig, nodes, { tokens: 100, accounts: 1 })
    const closedAt = performance.now()
    await sleep(WATCH_SECONDS * 1000)
    const [stop, ...later] = rig.changes.filter(({ at }) => at > closedAt)
    const requests = nodes.visits.filter(({ from }) => from > closedAt + WIND_DOWN_MS).length
    const starts = later.filter(({ status }) => status === 'starting').length
    const seconds = stop ? (stop.at - closedAt) / 1000 : Number.POSITIVE_INFINITY
    console.log(`The ${WATCH_SECONDS} s after the last window of an unlocked wallet has closed.\n`)
    printHeadings('', 'Gangway', 'Budget')
    printRow(['The worker stops after', `${whole(seconds)} s`, within(seconds, 40, ' s')])
    printRow(['Starts after that', `${starts}`, within(starts, 0, '')])
    printRow(['Requests', `${requests}`, within(requests, 0, '')])
  } finally {
    await Promise.all([rig.close(), nodes.stop()])
  }
}
