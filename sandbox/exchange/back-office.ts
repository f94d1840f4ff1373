import { randomBytes } from 'node:crypto'
import type { Database } from '../../providers/server/index.ts'
import { isRecord } from '../../src/core/json.ts'
import {
  amountText,
  baseUnits,
  type Currency,
  listingOf,
  perCurrency,
  USUAL_CURRENCIES,
} from './currencies.ts'
import type { Exchange } from './exchange.ts'
import { holdings, houseBalances, type Totals, trialBalance } from './ledger.ts'
import { inbox } from './messages.ts'
import { type Payout, type PayoutState, recordRelease } from './payout-book.ts'
import { addUser, findUserId, type Login, type Policy, USUAL_POLICY } from './users.ts'

export const DEMO_LOGIN = { username: 'demo', password: 'gangway-demo' } as const

/** Decimal text with no trailing zeros, such as `2050` or `0.5`. */
type Balances = Record<Currency, string>

interface User extends Login {
  readonly userId: string
}

interface TransferRecord {
  /** The API's `transferId`. */
  readonly id: string
  readonly state: PayoutState
  readonly sourceSymbol: Currency
  readonly sourceAmount: string
  readonly destinationSymbol: Currency
  readonly destinationAmount: string
  readonly destinationAddress: string
  readonly hash: string | undefined
}

/** What needs only the exchange's database, and so works beside replicas in other processes too. */
export interface Books {
  /** A currency left out of `balances` gets the demo user's amount. The login is random unless given. */
  createUser(options?: Partial<Login & Policy> & { balances?: Partial<Balances> }): Promise<User>
  balances(username: string): Promise<Balances>
  /** Newest first. A transfer is listed once its money has been taken. */
  transfers(username: string): Promise<TransferRecord[]>
  /** Newest first. */
  codes(username: string): Promise<string[]>
  /** The sum of all postings in each currency, which must be zero. */
  trialBalance(): Promise<Balances>
  /** What the ledger says that the hot wallet holds. */
  hotWalletBalances(): Promise<Balances>
}

/** The operator's view of the exchange, for code in the same process. None of it is served over HTTP. */
export interface BackOffice extends Books {
  readonly hotWalletAddress: string
  /** Approves the user's waiting `device` and `page` challenges. Throws when there is none. */
  approve(username: string): Promise<void>
  /** Declines them. Throws when there is none. */
  decline(username: string): Promise<void>
  /** Lets the user's held transfers go, and waits for them as a reply would. */
  release(username: string): Promise<void>
  revokeTokens(username: string): Promise<void>
  /** Resolves when every payout that is not held has been mined and booked, and every mined deposit. */
  settled(): Promise<void>
}

const toBalances = (totals: Totals): Balances =>
  perCurrency(Object.keys(totals), (currency) => amountText(totals[currency] ?? 0n, currency))

async function idOf(db: Database, username: string): Promise<string> {
  const userId = await findUserId(db, username)
  if (!userId) throw new Error(`The exchange has no user “${username}”.`)
  return userId
}

export function books(db: Database, currencies: readonly Currency[] = USUAL_CURRENCIES): Books {
  return {
    async createUser({
      username = `user-${randomBytes(6).toString('hex')}`,
      password = randomBytes(12).toString('base64url'),
      balances = {},
      challenges = USUAL_POLICY.challenges,
      holdsTransfers = USUAL_POLICY.holdsTransfers,
      quoteSeconds = USUAL_POLICY.quoteSeconds,
    } = {}) {
      const opening = perCurrency(currencies, (currency) =>
        baseUnits(balances[currency] ?? listingOf(currency).opening, currency),
      )
      const policy = { challenges, holdsTransfers, quoteSeconds }
      return { username, password, userId: await addUser(db, { username, password }, opening, policy) }
    },
    balances: async (username) => toBalances(await holdings(db, await idOf(db, username))),
    async transfers(username) {
      const userId = await idOf(db, username)
      const { rows } =
        await db.sql<Payout>`select * from payouts where user_id = ${userId} order by position desc`
      return rows.map(toRecord)
    },
    codes: async (username) => (await inbox(db, await idOf(db, username))).flatMap(({ code }) => code ?? []),
    trialBalance: async () => toBalances(await trialBalance(db)),
    hotWalletBalances: async () => toBalances(await houseBalances(db, 'hot-wallet')),
  }
}

export function backOffice({ db, wallet, provider, outbox, deposits, currencies }: Exchange): BackOffice {
  async function decide(decision: 'approve' | 'decline', username: string): Promise<void> {
    const messages = await inbox(db, await idOf(db, username))
    const waiting = messages.filter(({ type, state }) => type !== 'code' && state === 'waiting')
    if (waiting.length === 0) throw new Error(`Nothing is waiting for “${username}” to approve.`)
    for (const { challengeId } of waiting) await provider[decision](challengeId)
  }

  return {
    ...books(db, currencies),
    hotWalletAddress: wallet.address,
    approve: (username) => decide('approve', username),
    decline: (username) => decide('decline', username),
    async release(username) {
      const ids = await recordRelease(provider, await idOf(db, username))
      await Promise.all(ids.map((id) => outbox.follow(id)))
    },
    revokeTokens: async (username) => provider.revokeTokens(await idOf(db, username)),
    settled: () => outbox.settled().then(() => deposits.settled()),
  }
}

/** An earlier run, or another replica, may have added them. */
export async function addDemoUser({ db, currencies }: Pick<Exchange, 'db' | 'currencies'>): Promise<void> {
  if (await findUserId(db, DEMO_LOGIN.username)) return
  try {
    await books(db, currencies).createUser(DEMO_LOGIN)
  } catch (error) {
    if (!isRecord(error) || error.constraint !== 'users_username_key') throw error
  }
}

function toRecord(payout: Payout): TransferRecord {
  return {
    id: payout.id,
    state: payout.state,
    sourceSymbol: payout.source,
    sourceAmount: amountText(BigInt(payout.source_amount), payout.source),
    destinationSymbol: payout.destination,
    destinationAmount: amountText(BigInt(payout.destination_amount), payout.destination),
    destinationAddress: payout.address,
    hash: payout.hash ?? undefined,
  }
}
