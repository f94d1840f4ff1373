import type * as z from 'zod/mini'
import { GangwayError } from '../../../src/core/errors.ts'
import { isRecord, type JsonObject } from '../../../src/core/json.ts'
import { displayText } from '../../../src/core/text.ts'
import { hostOf } from '../../../src/core/url.ts'
import { parseExactJson } from '../../../src/net/exact-json.ts'
import type { Http } from '../../../src/net/http.ts'
import type { Network } from '../network.ts'
import { askJson, nonsenseFrom, shaped } from '../nodes.ts'
import * as replies from './replies.ts'

export const [SUCCESS, INTERNAL_ERROR, DUPLICATE] = ['0', '1', '3']
const NOT_THERE = '4'

/** From the node's own settings. Nothing else in its replies names its network. */
const GENESIS = { main: 'buQhQn789EEzY55A5k7KS1YqKi9Sc7QueBeE', test: 'buQBEoVrVjdHmUc97EA7nChJhAMD3UoXW5uk' }

const CAUSES: Readonly<Record<string, string>> = {
  93: 'The signature is not enough for this account.',
  99: 'Its nonce is not the account’s next.',
  100: 'The balance, less the reserve, is too low.',
  101: 'BUMO does not let an address pay itself.',
  103: 'The account has not been activated.',
  104: 'The account has too little of that asset.',
  106: 'The first payment to an address must bring the reserve.',
  111: 'The fee is not covered.',
  151: 'The contract failed.',
}

export function causeOf(code: string | bigint, words = ''): string {
  const detail = parseExactJson(words)
  const said = displayText(
    isRecord(detail) && typeof detail.exception === 'string' ? detail.exception : words,
    200,
  )
  return `${CAUSES[`${code}`] ?? `Error ${code}.`}${said && ` The node says: ${said}`}`
}

/** One node. */
export class Endpoint {
  constructor(
    readonly network: Network,
    private readonly http: Http,
    readonly url: string,
  ) {}

  async ask<Shape extends z.ZodMiniType>(
    path: string,
    shape: Shape,
    body?: object,
  ): Promise<z.output<Shape>> {
    const reply = await askJson(
      this.http,
      `${this.url.replace(/\/+$/, '')}/${path}`,
      body && JSON.stringify(body),
    )
    return shaped(reply, shape, this.url)
  }

  /** Undefined when there is no such thing. */
  async get<Shape extends z.ZodMiniType>(
    path: string,
    query: Record<string, string>,
    shape: Shape,
  ): Promise<z.output<Shape> | undefined> {
    const search = Object.entries(query).map(([name, value]) => `${name}=${encodeURIComponent(value)}`)
    const reply = await this.ask(`${path}?${search.join('&')}`, replies.outcome)
    if (reply.error_code === NOT_THERE) return undefined
    if (reply.error_code !== SUCCESS) throw this.fault(reply)
    return shaped(reply.result, shape, this.url)
  }

  fault({ error_code, error_desc }: z.output<typeof replies.outcome>): GangwayError {
    return new GangwayError(
      'bad_reply',
      `${hostOf(this.url)} could not answer. ${causeOf(error_code, error_desc)}`,
    )
  }

  async isOurs(): Promise<boolean> {
    const genesis = await this.get('getGenesisAccount', {}, replies.account)
    return genesis?.address === (this.network.testnet ? GENESIS.test : GENESIS.main)
  }

  /** Undefined until it has been activated. */
  async account(address: string): Promise<replies.Account | undefined> {
    const account = await this.get('getAccountBase', { address }, replies.account)
    if (account && account.address !== address) throw nonsenseFrom(this.url)
    return account
  }

  async header(seq?: number): Promise<replies.Header> {
    const { header } = (await this.get('getLedger', seq ? { seq: `${seq}` } : {}, replies.ledger)) ?? {}
    if (!header || (seq && header.seq !== seq)) throw nonsenseFrom(this.url)
    return header
  }

  async fees(): Promise<{ gasPrice: bigint; reserve: bigint }> {
    const { fees } = (await this.get('getLedger', { with_fee: 'true' }, replies.fees)) ?? {}
    if (!fees?.gas_price) throw nonsenseFrom(this.url)
    return { gasPrice: fees.gas_price, reserve: fees.base_reserve }
  }

  /** Undefined until it is in a ledger. */
  async stored(hash: string): Promise<replies.Stored | undefined> {
    const found = await this.get('getTransactionHistory', { hash }, replies.history)
    if (found && found.transactions[0]?.hash !== hash) throw nonsenseFrom(this.url)
    return found?.transactions[0]
  }

  async isQueued(hash: string): Promise<boolean> {
    const found = await this.get('getTransactionCache', { hash }, replies.queued)
    return found?.transactions.some((one) => one.hash === hash) === true
  }

  /** A contract's answer, or the text of its error. */
  async query(
    contract: string,
    input: JsonObject,
  ): Promise<{ answer?: Record<string, unknown>; error?: string }> {
    const reply = await this.ask('callContract', replies.outcome, {
      ...{ contract_address: contract, source_address: '', input: JSON.stringify(input) },
      ...{ opt_type: 2, fee_limit: 1_000_000_000, gas_price: 1000 },
    })
    if (reply.error_code === INTERNAL_ERROR) throw this.fault(reply)
    if (reply.error_code !== SUCCESS) return { error: reply.error_desc }
    const { query_rets } = shaped(reply.result, replies.answered, this.url)
    const own = shaped(query_rets.at(-1), replies.answer, this.url)
    if ('error' in own) return { error: JSON.stringify(own.error) }
    const { value } = own.result
    const answer = typeof value === 'string' ? parseExactJson(value) : value
    return isRecord(answer) ? { answer } : {}
  }
}
