import type { Random } from '../random.ts'

/** Each of the first three keeps its order, as in a browser. Requests overtake each other. */
type Lane = 'database' | 'storage' | 'compute' | 'network' | 'slow'

type Task = () => unknown

const WEIGHTS: readonly (readonly [Lane, number])[] = [
  ['database', 100],
  ['storage', 100],
  ['compute', 100],
  ['network', 30],
  ['slow', 1],
]
const MAX_TASKS = 50_000

/** From a promise's callback, Node runs a tick only once no other such callback is left. */
const stillness = (): Promise<void> => new Promise((done) => queueMicrotask(() => process.nextTick(done)))

/** The event loop of one worker's life: all that it waits for ends here, in an order that the seed decides. */
export class Loop {
  isOver = false
  private readonly lanes: Record<Lane, Task[]> = {
    database: [],
    storage: [],
    compute: [],
    network: [],
    slow: [],
  }

  constructor(private readonly random: Random) {}

  /** Never settles if the worker dies first, or during `work`. */
  add<Value>(lane: Lane, work: () => Value | Promise<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      this.lanes[lane].push(async () => {
        try {
          const value = await work()
          if (!this.isOver) resolve(value)
        } catch (error) {
          if (!this.isOver) reject(error)
        }
      })
    })
  }

  /** Until the worker is idle or dead. `between` runs while it stands still between two events. */
  async run(between: () => Promise<void>): Promise<void> {
    for (let count = 0; count < MAX_TASKS; count += 1) {
      await stillness()
      const task = this.isOver ? undefined : this.take()
      if (!task) return
      await between()
      if (!this.isOver) await task()
    }
    throw new Error(`The worker is still busy after ${MAX_TASKS} events.`)
  }

  private take(): Task | undefined {
    const ready = WEIGHTS.filter(([lane]) => this.lanes[lane].length > 0)
    let roll = this.random.next() * ready.reduce((sum, [, weight]) => sum + weight, 0)
    for (const [lane, weight] of ready) {
      roll -= weight
      if (roll >= 0) continue
      const tasks = this.lanes[lane]
      return tasks.splice(lane === 'network' ? this.random.between(0, tasks.length - 1) : 0, 1)[0]
    }
    return undefined
  }
}
