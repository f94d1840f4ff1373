import { Locks } from '../locks.ts'
import type { StorageArea } from '../platform.ts'
import { fromTaggedJson, toTaggedJson } from './tagged-json.ts'

/** Keeps the last few values of one kind in session storage: past a worker's stop, but never on disk. */
export class Shelf<Value> {
  private readonly locks = new Locks()

  constructor(
    private readonly session: StorageArea,
    private readonly name: string,
    private readonly capacity = 20,
  ) {}

  async entries(): Promise<[string, Value][]> {
    const stored = await this.session.get(this.name)
    return typeof stored === 'string' ? fromTaggedJson(stored) : []
  }

  async get(key: string): Promise<Value | undefined> {
    return new Map(await this.entries()).get(key)
  }

  /** Undefined removes the value. */
  set(key: string, value: Value | undefined): Promise<void> {
    return this.locks.run('write', async () => {
      const entries = (await this.entries()).filter(([other]) => other !== key)
      if (value !== undefined) entries.push([key, value])
      await this.session.set(this.name, toTaggedJson(entries.slice(-this.capacity)))
    })
  }

  clear(): Promise<void> {
    return this.locks.run('write', () => this.session.remove(this.name))
  }
}
