import { type Method, type Params, REQUESTS, type Response, type Result } from '../src/api/messages.ts'
import type { PageReply } from '../src/api/page.ts'
import type { Snapshot } from '../src/api/views.ts'
import { GangwayError, toProblem } from '../src/core/errors.ts'
import { isRecord } from '../src/core/json.ts'
import { Chores } from './chores.ts'
import type { Caller } from './dapps/approval.ts'
import { answerPage } from './dapps/door.ts'
import { createFeatures } from './features.ts'
import { createHandlers, OPEN_METHODS } from './handlers.ts'
import type { Platform } from './platform.ts'
import { createServices } from './services.ts'
import { Publisher } from './snapshot/publisher.ts'

export interface Worker {
  /** Answers one request of the UI. It never throws. */
  handle(message: unknown): Promise<Response>
  /** Answers a content script. It never throws. */
  handlePage(message: unknown, caller: Caller): Promise<PageReply | undefined>
  windowClosed(id: number): Promise<void>
  /** For start-up and alarms: resumes open work, and locks if it is time. */
  wake(): Promise<Snapshot>
  /** Resolves when the work that requests and alarms started has ended. */
  idle(): Promise<void>
}

const isMethod = (name: unknown): name is Method => typeof name === 'string' && Object.hasOwn(REQUESTS, name)

export function createWorker(platform: Platform): Worker {
  const changed = async (): Promise<void> => chores.start(publisher.publish())
  const services = createServices(platform, {
    changed,
    journalChanged: () => chores.schedule().then(changed),
    transferMoved: (transfer) => chores.start(chores.afterTransferMoved(transfer)),
    sendEnded: (send) => chores.start(chores.afterSendEnded(send)),
  })
  const publisher: Publisher = new Publisher(services)
  const features = createFeatures({
    services,
    changed,
    start: (work) => chores.start(work),
    refresh: (force) => chores.refresh(force),
  })
  const chores: Chores = new Chores(services, features)
  const handlers = createHandlers(services, features, chores, changed)

  async function dispatch<M extends Method>(method: M, params: unknown): Promise<Result<M>> {
    const parsed = REQUESTS[method].safeParse(params)
    if (!parsed.success) {
      const [issue] = parsed.error.issues
      const fault = issue?.code === 'too_big' ? 'is too long' : 'is missing or not valid'
      throw new GangwayError('invalid_input', `The ${issue?.path.join('.') || 'request'} ${fault}.`)
    }
    if (!OPEN_METHODS.includes(method)) await services.keyHolder.key()
    return handlers[method](parsed.data as Params<M>)
  }

  async function answer(message: unknown): Promise<Response> {
    try {
      if (!isRecord(message) || !isMethod(message.method)) {
        throw new GangwayError('invalid_input', 'Gangway does not know that request.')
      }
      return { ok: true, result: await dispatch(message.method, message.params) }
    } catch (error) {
      return { ok: false, problem: toProblem(error) }
    }
  }

  const isSetUp = (snapshot?: Snapshot): boolean =>
    snapshot?.phase === 'unlocked' || snapshot?.phase === 'locked'

  return {
    async handle(message) {
      chores.noteWindow()
      const response = await answer(message)
      const snapshot = await publisher.publish().catch(() => undefined)
      if (snapshot?.phase === 'unlocked')
        chores.start(services.settings.world().then(({ id }) => services.chart.note(id, snapshot.wallet)))
      chores.start(services.approvals.resume())
      // A request means that a window is open, and may have made work for the machines.
      if (isSetUp(snapshot)) {
        chores.start(chores.advance())
        // After unlocking, the window first paints what is stored. Its next tick starts the refresh.
        if (!isRecord(message) || message.method !== 'unlock') chores.start(chores.refresh(false))
      }
      return { ...response, snapshot }
    },

    handlePage: (message, caller) => answerPage(services, message, caller),

    windowClosed: (id) => services.approvals.windowClosed(id),

    async wake() {
      const snapshot = await publisher.publish()
      chores.start(services.approvals.resume())
      if (isSetUp(snapshot)) chores.start(chores.advance())
      return snapshot
    },

    idle: () => chores.idle(),
  }
}
