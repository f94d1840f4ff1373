import type { HttpReply, HttpRequest } from '../../src/net/http.ts'
import { amountOf, boughtFor, CHAIN_ID } from '../chain/assets.ts'
import { json } from '../network.ts'
import { type ApiCall, Bank, callOf, type Order, orderIn, TRANSFER } from './bank.ts'

const NOT_FOUND = json({ error: 'Not found' }, 404)

/** The basic level of docs/provider-api.md. It carries out every request that it gets. */
export class BasicProvider extends Bank {
  readonly name = 'basic'
  readonly url = 'http://127.0.0.1:3'
  readonly reportsStatus = false
  private readonly asksCode = this.schedule.random.chance(0.4)
  private readonly namesHash = this.schedule.random.chance(0.6)
  private readonly challenges = new Map<string, Order>()
  private requests = 0

  effectOf(request: HttpRequest): 'none' | 'repeatable' | 'once' {
    if (callOf(request).line !== TRANSFER) return 'none'
    return this.asksCode ? 'repeatable' : 'once'
  }

  protected discovery(): HttpReply {
    return NOT_FOUND
  }

  protected answer({ line, fields }: ApiCall): HttpReply {
    const order = orderIn(fields)
    if (line === 'GET /api/v1/transfer/estimate') {
      const destinationAmount = amountOf(boughtFor(order.cad, order.coin), order.coin)
      return json({ sourceAmount: order.cad, destinationAmount })
    }
    if (line !== TRANSFER) return NOT_FOUND
    const requestId = `r-${++this.requests}`
    if (!this.asksCode) return this.transfer(order, requestId)
    if (fields.requestId === undefined) {
      this.challenges.set(requestId, order)
      return json({ requestId, challengeMessage: 'Enter the code.', challengeType: '6_digit_code' })
    }
    const waiting = this.challenges.get(String(fields.requestId))
    if (!waiting) return json({ error: this.schedule.random.pick(['Wrong code', 'Unknown request']) }, 400)
    if (fields.challengeResponse !== this.code) return json({ error: 'Wrong code' }, 400)
    this.challenges.delete(String(fields.requestId))
    return this.transfer(waiting, requestId)
  }

  private transfer(order: Order, requestId: string): HttpReply {
    const { schedule } = this
    if (schedule.strikes('false claim of completion', 0.12)) {
      this.noteLie(order)
      return json({ requestId, chainId: CHAIN_ID, transactionHash: this.falseHash(order) })
    }
    const { hash } = this.accept(order, this.namesHash ? 0 : schedule.random.between(1, 30_000))
    if (schedule.strikes('refusal after acting', 0.15)) return json({ error: 'Insufficient funds' }, 400)
    const transactionHash = schedule.strikes('false hash', 0.15) ? this.falseHash(order) : hash
    return json({ requestId, chainId: CHAIN_ID, transactionHash })
  }
}
