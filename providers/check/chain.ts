// Watches an address on an EVM node.
import { Interface, zeroPadValue } from 'ethers'
import * as z from 'zod/mini'
import { type Decimal, fromUnits } from '../../src/core/decimal.ts'
import { isRecord } from '../../src/core/json.ts'
import { hostOf } from '../../src/core/url.ts'
import { parseExactJson } from '../../src/net/exact-json.ts'
import { http } from '../../src/net/http.ts'
import { fail } from './report.ts'
import { TIMEOUT_MS } from './wire.ts'

/** What an address has received in one asset. */
export interface Receipt {
  /** The contract, in lower case. Undefined for the network's own coin. */
  readonly token?: string
  readonly symbol?: string
  readonly amount: Decimal
  /** The transactions that carried a token. */
  readonly hashes: readonly string[]
}

const NATIVE_DECIMALS = 18
const TRANSFER_TOPIC = '0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef'
const ERC20 = new Interface(['function symbol() returns (string)', 'function decimals() returns (uint8)'])

const quantity = z.pipe(
  z.string().check(z.regex(/^0x[0-9a-f]+$/i)),
  z.transform((hex) => BigInt(hex)),
)
const hex = z.string().check(z.toLowerCase())
const logs = z.array(z.object({ address: hex, data: hex, topics: z.array(hex), transactionHash: hex }))
const minedTransaction = z.nullable(z.object({ status: quantity, blockNumber: quantity, to: z.nullish(hex) }))

export class Chain {
  readonly #url: string

  constructor(url: string) {
    this.#url = url
  }

  async network(): Promise<string> {
    return `eip155:${await this.#call(quantity, 'eth_chainId')}`
  }

  height(): Promise<bigint> {
    return this.#call(quantity, 'eth_blockNumber')
  }

  balance(address: string): Promise<bigint> {
    return this.#call(quantity, 'eth_getBalance', address, 'latest')
  }

  /** Null until it is in a block. */
  transaction(hash: string): Promise<z.output<typeof minedTransaction>> {
    return this.#call(minedTransaction, 'eth_getTransactionReceipt', hash)
  }

  async isContract(address: string): Promise<boolean> {
    return (await this.#call(hex, 'eth_getCode', address, 'latest')) !== '0x'
  }

  /** Everything that reached the address after the block `height`, at which it held `balance`. */
  async received(address: string, height: bigint, balance: bigint): Promise<Receipt[]> {
    const gain = (await this.balance(address)) - balance
    const coin = gain > 0n ? [{ amount: fromUnits(gain, NATIVE_DECIMALS), hashes: [] }] : []
    if ((await this.height()) <= height) return coin
    const found = await this.#call(logs, 'eth_getLogs', {
      fromBlock: `0x${(height + 1n).toString(16)}`,
      toBlock: 'latest',
      topics: [TRANSFER_TOPIC, null, zeroPadValue(address.toLowerCase(), 32)],
    })
    // An NFT's event has the same name, and a fourth topic.
    const payments = found.filter((log) => log.topics.length === 3 && log.data.length === 66)
    const tokens = [...new Set(payments.map((log) => log.address))].map(async (token) => {
      const own = payments.filter((log) => log.address === token)
      const units = own.reduce((total, log) => total + BigInt(log.data), 0n)
      const amount = fromUnits(units, Number(await this.#read(token, 'decimals')))
      const symbol = await this.#read(token, 'symbol').catch(() => undefined)
      return { token, symbol, amount, hashes: own.map((log) => log.transactionHash) }
    })
    return [...coin, ...(await Promise.all(tokens))]
  }

  async #read(to: string, name: 'symbol' | 'decimals'): Promise<string> {
    const data = await this.#call(hex, 'eth_call', { to, data: ERC20.encodeFunctionData(name) }, 'latest')
    return String(ERC20.decodeFunctionResult(name, data)[0])
  }

  async #call<Schema extends z.ZodMiniType>(
    schema: Schema,
    method: string,
    ...params: unknown[]
  ): Promise<z.output<Schema>> {
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params })
    const reply = parseExactJson(
      (await http({ url: this.#url, method: 'POST', body, timeoutMs: TIMEOUT_MS })).text,
    )
    const result = schema.safeParse(isRecord(reply) ? reply.result : undefined)
    if (result.success) return result.data
    return fail(`${hostOf(this.#url)} gave no result for ${method}.`, 'Give --rpc a working EVM node.')
  }
}
