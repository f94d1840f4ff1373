import { ACCOUNT_REQUESTS, OPEN_ACCOUNT_REQUESTS } from '../src/api/accounts.ts'
import { ASSET_REQUESTS } from '../src/api/assets.ts'
import { HISTORY_REQUESTS } from '../src/api/history.ts'
import type { Method, Params } from '../src/api/messages.ts'
import { GangwayError } from '../src/core/errors.ts'
import type { Chores } from './chores.ts'
import { siteFamily } from './dapps/sites.ts'
import type { HandlersOf } from './feature.ts'
import type { Features } from './features.ts'
import type { Services } from './services.ts'
import { allAssets } from './snapshot/wallet-view.ts'

/** Each loads its feature's script first. */
function passedOn<Methods extends Method>(
  requests: Record<Methods, unknown>,
  load: () => Promise<{ handlers: HandlersOf<NoInfer<Methods>> }>,
): HandlersOf<Methods> {
  const entries = (Object.keys(requests) as Methods[]).map((method) => [
    method,
    async (params: Params<Methods>) => (await load()).handlers[method](params),
  ])
  return Object.fromEntries(entries)
}

/** Every other request is refused while the wallet is locked. */
export const OPEN_METHODS: readonly Method[] = ['tick', 'touch', 'unlock', 'lock', ...OPEN_ACCOUNT_REQUESTS]

export function createHandlers(
  services: Services,
  features: Features,
  chores: Chores,
  changed: () => void,
): HandlersOf<Method> {
  const { settings, vault, keyHolder, accounts, connections, holdings, signIn } = services
  const { preferences, testMode, payments, dapps, approvals, sites } = services

  async function readHoldingsAnew(connectionId: string | undefined): Promise<void> {
    if (!connectionId) return
    const connection = await connections.get(connectionId)
    await holdings.dropChallenge(connection)
    chores.start(holdings.refresh(connection, true))
    chores.start(services.routes.refresh(connection, true))
  }

  return {
    ...passedOn(ACCOUNT_REQUESTS, features.accounts),
    ...passedOn(ASSET_REQUESTS, features.assets),
    ...passedOn(HISTORY_REQUESTS, features.history),

    tick: async () => undefined,
    refresh: ({ skipsHistory }) => chores.refresh(true, !skipsHistory),
    touch: () => keyHolder.postpone(),

    unlock: ({ password }) => vault.unlock(password),
    lock: () => keyHolder.lock(),

    listAssets: () => allAssets(services),
    async portfolioChart() {
      const [world, account, { currency }] = await Promise.all([
        settings.world(),
        accounts.current(),
        settings.get(),
      ])
      return services.chart.points(world.id, { account, currency })
    },
    setDisplay: (changes) => settings.update(() => changes),
    setCurrency: ({ currency }) => preferences.setCurrency(currency),
    async setAutoLock({ minutes }) {
      await settings.update(() => ({ autoLockMinutes: minutes }))
      await keyHolder.postpone()
    },
    setPriceSource: (params) => preferences.setPriceSource(params).then(() => chores.refresh(true)),
    async enterTestMode({ url }) {
      await testMode.enter(await testMode.find(url))
      await signIn.cancel()
    },
    leaveTestMode: () => testMode.leave().then(() => signIn.cancel()),

    listExchanges: () => services.directory.exchanges(),
    findProvider: (params) => services.directory.find(params),
    async signIn(params) {
      await readHoldingsAnew(await signIn.start(params))
      // The popup closes when that window opens, so nobody waits for it.
      chores.start(signIn.runWindow().then(readHoldingsAnew).finally(changed))
    },
    answerSignIn: ({ response }) => signIn.answer(response).then(readHoldingsAnew),
    cancelSignIn: () => signIn.cancel(),
    answerHoldings: async ({ id, response }) => holdings.answer(await connections.get(id), response),
    async retryHoldings({ id }) {
      const connection = await connections.get(id)
      if (connection.exchange) await connections.readAccess(connection)
      await readHoldingsAnew(id)
    },
    async disconnect({ id }) {
      const connection = await connections.get(id)
      await connections.remove(id)
      chores.start(
        Promise.all([
          holdings.forget(connection),
          services.routes.forget(connection),
          connections.signOut(connection),
        ]),
      )
    },

    compareRoutes: async (params) => (await payments()).comparisons.compare(params),
    reviewTransfer: async (params) => (await payments()).transferReviews.review(params),
    confirmTransfer: async ({ id, reviewId }) => (await payments()).transfers.confirm(id, reviewId),
    finishTransfer: async ({ id, reviewId }) => (await payments()).transfers.finish(id, reviewId),
    answerTransfer: async ({ id, response }) => (await payments()).transfers.answer(id, response),
    cancelTransfer: async ({ id }) => (await payments()).transfers.cancel(id),
    acceptCandidate: async ({ id, candidateId }) =>
      (await payments()).transfers.acceptCandidate(id, candidateId),
    stopWatching: async ({ id }) => (await payments()).transfers.stopWatching(id),

    findDepositAddress: async (params) => (await payments()).depositAddresses.show(params),
    reviewApproval: async (params) => (await dapps()).reviews.review(params),
    confirmApproval: async (params) => (await dapps()).decisions.confirm(params),
    rejectApprovals: async ({ ids }) =>
      approvals.reject((await approvals.waiting()).filter(({ id }) => ids.includes(id))),
    offerTopUp: async (params) => (await dapps()).offerTopUp(params),
    async setSite({ origin, family, accountId, networkId }) {
      const { site, world } = await sites.standing(origin, family)
      if (!site) throw new GangwayError('invalid_input', 'That site is not connected.')
      if (accountId) await sites.connect(origin, (await accounts.signer(accountId)).id, family)
      const network = world.networks.find((other) => other.id === networkId && siteFamily(other) === family)
      if (network) await sites.switchNetwork(origin, network.id, family)
    },
    disconnectSite: ({ origin, family }) => sites.disconnect(origin, family),
    setPhishingList: (params) => preferences.setPhishingList(params),

    maxSend: async (params) => (await payments()).sendReviews.max(params),
    reviewSend: async (params) => (await payments()).sendReviews.review(params),
    confirmSend: async ({ id, reviewId }) => (await payments()).sends.confirm(id, reviewId),
    resend: async ({ id }) => (await payments()).sends.resend(id),
    abandonSend: async ({ id }) => (await payments()).sends.abandon(id),
    reviewSpeedUp: async ({ id }) => (await payments()).sends.reviewSpeedUp(id),
    confirmSpeedUp: async ({ id, reviewId }) => (await payments()).sends.confirmSpeedUp(id, reviewId),
    reviewCancel: async ({ id }) => (await payments()).sends.reviewCancel(id),
    confirmCancel: async ({ id, reviewId }) => (await payments()).sends.confirmCancel(id, reviewId),
  }
}
