import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { type BrowserContext, type CDPSession, chromium, type Page } from '@playwright/test'
import { findBrowser } from '../../scripts/browser.ts'

/** For the browser to finish with the last page before the next is timed. */
export const SETTLE_MS = 500

export async function until<Value>(what: string, look: () => Value | Promise<Value>, seconds = 60) {
  for (const end = Date.now() + seconds * 1000; Date.now() < end; await sleep(25)) {
    const value = await look()
    if (value) return value
  }
  throw new Error(`Waited ${seconds} s in vain for ${what}.`)
}

/** Only loopback resolves. */
export const flagsFor = (folder: string): string[] => [
  `--load-extension=${folder}`,
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--no-proxy-server',
]

/** One unpacked extension in a Chromium of its own. */
export class Rig {
  private status = ''

  private constructor(
    readonly context: BrowserContext,
    private readonly control: CDPSession,
    readonly origin: string,
    private readonly folder: string,
    private readonly scratch: string,
  ) {
    control.on('ServiceWorker.workerVersionUpdated', ({ versions }) => {
      for (const { scriptURL, runningStatus } of versions)
        if (scriptURL.startsWith(origin)) this.status = runningStatus
    })
  }

  static async launch(folder: string): Promise<Rig> {
    const scratch = mkdtempSync(join(tmpdir(), 'gangway-'))
    const context = await chromium.launchPersistentContext(join(scratch, 'profile'), {
      executablePath: await findBrowser(),
      ignoreDefaultArgs: ['--disable-extensions'],
      args: [...flagsFor(folder), `--log-net-log=${join(scratch, 'net.json')}`],
      viewport: { width: 360, height: 600 },
    })
    // tsx names functions through this helper, also those that are sent into a page.
    await context.addInitScript('globalThis.__name = (named) => named')
    const worker = context.serviceWorkers()[0] ?? (await context.waitForEvent('serviceworker'))
    const control = await context.newCDPSession(context.pages()[0] ?? (await context.newPage()))
    const rig = new Rig(context, control, worker.url().replace('/worker.js', ''), folder, scratch)
    await control.send('ServiceWorker.enable')
    return rig
  }

  async withPage<Value>(work: (page: Page) => Promise<Value>): Promise<Value> {
    const page = await this.context.newPage()
    return work(page).finally(() => page.close())
  }

  async closeWindows(): Promise<void> {
    for (const page of this.context.pages().slice(1)) await page.close()
  }

  async stopWorker(): Promise<void> {
    await sleep(SETTLE_MS)
    await this.control.send('ServiceWorker.stopAllWorkers')
    await until('the worker to stop', () => this.status === 'stopped')
    await sleep(SETTLE_MS)
    if (this.status !== 'stopped') throw new Error('The worker woke by itself.')
  }

  /** Playwright gives no DevTools session for a worker, so the commands go through the browser's. */
  async inWorker(...commands: readonly (readonly [method: string, params?: object])[]): Promise<Message[]> {
    const session = await this.context.browser()?.newBrowserCDPSession()
    const targets = (await session?.send('Target.getTargets'))?.targetInfos
    const target = targets?.find(({ url }) => url === `${this.origin}/worker.js`)
    if (!session || !target) throw new Error('The worker is not running.')
    const { sessionId } = await session.send('Target.attachToTarget', { targetId: target.targetId })
    const heard: Message[] = []
    session.on('Target.receivedMessageFromTarget', ({ message }) => heard.push(JSON.parse(message)))
    for (const [id, [method, params]] of commands.entries()) {
      await session.send('Target.sendMessageToTarget', {
        sessionId,
        message: JSON.stringify({ id, method, params }),
      })
      await until(method, () => heard.some((message) => message.id === id))
    }
    await session.detach()
    return heard
  }

  async workerHeapMb(): Promise<number> {
    const heard = await this.inWorker(['HeapProfiler.collectGarbage'], ['Runtime.getHeapUsage'])
    return Number(heard.at(-1)?.result?.usedSize) / 1e6
  }

  /** The extension's files that V8 has parsed in a page, or else in the worker. */
  async scriptKb(page?: Page): Promise<number> {
    const urls: string[] = []
    if (page) {
      const session = await this.context.newCDPSession(page)
      await session.on('Debugger.scriptParsed', ({ url }) => urls.push(url)).send('Debugger.enable')
    } else urls.push(...(await this.inWorker(['Debugger.enable'])).flatMap(({ params }) => params?.url ?? []))
    const own = [...new Set(urls)].filter((url) => url.startsWith(this.origin) && url.endsWith('.js'))
    return own.reduce((sum, url) => sum + statSync(join(this.folder, new URL(url).pathname)).size, 0) / 1000
  }

  /** Gives every address that the extension tried, from the browser's own log. */
  async close(): Promise<string[]> {
    await this.context.close()
    const lines = readFileSync(join(this.scratch, 'net.json'), 'utf8').split('\n')
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 })
    return lines
      .filter((line) => line.includes(`"initiator":"${this.origin}"`))
      .flatMap((line) => /"url":"((?:http|ws)[^"]+)"/.exec(line)?.[1] ?? [])
  }
}

interface Message {
  readonly id?: number
  readonly params?: { readonly url?: string }
  readonly result?: { readonly usedSize?: number; readonly result?: { readonly value?: unknown } }
}
