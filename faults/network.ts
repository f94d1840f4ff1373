import { GangwayError } from '../src/core/errors.ts'
import type { HttpReply, HttpRequest } from '../src/net/http.ts'
import type { Loop } from './browser/loop.ts'
import type { Fault, Schedule } from './schedule.ts'

export interface Server {
  serve(request: HttpRequest): HttpReply | Promise<HttpReply>
  /** `once`: it moves money, and would do so again if repeated. */
  effectOf(request: HttpRequest): 'none' | 'repeatable' | 'once'
}

export const json = (body: unknown, status = 200): HttpReply => ({
  status,
  headers: new Headers(),
  text: JSON.stringify(body),
})

/** The wallet counts on no request staying on its way for two minutes. */
const LONGEST_DELAY_MS = 100_000
const GATEWAY_PAGE: HttpReply = { status: 502, headers: new Headers(), text: '<html>Bad gateway</html>' }

const noAnswer = (): GangwayError => new GangwayError('unreachable', 'The server gave no answer.')

const lineOf = ({ method = 'GET', url, body = '' }: HttpRequest): string =>
  `${method} ${url.replace('http://', '').slice(0, 90)} ${body.match(/eth_\w+/g) ?? body.slice(0, 200)}`

/** The way between the worker and the servers, which are all in memory. */
export class Network {
  readonly servers = new Map<string, Server>()
  /** What a model threw. The worker would take it for a fault of the network. */
  readonly errors: unknown[] = []
  private readonly unsent = new Set<HttpRequest>()
  private late: { readonly request: HttpRequest; readonly at: number }[] = []

  constructor(private readonly schedule: Schedule) {}

  async call(
    request: HttpRequest,
    loop: Loop,
    dies: (fault: Fault, risk: number) => boolean,
  ): Promise<HttpReply> {
    const { schedule } = this
    const effect = this.serverOf(request).effectOf(request)
    const risk = effect === 'none' ? 0.006 : 0.14
    this.unsent.add(request)
    const reply = await loop.add('network', async () => {
      this.unsent.delete(request)
      if (dies('death before a request', risk) || schedule.strikes('request lost', risk)) throw noAnswer()
      if (effect !== 'none' && schedule.strikes('request lands late', risk)) {
        this.delay(request)
        throw noAnswer()
      }
      // A browser's own repeat shows only the second reply. The wallet forbids it where it would pay twice.
      if (effect !== 'once' && schedule.strikes('request doubled', risk)) await this.deliver(request)
      const served = await this.deliver(request)
      if (dies('death after a request', risk * 2) || schedule.strikes('reply lost', risk)) throw noAnswer()
      if (schedule.strikes('error after acting', risk)) return GATEWAY_PAGE
      if (!schedule.strikes('reply cut short', risk)) return served
      return { ...served, text: served.text.slice(0, schedule.random.between(0, served.text.length - 1)) }
    })
    if (!schedule.strikes('reply delayed', risk * 2)) return reply
    return loop.add('slow', () => {
      schedule.now += schedule.random.between(0, request.timeoutMs / 2)
      return reply
    })
  }

  /** What a dead worker had handed to the browser may still get there. */
  abandonRequests(): void {
    for (const request of this.unsent) {
      const matters = this.serverOf(request).effectOf(request) !== 'none'
      if (matters && this.schedule.strikes('request lands late', 0.7)) this.delay(request)
    }
    this.unsent.clear()
  }

  nextLanding(): number {
    return this.late[0]?.at ?? Infinity
  }

  async landLateRequests(): Promise<void> {
    while (this.nextLanding() <= this.schedule.now) {
      this.schedule.trace(() => 'a late request lands:')
      for (const { request } of this.late.splice(0, 1)) await this.deliver(request)
    }
  }

  private delay(request: HttpRequest): void {
    const { now, random } = this.schedule
    const at = now + random.between(1, random.pick([200, 20_000, LONGEST_DELAY_MS]))
    this.late = [...this.late, { request, at }].sort((a, b) => a.at - b.at)
  }

  private async deliver(request: HttpRequest): Promise<HttpReply> {
    try {
      const reply = await this.serverOf(request).serve(request)
      const isNode = request.body?.includes('eth_') && !request.body.includes('eth_send')
      this.schedule.trace(
        () => `${lineOf(request)} → ${reply.status} ${isNode ? '' : reply.text.slice(0, 200)}`,
      )
      return reply
    } catch (error) {
      this.errors.push(error)
      throw error
    }
  }

  private serverOf({ url }: HttpRequest): Server {
    const server = this.servers.get(url.split('/', 3).join('/'))
    if (server) return server
    this.errors.push(new Error(`No model serves ${url}.`))
    throw noAnswer()
  }
}
