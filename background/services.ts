import { Accounts } from './accounts/accounts.ts'
import { Chains } from './chains/chains.ts'
import { Connections } from './connections/connections.ts'
import { Directory } from './connections/directory.ts'
import { Holdings } from './connections/holdings.ts'
import { Routes } from './connections/routes.ts'
import { SIGN_IN_SHELF, SignIn } from './connections/sign-in.ts'
import type { Platform } from './platform.ts'
import { Balances } from './portfolio/balances.ts'
import { Prices } from './portfolio/prices.ts'
import { Readings } from './portfolio/readings.ts'
import { SendReviews } from './sending/reviews.ts'
import * as send from './sending/send.ts'
import { Sends } from './sending/sends.ts'
import { Preferences } from './settings/preferences.ts'
import { SettingsStore } from './settings/settings.ts'
import { TestMode } from './settings/test-mode.ts'
import { Database } from './storage/database.ts'
import { Journal } from './storage/journal.ts'
import { KeyedRequester } from './transfers/keyed-requester.ts'
import { OnceRequester } from './transfers/once-requester.ts'
import { TransferReviews } from './transfers/reviews.ts'
import * as transfer from './transfers/transfer.ts'
import { Transfers } from './transfers/transfers.ts'
import { Watcher } from './transfers/watcher.ts'
import { VaultCopies } from './vault/copies.ts'
import { KeyHolder } from './vault/key-holder.ts'
import { Vault } from './vault/vault.ts'

export interface Events {
  /** Something that the user can see was stored. It must not throw. */
  changed(): Promise<void>
  /** A transfer or a send was stored. Resolves once an alarm is set that would resume it. */
  journalChanged(): Promise<void>
  transferMoved(moved: transfer.Transfer): void
  sendEnded(ended: send.Send): void
}

/** Wires the services together. It does no I/O, so the worker starts at once. */
export function createServices(platform: Platform, events: Events) {
  const database = new Database()
  const settings = new SettingsStore(database, platform.local)
  const keyHolder = new KeyHolder(
    platform,
    async () => (await settings.get()).autoLockMinutes,
    [SIGN_IN_SHELF],
    events.changed,
  )
  const vault = new Vault(platform, new VaultCopies(database, platform.local), keyHolder)
  const chains = new Chains(platform)
  const connections = new Connections(platform, vault, settings)
  const directory = new Directory(platform, connections, settings)
  const signIn = new SignIn(platform, connections, directory)
  const readings = new Readings(database, platform.now, events.changed)
  const shared = {
    platform,
    settings,
    chains,
    connections,
    accounts: new Accounts(vault, chains, settings, platform.loadScript),
    holdings: new Holdings(platform, connections, readings),
    routes: new Routes(connections, readings),
    prices: new Prices(platform, settings, readings),
    transferJournal: new Journal<transfer.Transfer>(database, 'transfers', transfer, events.journalChanged),
    sendJournal: new Journal<send.Send>(database, 'sends', send, events.journalChanged),
  }
  const transferReviews = new TransferReviews(shared)
  const sendReviews = new SendReviews(shared)
  const watcher = new Watcher(shared)
  const requesters = {
    once: new OnceRequester({ ...shared, watcher }),
    keyed: new KeyedRequester({ ...shared, watcher }),
  }
  return {
    ...shared,
    keyHolder,
    vault,
    directory,
    signIn,
    transferReviews,
    sendReviews,
    balances: new Balances(chains, readings),
    preferences: new Preferences(settings, chains, shared.accounts),
    testMode: new TestMode(platform, settings, chains, connections, readings),
    transfers: new Transfers({
      ...shared,
      reviews: transferReviews,
      requesters,
      watcher,
      moved: events.transferMoved,
    }),
    sends: new Sends({ ...shared, reviews: sendReviews, ended: events.sendEnded }),
  }
}

export type Services = ReturnType<typeof createServices>
