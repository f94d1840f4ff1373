// Whether the worker sleeps, and asks nobody anything, once the last window has closed. See docs/performance.md.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { chromium } from '@playwright/test'
import { findBrowser } from '../../scripts/browser.ts'
import { isRoot } from '../../scripts/system.ts'
import { printHeadings, printRow, within } from '../report.ts'
import { Nodes } from './nodes.ts'
import { flagsFor, until } from './rig.ts'
import { setUpScene } from './scene.ts'

/** The browser stops a worker 30 seconds after its last event, and the wallet's alarm could come every 30. */
const WATCH_SECONDS = 100
/** For what the window had just begun. */
const WIND_DOWN_MS = 3000

/** A debugger keeps a worker awake, so Playwright leaves after the set-up, and only the list of targets is read. */
async function watch(profile: string, nodes: Nodes): Promise<{ awake: boolean[]; requests: number }> {
  const portFile = join(profile, 'DevToolsActivePort')
  const port = await until(
    'the browser',
    () => existsSync(portFile) && Number.parseInt(readFileSync(portFile, 'utf8'), 10),
  )
  const url = `http://127.0.0.1:${port}`
  const connection = await chromium.connectOverCDP(url)
  for (const context of connection.contexts())
    await setUpScene({ context }, nodes, { tokens: 100, accounts: 1 })
  await connection.close()
  const closedAt = performance.now()
  const awake: boolean[] = []
  while (awake.length < WATCH_SECONDS) {
    awake.push((await (await fetch(`${url}/json/list`)).text()).includes('/worker.js'))
    await sleep(1000)
  }
  return { awake, requests: nodes.visits.filter(({ from }) => from > closedAt + WIND_DOWN_MS).length }
}

export async function benchIdle(folder: string): Promise<void> {
  const [nodes, profile] = [new Nodes(0), mkdtempSync(join(tmpdir(), 'gangway-'))]
  const own = ['--headless', '--no-first-run', '--disable-background-networking', '--remote-debugging-port=0']
  const flags = [
    ...flagsFor(folder),
    ...own,
    `--user-data-dir=${profile}`,
    ...(isRoot() ? ['--no-sandbox'] : []),
  ]
  const browser = spawn(await findBrowser(), [...flags, 'about:blank'], { stdio: 'ignore' })
  try {
    const { awake, requests } = await watch(profile, nodes)
    if (!awake[0]) throw new Error('The worker was not seen running.')
    const seconds = awake.lastIndexOf(true) + 1
    console.log(`The ${WATCH_SECONDS} s after the last window of an unlocked wallet has closed.\n`)
    printHeadings('', 'Gangway', 'Budget')
    printRow(['The worker is last seen after', `${seconds} s`, within(seconds, 40, ' s')])
    printRow(['Requests', `${requests}`, within(requests, 0, '')])
  } finally {
    if (browser.kill()) await once(browser, 'exit')
    await nodes.stop()
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 })
  }
}
