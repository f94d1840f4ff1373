// A closed-loop load generator: each worker starts its next operation when the last has ended.
import { Agent, request } from 'node:http'

export interface Measurement {
  readonly perSecond: number
  readonly medianMs: number
  readonly p99Ms: number
}

export interface Call {
  readonly url: string
  readonly token?: string
  readonly key?: string
  /** Makes it a POST. */
  readonly body?: object
}

/** `node:http`, since `fetch` would take much of the processor that the servers share with it. */
const agent = new Agent({ keepAlive: true })

/** Throws on any status but 200, so that an error is never counted as work. */
export function call<Reply>({ url, token, key, body }: Call): Promise<Reply> {
  const headers = {
    ...(token && { authorization: `Bearer ${token}` }),
    ...(key && { 'idempotency-key': key }),
  }
  return new Promise<string>((resolve, reject) => {
    request(url, { agent, headers, method: body ? 'POST' : 'GET' }, (response) => {
      let text = ''
      response.setEncoding('utf8').on('error', reject)
      response.on('data', (chunk) => {
        text += chunk
      })
      response.on('end', () => (response.statusCode === 200 ? resolve(text) : reject(new Error(text))))
    })
      .on('error', reject)
      .end(body && JSON.stringify(body))
  }).then((text) => JSON.parse(text))
}

export async function measure(
  workers: number,
  seconds: number,
  operation: (worker: number) => Promise<void>,
): Promise<Measurement> {
  const durations: number[] = []
  const start = performance.now()
  async function work(worker: number): Promise<void> {
    for (let began = start; began < start + seconds * 1000; began = performance.now()) {
      await operation(worker)
      durations.push(performance.now() - began)
    }
  }
  await Promise.all(Array.from({ length: workers }, (_, worker) => work(worker)))
  const perSecond = (durations.length * 1000) / (performance.now() - start)
  durations.sort((a, b) => a - b)
  const quantile = (share: number): number => durations[Math.floor(durations.length * share)] ?? Number.NaN
  return { perSecond, medianMs: quantile(0.5), p99Ms: quantile(0.99) }
}
