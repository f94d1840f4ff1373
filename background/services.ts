import { Accounts } from './accounts/accounts.ts'
import { Chains } from './chains/chains.ts'
import { Connections } from './connections/connections.ts'
import { Directory } from './connections/directory.ts'
import { Holdings } from './connections/holdings.ts'
import { Routes } from './connections/routes.ts'
import { SIGN_IN_SHELF, SignIn } from './connections/sign-in.ts'
import { ApprovalQueue } from './dapps/queue.ts'
import { Sites } from './dapps/sites.ts'
import type { Platform } from './platform.ts'
import { Balances } from './portfolio/balances.ts'
import { Chart } from './portfolio/chart.ts'
import { Prices } from './portfolio/prices.ts'
import { Readings } from './portfolio/readings.ts'
import * as send from './sending/send.ts'
import { Preferences } from './settings/preferences.ts'
import { SettingsStore } from './settings/settings.ts'
import { TestMode } from './settings/test-mode.ts'
import { Database } from './storage/database.ts'
import { Journal } from './storage/journal.ts'
import { claimsOf, isOpen, type Transfer } from './transfers/transfer.ts'
import { VaultCopies } from './vault/copies.ts'
import { KeyHolder } from './vault/key-holder.ts'
import { Vault } from './vault/vault.ts'

export interface Events {
  /** Something that the user can see was stored. It must not throw. */
  changed(): Promise<void>
  /** A transfer or a send was stored. Resolves once an alarm is set that would resume it. */
  journalChanged(): Promise<void>
  transferMoved(moved: Transfer): void
  sendEnded(ended: send.Send): void
}

function createShared(platform: Platform, events: Events) {
  const database = new Database()
  const settings = new SettingsStore(database, platform.local)
  const keyHolder = new KeyHolder(
    platform,
    async () => (await settings.get()).autoLockMinutes,
    [SIGN_IN_SHELF],
    () => {
      // Not awaited: a read of the vault may be what found the deadline passed.
      void vault.forgetOpened()
      return events.changed()
    },
  )
  const vault: Vault = new Vault(platform, new VaultCopies(database, platform.local), keyHolder)
  const chains = new Chains(platform, vault)
  const accounts = new Accounts(vault, chains, settings)
  const connections = new Connections(platform, vault, settings)
  const readings = new Readings(database, platform.now, events.changed)
  const sendJournal = new Journal<send.Send>(database, 'sends', send, events.journalChanged)
  return {
    platform,
    database,
    settings,
    keyHolder,
    vault,
    chains,
    connections,
    readings,
    accounts,
    holdings: new Holdings(platform, connections, readings),
    routes: new Routes(connections, readings),
    prices: new Prices(platform, settings, readings),
    balances: new Balances(chains, readings),
    transferJournal: new Journal<Transfer>(
      database,
      'transfers',
      { isOpen, claimsOf },
      events.journalChanged,
    ),
    sendJournal,
    sites: new Sites(platform, database, settings, keyHolder, accounts, events.changed),
    approvals: new ApprovalQueue(platform, sendJournal, events.changed),
  }
}

export type Shared = ReturnType<typeof createShared>

/** What a lazy script makes is made once, since it holds locks. A failure is not kept. */
export function once<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined
  return () => {
    made ??= make().catch((error: unknown) => {
      made = undefined
      throw error
    })
    return made
  }
}

/** Wires the services together. It does no I/O, so the worker starts at once. */
export function createServices(platform: Platform, events: Events) {
  const shared = createShared(platform, events)
  const { settings, chains, connections, readings } = shared
  const directory = new Directory(platform, connections, settings)
  const payments = once(async () => (await platform.loadScript('payments')).createPayments(shared, events))
  return {
    ...shared,
    directory,
    chart: new Chart(shared.database, platform.now),
    signIn: new SignIn(platform, connections, directory),
    preferences: new Preferences(settings),
    testMode: new TestMode(platform, settings, chains, connections, readings),
    payments,
    dapps: once(async () => (await platform.loadScript('dapps')).createDapps(shared, payments)),
  }
}

export type Services = ReturnType<typeof createServices>
