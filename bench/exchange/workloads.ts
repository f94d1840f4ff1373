import { randomUUID } from 'node:crypto'
import { PATHS } from '../../providers/protocol/basic.ts'
import { FULL_PATHS } from '../../providers/protocol/full.ts'
import type { Books } from '../../sandbox/exchange/back-office.ts'
import { call } from './load.ts'

/** The tokens of two users: one whose transfers are paid, and one whose transfers stop at the ledger. */
export interface Customers {
  readonly paid: string
  readonly held: string
}

export type Workload = (url: string, customers: Customers) => Promise<void>

const TRANSFER = {
  accountId: 'chequing',
  sourceCurrencySymbol: 'CAD',
  destinationCurrencySymbol: 'ETH',
  sourceAmount: '1',
  asset: 'eip155:31337/slip44:60',
  destinationAddress: `0x${'42'.repeat(20)}`,
}

export async function signUp(exchange: Books, exchangeUrl: string): Promise<Customers> {
  async function tokenOf(holdsTransfers: boolean): Promise<string> {
    const user = await exchange.createUser({ balances: { CAD: '1000000' }, challenges: [], holdsTransfers })
    const url = `${exchangeUrl}${PATHS.login}`
    const { requestId } = await call<{ requestId: string }>({ url, body: user })
    const [challengeResponse] = await exchange.codes(user.username)
    return (await call<{ token: string }>({ url, body: { requestId, challengeResponse } })).token
  }
  return { paid: await tokenOf(false), held: await tokenOf(true) }
}

async function transfer(url: string, token: string, expected: string): Promise<void> {
  const query = new URLSearchParams(TRANSFER)
  const { quoteId } = await call<{ quoteId: string }>({ url: `${url}${PATHS.estimate}?${query}`, token })
  const order = { url: `${url}${PATHS.transfer}`, token, key: randomUUID(), body: { ...TRANSFER, quoteId } }
  const { status } = await call<{ status: string }>(order)
  if (status !== expected) throw new Error(`A transfer is ${status}, and not ${expected}.`)
}

export const WORKLOADS: Record<string, Workload> = {
  'Asset reads': (url, { paid }) => call({ url: `${url}${PATHS.assets}`, token: paid }),
  'History pages': (url, { paid }) => call({ url: `${url}${FULL_PATHS.history}`, token: paid }),
  'Transfers to the ledger': (url, { held }) => transfer(url, held, 'held'),
  'Transfers to the chain': (url, { paid }) => transfer(url, paid, 'sent'),
}
