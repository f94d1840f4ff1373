import type { HISTORY_REQUESTS } from '../../src/api/history.ts'
import { invalid } from '../../src/core/errors.ts'
import type { Network } from '../chains/network.ts'
import type { FeatureContext, HandlersOf } from '../feature.ts'
import type { World } from '../settings/world.ts'
import { isWhole, type Subject, talliesOf } from './book.ts'
import { bookView } from './book-view.ts'
import { HistoryChoices } from './choices.ts'
import { HISTORY_FAMILIES } from './families.ts'
import { Indexer } from './indexer.ts'
import { exportPage, type Library, timelinePage } from './pages.ts'
import { paymentFor, paymentViewer } from './payments.ts'
import type { Row } from './row.ts'
import { rowView } from './row-view.ts'
import type { Seen } from './seen.ts'
import { HistoryStore } from './store.ts'
import { readChoices } from './view.ts'

const hasExplorer = ({ network }: Subject): boolean => network.family in HISTORY_FAMILIES

export function createFeature(context: FeatureContext) {
  const { services } = context
  const { accounts, settings, database } = services
  const store = new HistoryStore(database, (address) =>
    accounts.list().then(
      (all) =>
        all.every(({ identities }) => Object.values(identities).every((one) => one.address !== address)),
      // While locked there is no telling.
      () => false,
    ),
  )
  const choices = new HistoryChoices(services)
  const indexer = new Indexer(context, store, choices)

  /** The current account, on each network that is switched on. */
  async function subjectsIn(world: World): Promise<Subject[]> {
    return (await accounts.places(await accounts.current(), world.networks)).map((place) => ({
      world,
      ...place,
    }))
  }

  async function library(): Promise<Library> {
    const world = await settings.world()
    const books = (await subjectsIn(world)).map(async (subject) => ({
      ...subject,
      book: await store.book(subject),
    }))
    return { world, books: await Promise.all(books) }
  }

  const handlers: HandlersOf<keyof typeof HISTORY_REQUESTS> = {
    readTimeline: async (params) => timelinePage(services, await library(), params),
    exportHistory: async (params) => exportPage(services, await library(), params),

    async readPayment({ id }) {
      const world = await settings.world()
      const payment = (await services.transferJournal.get(id)) ?? (await services.sendJournal.get(id))
      return payment?.world === world.id ? (await paymentViewer(services, world))(payment) : undefined
    },

    async readChainRow({ id }) {
      const row = await database.get<Row>('rows', id)
      const owner = (await library()).books.find(({ book }) => book.id === row?.book)
      if (!row || !owner) return undefined
      return {
        ...rowView(row, owner),
        paymentId: (await paymentFor(services, row, owner))?.id,
      }
    },

    async readReconciliation() {
      const { world, books } = await library()
      const { rebasing } = await readChoices(services, world.id)
      return books.map((book) => bookView(book, rebasing))
    },

    setRebasing: async (params) => choices.setRebasing(await settings.world(), params),

    listExplorers: async () =>
      Promise.all(
        (await library()).books.filter(hasExplorer).map((one) => choices.explorerView(one, one.book)),
      ),

    async setExplorer(params) {
      const subject = (await subjectsIn(await settings.world())).find(
        ({ network }) => network.id === params.networkId,
      )
      if (!subject || !hasExplorer(subject)) throw invalid('That network is not switched on.')
      await choices.setExplorer(subject, params)
      // Not awaited: a turn on a slow node may hold the book for a while.
      context.start(indexer.forgetWalk(subject).then(() => indexer.refresh(subject, false)))
    },
  }

  return {
    handlers,

    async refresh(force: boolean): Promise<void> {
      for (const subject of await subjectsIn(await settings.world()))
        context.start(indexer.refresh(subject, force))
    },

    /** From storage alone. */
    async seen(world: World, network: Network, address: string): Promise<Seen> {
      const book = await store.book({ world, network, address })
      const assets = talliesOf(book)
        .filter(([asset, { label }]) => label && asset !== network.nativeAsset.id)
        .map(([asset]) => asset)
      return { assets, grants: book.grants, isWhole: isWhole(book) }
    },
  }
}
