import { GangwayError } from '../../../src/core/errors.ts'
import type { JsonObject } from '../../../src/core/json.ts'

/** In wei for each unit of gas. */
export type Price =
  { readonly gasPrice: bigint } | { readonly maxFeePerGas: bigint; readonly maxPriorityFeePerGas: bigint }

export type Terms = Price & { readonly gasLimit: bigint }

export const priceCap = (price: Price): bigint => ('gasPrice' in price ? price.gasPrice : price.maxFeePerGas)

/** JSON has no bigint, so the figures are stored as decimal text. */
export const writeTerms = (terms: Terms): JsonObject =>
  Object.fromEntries(Object.entries(terms).map(([name, value]) => [name, `${value}`]))

export function readTerms(stored: JsonObject): Terms {
  const figure = (name: string): bigint => {
    const text = stored[name]
    if (typeof text === 'string' && /^\d{1,40}$/.test(text)) return BigInt(text)
    throw damagedPlan()
  }
  const gasLimit = figure('gasLimit')
  if ('gasPrice' in stored) return { gasLimit, gasPrice: figure('gasPrice') }
  const [maxFeePerGas, maxPriorityFeePerGas] = [figure('maxFeePerGas'), figure('maxPriorityFeePerGas')]
  if (maxPriorityFeePerGas > maxFeePerGas) throw damagedPlan()
  return { gasLimit, maxFeePerGas, maxPriorityFeePerGas }
}

export function readNonce({ nonce }: JsonObject): number {
  if (typeof nonce === 'number' && Number.isSafeInteger(nonce) && nonce >= 0) return nonce
  throw damagedPlan()
}

function damagedPlan(): GangwayError {
  return new GangwayError('damaged_data', 'The fee of this transaction cannot be read. Review it again.')
}
