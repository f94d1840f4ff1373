// Faults between the wallet and a full provider, and what must be true after them.
import { parseEther } from 'viem'
import { expect } from 'vitest'
import { GangwayError } from '../../src/core/errors.ts'
import { json } from './wallet.ts'

const BOUGHT = parseEther('0.02866012')

export const isTransfer = ({ url, method }) => method === 'POST' && url.endsWith('/api/v1/transfer')
export const isLookUp = ({ url }) => url.includes('/transfers/') && !url.endsWith('/cancel')
export const lost = () => Promise.reject(new GangwayError('unreachable', 'The exchange gave no answer.'))

/** Applies `fault` to the next `times` requests that `matches` picks. */
export function failNext(wallet, matches, fault, times = 1) {
  let left = times
  wallet.intercept = (request, forward) => (matches(request) && left-- > 0 ? fault(forward) : undefined)
}

/** Changes the JSON of the replies to the requests that `matches` picks. */
export function rewrite(wallet, matches, change) {
  wallet.intercept = async (request, forward) =>
    matches(request) ? json(change(JSON.parse((await forward()).text))) : undefined
}

export async function expectPaidOnce(customer, id) {
  expect(await customer.later(id)).toMatchObject({ status: 'arrived', received: '0.02866012' })
  expect([await customer.cad(), await customer.wei()]).toEqual(['1950', BOUGHT])
}
