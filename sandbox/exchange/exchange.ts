import type { LocalChain } from '../chain/local-chain.ts'
import type { Database } from './database.ts'
import { book, debitAndCredit, HOUSE_ACCOUNTS, openAccount } from './ledger.ts'
import { Payouts } from './payouts.ts'
import { Transfers } from './transfers.ts'

export const EXCHANGE_NAME = 'Sandbox Exchange'

/** The exchange without its HTTP layer. */
export interface Exchange {
  readonly db: Database
  readonly chain: LocalChain
  readonly payouts: Payouts
  readonly transfers: Transfers
}

export async function openExchange(db: Database, chain: LocalChain): Promise<Exchange> {
  await db.transaction(async (tx) => {
    for (const account of HOUSE_ACCOUNTS) await openAccount(tx, account)
    await book(tx, 'Opening funds of the hot wallet', [
      ...debitAndCredit('hot-wallet', 'capital', 'ETH', chain.openingFunds.ETH),
      ...debitAndCredit('hot-wallet', 'capital', 'USDC', chain.openingFunds.USDC),
    ])
  })
  const payouts = new Payouts(db, chain)
  return { db, chain, payouts, transfers: new Transfers(db, payouts, chain.hotWallet.address) }
}
