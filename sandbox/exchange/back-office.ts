import { randomBytes } from 'node:crypto'
import { inbox } from './challenges.ts'
import { amountText, baseUnits, type Currency, perCurrency } from './currencies.ts'
import type { Exchange } from './exchange.ts'
import { accountBalances, holdings, type Totals, trialBalance } from './ledger.ts'
import { revokeTokens } from './tokens.ts'
import { listTransfers, type TransferRecord } from './transfer-book.ts'
import { addUser, findUserId, type Login } from './users.ts'

/** Decimal text with no trailing zeros, such as `2050` or `0.5`. */
export type Balances = Record<Currency, string>

export interface User extends Login {
  readonly userId: string
}

/** The operator's view of the exchange, for code in the same process. None of it is served over HTTP. */
export interface BackOffice {
  readonly hotWalletAddress: string
  /** A currency left out of `balances` gets the demo user's amount. The login is random unless given. */
  createUser(options?: Partial<Login> & { balances?: Partial<Balances> }): Promise<User>
  balances(username: string): Promise<Balances>
  /** Newest first. A transfer is listed once its code has been accepted. */
  transfers(username: string): Promise<TransferRecord[]>
  /** Newest first. */
  codes(username: string): Promise<string[]>
  revokeTokens(username: string): Promise<void>
  /** The sum of all postings in each currency, which must be zero. */
  trialBalance(): Promise<Balances>
  /** What the ledger says that the hot wallet holds. */
  hotWalletBalances(): Promise<Balances>
  /** Resolves when every payout sent so far has been mined and booked. */
  settled(): Promise<void>
}

const DEFAULT_BALANCES: Balances = { CAD: '2050.00', ETH: '0.5', USDC: '250' }

const toBalances = (totals: Totals): Balances =>
  perCurrency((currency) => amountText(totals[currency], currency))

export function backOffice({ db, chain, payouts }: Exchange): BackOffice {
  async function idOf(username: string): Promise<string> {
    const userId = await findUserId(db, username)
    if (!userId) throw new Error(`The exchange has no user “${username}”.`)
    return userId
  }

  return {
    hotWalletAddress: chain.hotWallet.address,
    async createUser({
      username = `user-${randomBytes(6).toString('hex')}`,
      password = randomBytes(12).toString('base64url'),
      balances = {},
    } = {}) {
      const opening = perCurrency((currency) =>
        baseUnits(balances[currency] ?? DEFAULT_BALANCES[currency], currency),
      )
      return { username, password, userId: await addUser(db, { username, password }, opening) }
    },
    balances: async (username) => toBalances(await holdings(db, await idOf(username))),
    transfers: async (username) => listTransfers(db, await idOf(username)),
    codes: async (username) => (await inbox(db, await idOf(username))).map(({ code }) => code),
    revokeTokens: async (username) => revokeTokens(db, await idOf(username)),
    trialBalance: async () => toBalances(await trialBalance(db)),
    hotWalletBalances: async () => toBalances(await accountBalances(db, 'hot-wallet')),
    settled: () => payouts.settled(),
  }
}
