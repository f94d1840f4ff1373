// As much of IndexedDB, in the shape that `idb` gives it, as the worker uses. A transaction commits in one event,
// so a death or a full disk finds it whole or not at all.
import { compareKeys, isKey, type Key, type KeyRange, matches } from './keys.ts'

interface Store {
  readonly keyPath?: string
  readonly indexes: Map<string, { readonly path: string | string[]; readonly multiEntry?: boolean }>
  readonly records: Map<string, unknown>
}

export type Stores = Map<string, Store>

/** Both run in the order in which they were called. */
export interface Disk {
  read<Value>(work: () => Value): Promise<Value>
  commit(stores: readonly string[], apply: () => void): Promise<void>
}

interface Cursor {
  readonly value: unknown
  continue(): Promise<Cursor | null>
}

/** `structuredClone` would take a third of a run's time. */
export function copy<Value>(value: Value): Value {
  if (typeof value === 'function') throw new DOMException('A function cannot be stored.', 'DataCloneError')
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value)) return value.map(copy) as Value
  if (value instanceof Map) return new Map(copy([...value])) as Value
  if (Object.getPrototypeOf(value) !== Object.prototype) return structuredClone(value)
  const result = { ...value }
  for (const name in result) if (typeof result[name] === 'object') result[name] = copy(result[name])
  return result
}

const field = (record: unknown, name: string): unknown => Reflect.get(Object(record), name)

function search({ indexes, records }: Store, name: string, query: Key | KeyRange): unknown[] {
  const index = indexes.get(name)
  if (!index) throw new DOMException(`There is no index “${name}”.`, 'NotFoundError')
  const { path, multiEntry } = index
  const found: { place: Key; record: unknown }[] = []
  for (const [id, record] of records) {
    const value = typeof path === 'string' ? field(record, path) : path.map((part) => field(record, part))
    for (const key of multiEntry && Array.isArray(value) ? new Set(value) : [value])
      if (isKey(key) && matches(key, query)) found.push({ place: [key, id], record })
  }
  return found.sort((a, b) => compareKeys(a.place, b.place)).map(({ record }) => copy(record))
}

const cursorOver = ([value, ...rest]: unknown[]): Cursor | null =>
  value === undefined ? null : { value, continue: async () => cursorOver(rest) }

export function connect(stores: Stores, disk: Disk) {
  function storeOf(name: string): Store {
    const store = stores.get(name)
    if (!store) throw new DOMException(`There is no store “${name}”.`, 'NotFoundError')
    return store
  }

  function transaction(scope: string | string[], mode = 'readonly') {
    const names = [scope].flat()
    const writes: (() => void)[] = []
    const isWriting = mode === 'readwrite'
    // A reader sees the stores as they were when its turn came. A writer's turn lasts until its commit.
    const turn = disk.read(() => new Map(names.map((name) => [name, new Map(storeOf(name).records)])))
    const apply = (): void => {
      for (const write of writes) write()
    }
    function objectStore(name: string) {
      const store = storeOf(name)
      const seen = async (): Promise<Store> => ({ ...store, records: (await turn).get(name) ?? new Map() })
      return {
        get: async (key: string) => copy((await seen()).records.get(key)),
        async put(value: unknown, key = String(field(value, store.keyPath ?? ''))) {
          const stored = copy(value)
          writes.push(() => store.records.set(key, stored))
        },
        delete: async (key: string) => void writes.push(() => store.records.delete(key)),
        index: (index: string) => ({
          getAll: async (query: Key | KeyRange) => search(await seen(), index, query),
          async openCursor(query: KeyRange, direction?: 'prev') {
            const found = search(await seen(), index, query)
            return cursorOver(direction === 'prev' ? found.reverse() : found)
          },
        }),
      }
    }
    const done = isWriting ? disk.commit(names, apply) : undefined
    return { objectStore, store: objectStore(names[0] ?? ''), done }
  }

  return {
    transaction,
    get: (name: string, key: string) => disk.read(() => copy(storeOf(name).records.get(key))),
    getAllFromIndex: (name: string, index: string, query: Key | KeyRange) =>
      disk.read(() => search(storeOf(name), index, query)),
    delete: (name: string, key: string) => disk.commit([name], () => storeOf(name).records.delete(key)),
    createObjectStore(name: string, { keyPath }: { keyPath?: string } = {}) {
      const indexes: Store['indexes'] = new Map()
      stores.set(name, { keyPath, indexes, records: new Map() })
      return {
        createIndex: (index: string, path: string | string[], options?: { multiEntry: boolean }) =>
          void indexes.set(index, { path, ...options }),
      }
    },
  }
}

export type Connection = ReturnType<typeof connect>
