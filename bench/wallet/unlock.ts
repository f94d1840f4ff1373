// Unlocking, beside the key derivation alone in the same worker. See docs/performance.md.
import { setTimeout as sleep } from 'node:timers/promises'
import type { Page } from '@playwright/test'
import { scriptFile, scriptGlobal } from '../../background/scripts.ts'
import { KDF_COST } from '../../background/vault/cost.ts'
import { median, printHeadings, printRow, repeat, spread, within } from '../report.ts'
import { Nodes } from './nodes.ts'
import { Rig, SETTLE_MS } from './rig.ts'
import { ask, BALANCES, PASSWORD, setUpScene } from './scene.ts'
import { timeClick } from './timing.ts'

const RUNS = 9

const DERIVE = `(async () => {
  const kdf = {}
  importScripts('${scriptFile('kdf')}')
  ${scriptGlobal('kdf')}(kdf)
  const from = performance.now()
  await kdf.stretchPassword('${PASSWORD}', new Uint8Array(16), ${JSON.stringify(KDF_COST)})
  return performance.now() - from
})()`

/** A locked wallet's worker has long stopped when the user comes back. */
async function openLocked(rig: Rig, page: Page): Promise<void> {
  await page.goto(`${rig.origin}/manifest.json`)
  await ask(page, 'lock', {})
  await rig.stopWorker()
  await page.goto(`${rig.origin}/popup.html`)
  await page.getByLabel('Password', { exact: true }).fill(PASSWORD)
  await sleep(SETTLE_MS)
}

async function timeBoth(rig: Rig, page: Page) {
  await openLocked(rig, page)
  const heard = await rig.inWorker(['Runtime.evaluate', { expression: DERIVE, awaitPromise: true }])
  await openLocked(rig, page)
  const unlock = await timeClick(page, 'button[type=submit]', BALANCES)
  return { unlock, derivation: Number(heard.at(-1)?.result?.result?.value) }
}

export async function benchUnlock(folder: string): Promise<void> {
  const [nodes, rig] = [new Nodes(100), await Rig.launch(folder)]
  try {
    await setUpScene(rig, nodes, { tokens: 0, accounts: 1 })
    const runs = await repeat(RUNS, () => rig.withPage((page) => timeBoth(rig, page)))
    const [unlock, derivation] = [runs.map((run) => run.unlock), runs.map((run) => run.derivation)]
    const ratio = median(unlock) / median(derivation)
    console.log(`Unlocking: the median (least to most) of ${RUNS} runs.\n`)
    printHeadings('Click to balances on screen', 'Argon2id alone', 'Ratio', 'Budget')
    printRow([spread(unlock), spread(derivation), `${ratio.toFixed(2)} ×`, within(ratio, 1.2, ' ×')])
  } finally {
    await Promise.all([rig.close(), nodes.stop()])
  }
}
