import 'fake-indexeddb/auto'
import { pbkdf2Sync } from 'node:crypto'
import { IDBFactory } from 'fake-indexeddb'
import { wrap } from 'idb'
import { english, generateMnemonic, HDKey, hdKeyToAccount } from 'viem/accounts'
import { afterAll } from 'vitest'
import { isolateHere } from '../../providers/exchanges/testing/ccxt.ts'
import { GangwayError } from '../../src/core/errors.ts'
import { isLoopback } from '../../src/core/url.ts'
import { http } from '../../src/net/http.ts'
import { SCRIPT_SOURCES } from '../scripts.ts'
import { DATABASE_NAME } from '../storage/database.ts'
import { createWorker } from '../worker.ts'

export const PASSWORD = 'plank over harbour water'

export const REDIRECT_URI = 'https://extension.chromiumapp.org/'

export const newPhrase = () => generateMnemonic(english)

export const json = (body, status = 200) => ({ status, headers: new Headers(), text: JSON.stringify(body) })

/** viem's `mnemonicToAccount`, with Node's PBKDF2, which is several times faster than viem's own. */
const accountOf = (phrase) =>
  hdKeyToAccount(HDKey.fromMasterSeed(pbkdf2Sync(phrase.normalize('NFKD'), 'mnemonic', 2048, 64, 'sha512')))

const never = () => new Promise(() => undefined)

let readsHistory = false

/** For a whole test file. Without it the indexer rests, since it would add a third to every test's time. */
export function withHistory() {
  readsHistory = true
  afterAll(() => {
    readsHistory = false
  })
}

async function loadScript(name) {
  const script = await import(/* @vite-ignore */ `../../${SCRIPT_SOURCES[name]}`)
  if (name !== 'history' || readsHistory) return script
  return {
    createFeature: (...args) => ({ ...script.createFeature(...args), refresh: async () => undefined }),
  }
}

/**
 * The real worker on an in-memory browser. `stopWorker` and `stopAtEffect` end it as the browser would:
 * nothing that it had begun goes on, and the next request finds a new one.
 *
 * `intercept(request, forward)` may answer any request. Other requests reach loopback or fail.
 */
export function startWallet() {
  globalThis.indexedDB = new IDBFactory()
  const connections = []
  const open = indexedDB.open.bind(indexedDB)
  indexedDB.open = (...args) => {
    const request = open(...args)
    request.addEventListener('success', () => connections.push(request.result))
    return request
  }

  let life
  let effectsLeft = Infinity
  let clockAhead = 0
  let lastWindow = 0

  function startLife() {
    const own = { isOver: false, begun: [] }
    own.ended = new Promise((resolve) => {
      own.end = resolve
    })
    /** The worker can stop just before, or just after, anything that it does to the world. */
    const effect =
      (work) =>
      async (...args) => {
        const checkpoint = () => {
          if (!own.isOver && --effectsLeft < 0) wallet.stopWorker()
          return own.isOver ? never() : undefined
        }
        await checkpoint()
        const done = Promise.resolve().then(() => work(...args))
        own.begun.push(done)
        try {
          return await done
        } finally {
          await checkpoint()
        }
      }
    const area = (values) => ({
      get: async (key) => (own.isOver ? never() : values.has(key) ? JSON.parse(values.get(key)) : undefined),
      set: effect((key, value) => void values.set(key, JSON.stringify(value))),
      remove: effect((...keys) => void keys.map((key) => values.delete(key))),
    })
    own.worker = createWorker({
      now: wallet.now,
      session: area(wallet.session),
      local: area(wallet.local),
      isolate: isolateHere,
      notify: async (id, title, message) => void wallet.notifications.push({ id, title, message }),
      pages: {
        nudge: async ({ tabId }) => wallet.tabs.get(tabId)?.nudged() ?? [],
        nudgeAll: () => void [...wallet.tabs.values()].map((tab) => tab.nudged()),
        offer: async (families) => void Object.assign(wallet, { offered: families }),
        preset: effect((presets) => void Object.assign(wallet, { presets })),
        showInWallet: async (id) => void wallet.shown.push(id),
      },
      approvalWindow: {
        open: effect(() => {
          wallet.windows.add(++lastWindow)
          return lastWindow
        }),
        exists: async (id) => wallet.windows.has(id),
        focus: async () => undefined,
        close: effect((id) => void wallet.windows.delete(id)),
      },
      redirectUriFor: () => REDIRECT_URI,
      openSignInWindow: (url, capture) => wallet.signInWindow(url, capture),
      kdfCost: { memoryKiB: 64, passes: 1, lanes: 1 },
      loadScript,
      setAlarm: effect(
        (name, schedule) => void (schedule ? wallet.alarms.set(name, schedule) : wallet.alarms.delete(name)),
      ),
      http: effect(async (request) => {
        wallet.requests.push(request)
        const forward = () => {
          if (isLoopback(request.url)) return http(request)
          throw new GangwayError('unreachable', 'There is no way off this machine.')
        }
        return (await wallet.intercept(request, forward)) ?? forward()
      }),
    })
    return own
  }

  /** Gives the result once all the work behind it is done too; undefined if the worker stopped first. */
  function inWorker(work) {
    life ??= startLife()
    const { worker, ended } = life
    return Promise.race([work(worker).then((result) => worker.idle().then(() => result)), ended])
  }

  const wallet = {
    session: new Map(),
    local: new Map(),
    alarms: new Map(),
    requests: [],
    tabs: new Map(),
    windows: new Set(),
    shown: [],
    notifications: [],
    intercept: (_request, _forward) => undefined,
    signInWindow: (_url, _capture) =>
      Promise.reject(new GangwayError('refused', 'The sign-in window was closed.')),
    now: () => Date.now() + clockAhead,
    passMinutes(minutes) {
      clockAhead += minutes * 60_000
    },

    send: (message) => inWorker((worker) => worker.handle(message)),
    sendFromPage: (message, caller) => inWorker((worker) => worker.handlePage(message, caller)),
    closeWindow(id) {
      wallet.windows.delete(id)
      return inWorker((worker) => worker.windowClosed(id))
    },
    wake: () => inWorker((worker) => worker.wake()),
    async ask(method, params = {}) {
      const response = await wallet.send({ method, params })
      if (response?.ok === false) throw Object.assign(new Error(response.problem.message), response.problem)
      return response?.result
    },
    /** The test's own connection, which a stop leaves open. */
    database: () => wrap(open(DATABASE_NAME)),
    snapshot: () => JSON.parse(wallet.session.get('snapshot')),
    view: () => wallet.snapshot().wallet,
    item: (id) => wallet.view().activity.find((item) => item.id === id),

    stopWorker() {
      effectsLeft = Infinity
      if (!life) return
      life.isOver = true
      // A request that is already out still reaches its server. Waiting for it keeps the tests repeatable.
      life.end(Promise.allSettled(life.begun).then(() => undefined))
      life = undefined
      for (const connection of connections.splice(0)) connection.close()
    },
    stopAtEffect(count) {
      effectsLeft = count
    },
    /** Whether the stop that `stopAtEffect` planned is still to come. */
    isStopPlanned: () => effectsLeft !== Infinity,
    restartBrowser() {
      wallet.stopWorker()
      wallet.session.clear()
    },

    async setUp({ phrase = newPhrase(), sandboxUrl } = {}) {
      await wallet.ask('setUp', { phrase, password: PASSWORD, sandboxUrl })
      return accountOf(phrase)
    },
    unlock: () => wallet.ask('unlock', { password: PASSWORD }).then(() => wallet.ask('tick')),
  }
  return wallet
}
