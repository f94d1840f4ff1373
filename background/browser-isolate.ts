import browser from 'webextension-polyfill'
import * as z from 'zod/mini'
import type { Isolate } from '../providers/connector.ts'
import { ISOLATE_PORT, type ToIsolate } from '../src/api/isolate.ts'
import { GangwayError, toProblem } from '../src/core/errors.ts'
import { isRecord } from '../src/core/json.ts'
import type { Http } from '../src/net/http.ts'
import { asJson, IS_FIREFOX } from './browser-kind.ts'
import { Locks } from './locks.ts'

declare const chrome: {
  offscreen: {
    hasDocument(): Promise<boolean>
    createDocument(options: { url: string; reasons: string[]; justification: string }): Promise<void>
    closeDocument(): Promise<void>
  }
}

const JOB_TIMEOUT_MS = 90_000

const question = z.object({
  id: z.number(),
  request: z.object({
    url: z.string(),
    method: z.literal(['GET', 'POST']),
    headers: z.record(z.string(), z.string()),
    body: z.optional(z.string()),
  }),
})

const locks = new Locks()
let jobs = 0

/** The page is open only while there is a job. */
function countJob(change: 1 | -1): Promise<void> {
  return locks.run('page', async () => {
    jobs += change
    const isOpen = await chrome.offscreen.hasDocument()
    if (isOpen && jobs === 0) await chrome.offscreen.closeDocument()
    if (isOpen || jobs === 0) return
    const justification = 'Reads exchange balances in a worker that holds no wallet key.'
    await chrome.offscreen.createDocument({ url: 'isolate/page.html', reasons: ['WORKERS'], justification })
  })
}

async function answer({ id, request }: z.output<typeof question>, http: Http): Promise<ToIsolate> {
  try {
    const { status, headers, text } = await http({ ...request, timeoutMs: 20_000, maxBytes: 4_000_000 })
    return { id, reply: { status, headers: [...headers], text } }
  } catch (error) {
    return { id, failure: toProblem(error).message }
  }
}

/** A new worker, for one job. */
interface Line {
  post(message: ToIsolate): void
  close(): void
}

type OpenLine = (hear: (message: unknown) => void, fail: () => void) => Line

const throughPage: OpenLine = (hear, fail) => {
  const port = browser.runtime.connect({ name: ISOLATE_PORT })
  port.onDisconnect.addListener(fail)
  port.onMessage.addListener(hear)
  return { post: (message) => port.postMessage(message), close: () => port.disconnect() }
}

/** Firefox has no offscreen document, but its background page can start a worker itself. */
const directly: OpenLine = (hear, fail) => {
  const worker = new Worker('isolate/worker.js', { type: 'module' })
  worker.onerror = fail
  worker.onmessage = ({ data }) => hear(asJson(data))
  return { post: (message) => worker.postMessage(message), close: () => worker.terminate() }
}

export const browserIsolate: Isolate = async (job, http) => {
  let line: Line | undefined
  let timer: ReturnType<typeof setTimeout> | undefined
  try {
    if (!IS_FIREFOX) await countJob(1)
    return await new Promise((resolve, reject) => {
      const fail = (): void =>
        reject(new GangwayError('unreachable', 'The reader of balances stopped before it had them.'))
      const hear = (message: unknown): void => {
        const asked = question.safeParse(message).data
        if (asked) answer(asked, http).then(line?.post).catch(fail)
        else resolve(isRecord(message) ? message.result : undefined)
      }
      timer = setTimeout(fail, JOB_TIMEOUT_MS)
      line = (IS_FIREFOX ? directly : throughPage)(hear, fail)
      line.post({ job })
    })
  } finally {
    clearTimeout(timer)
    line?.close()
    if (!IS_FIREFOX) await countJob(-1)
  }
}
