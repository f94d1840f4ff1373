// A wallet that is set up as a user's would be, with its vault at full cost, on eight networks.
import type { Page } from '@playwright/test'
import { Wallet } from 'ethers'
import type { Method, Params, Response, Result } from '../../src/api/messages.ts'
import { settingsFor } from './networks.ts'
import type { Nodes } from './nodes.ts'
import { type Rig, until } from './rig.ts'

declare const chrome: {
  runtime: { sendMessage(message: object): Promise<object> }
  storage: { local: { set(values: object): Promise<void> } }
}

export const PASSWORD = 'plank over harbour water'

/** The first row of the wallet's own balances. */
export const BALANCES = '[aria-label="In your wallet"] .row'

export interface Size {
  /** On each network, and all of them held. Never fewer than the network's own few. */
  readonly tokens: number
  readonly accounts: number
}

export async function ask<M extends Method>(page: Page, method: M, params: Params<M>): Promise<Result<M>> {
  // Without the snapshot, which Playwright would be slow to copy.
  const send = async (message: object) => ({
    ...(await chrome.runtime.sendMessage(message)),
    snapshot: undefined,
  })
  const sent = page.evaluate(send, { method, params } as object)
  const response = (await sent) as Response<M>
  if (!response.ok) throw new Error(`${method}: ${response.problem.message}`)
  return response.result
}

export async function setUpScene(rig: Pick<Rig, 'context'>, nodes: Nodes, size: Size): Promise<void> {
  const page = await until('the first screen', () =>
    rig.context.pages().find((one) => one.url().endsWith('tab.html')),
  )
  await page.getByRole('button').first().waitFor()
  await page.evaluate(
    (settings) =>
      new Promise((resolve) => {
        const opening = indexedDB.open('gangway')
        opening.onsuccess = () => {
          const transaction = opening.result.transaction('records', 'readwrite')
          transaction.objectStore('records').put(settings, 'settings')
          transaction.oncomplete = () => resolve(opening.result.close())
        }
      }),
    (await settingsFor(nodes, size.tokens)) as object,
  )
  const { address, mnemonic } = Wallet.createRandom()
  await ask(page, 'setUp', { phrase: mnemonic?.phrase ?? '', password: PASSWORD })
  for (let index = 1; index < size.accounts; index += 1)
    await ask(page, 'watchAddress', { address: `0x${`${index}`.padStart(40, 'b')}` })
  await ask(page, 'selectAccount', { id: address })
  await page.locator(BALANCES).first().waitFor({ timeout: 120_000 })
  await page.locator('[aria-label="Refresh"]').waitFor({ timeout: 120_000 })
  await page.close()
}
