// Nodes that cost almost no processor time, which the browser would else have to share with them.
import { setTimeout as sleep } from 'node:timers/promises'
import { Hono } from 'hono'
import { type Listener, listen } from '../../sandbox/http/listen.ts'

export interface Visit {
  readonly url: string
  readonly readsBalances: boolean
  readonly from: number
  readonly to: number
}

interface Call {
  readonly id: number
  readonly method: string
  readonly params: readonly [{ readonly to: string; readonly data: string } | string, string?]
}

const HEAD = 20_000_000
const AGGREGATE3 = '0x82ad56cb'
/** Offsets, in words, within the arguments of `aggregate3` when every call is a `balanceOf`. */
const [LIST_START, CALL_LENGTH] = [2, 6]

const word = (value: bigint | number): string => value.toString(16).padStart(64, '0')

export class Nodes {
  readonly visits: Visit[] = []
  /** Whole coins of each asset that is held. */
  held = 1n
  private readonly listeners: Listener[] = []

  constructor(private readonly delayMs: number) {}

  /** A node of that chain, on which every account holds the coin and these contracts' tokens. */
  chain(chainId: bigint, decimals: ReadonlyMap<string, number>): Promise<string> {
    const balance = (contract: string): string =>
      word(decimals.has(contract) ? this.held * 10n ** BigInt(decimals.get(contract) ?? 0) : 0)
    const answer = ({ method, params: [first] }: Call): unknown => {
      if (typeof first === 'object' && method === 'eth_call')
        return `0x${first.data.startsWith(AGGREGATE3) ? aggregate(first.data, balance) : balance(first.to)}`
      const block = first === 'latest' ? HEAD : Number(first)
      return {
        eth_chainId: `0x${chainId.toString(16)}`,
        eth_blockNumber: `0x${HEAD.toString(16)}`,
        eth_getBalance: `0x${(this.held * 10n ** 18n).toString(16)}`,
        eth_getTransactionCount: '0x0',
        eth_getCode: '0x',
        eth_getLogs: [],
        eth_getBlockByNumber: {
          number: `0x${block.toString(16)}`,
          hash: `0x${word(block)}`,
          timestamp: '0x68000000',
        },
      }[method]
    }
    return this.serve((_path, body) => {
      const calls: Call | Call[] = JSON.parse(body)
      const reply = (call: Call) => ({ jsonrpc: '2.0', id: call.id, result: answer(call) ?? null })
      return Array.isArray(calls) ? calls.map(reply) : reply(calls)
    })
  }

  /** Every coin costs a dollar. */
  prices(): Promise<string> {
    return this.serve((path) => {
      if (path.startsWith('/v2')) return { data: { currency: 'USD', rates: { USD: '1' } } }
      const price = { price: 1, timestamp: Math.floor(Date.now() / 1000) }
      return {
        coins: Object.fromEntries(
          path
            .replace(/.*\//, '')
            .split(',')
            .map((id) => [id, price]),
        ),
      }
    })
  }

  async stop(): Promise<void> {
    await Promise.all(this.listeners.map((listener) => listener.stop()))
  }

  private async serve(reply: (path: string, body: string) => object): Promise<string> {
    const listener = await listen({})
    this.listeners.push(listener)
    listener.serve(
      new Hono().all('*', async (context) => {
        const [from, body] = [performance.now(), await context.req.text()]
        const text = JSON.stringify(reply(context.req.path, body))
        await sleep(this.delayMs)
        const readsBalances = /"eth_(?:call|getBalance)"[^\]]*"latest"/.test(body)
        this.visits.push({ url: listener.url, readsBalances, from, to: performance.now() })
        return context.body(text)
      }),
    )
    return listener.url
  }
}

function aggregate(data: string, balance: (contract: string) => string): string {
  const wordAt = (index: number): string => data.slice(10 + index * 64, 10 + (index + 1) * 64)
  const count = Number(`0x${wordAt(1)}`)
  const places = Array.from({ length: count }, (_, index) => index)
  const results = places.map((index) => {
    const contract = `0x${wordAt(LIST_START + count + index * CALL_LENGTH).slice(24)}`
    return [word(1), word(64), word(32), balance(contract)].join('')
  })
  return [word(32), word(count), ...places.map((index) => word(32 * count + 128 * index)), ...results].join(
    '',
  )
}

/** The longest chain of visits in which each began after the one before it had ended. */
export function roundTrips(visits: readonly Visit[]): number {
  let [count, freeAt] = [0, 0]
  for (const { from, to } of visits.toSorted((a, b) => a.to - b.to))
    if (from >= freeAt) [count, freeAt] = [count + 1, to]
  return count
}
