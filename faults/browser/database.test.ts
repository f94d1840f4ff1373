import 'fake-indexeddb/auto'
import { openDB } from 'idb'
import { expect, it } from 'vitest'
import { MIGRATIONS } from '../../background/storage/migrations.ts'
import { connect } from './database.ts'
import { KEY_RANGE } from './keys.ts'

const SENDS = [
  { id: 'b', world: 'w', createdAt: 10, openIn: 'w', claims: ['x', 'x', 'y'], amount: 1n },
  { id: 'a', world: 'w', createdAt: 10, openIn: 'w', claims: ['x'] },
  { id: 'c', world: 'w', createdAt: 9, openIn: undefined, claims: [] },
  { id: 'd', world: 'other', createdAt: 11, openIn: 'other', claims: ['y'] },
]

function migrate(database) {
  for (const migration of MIGRATIONS) migration(database)
}

async function exercise(database, ranges) {
  const { store, done } = database.transaction('sends', 'readwrite')
  await Promise.all([...SENDS.map((send) => store.put(send)), done])
  await database.delete('sends', 'd')
  const newestFirst = []
  const index = database.transaction('sends').store.index('created')
  let cursor = await index.openCursor(ranges.bound(['w'], ['w', Infinity]), 'prev')
  for (; cursor; cursor = await cursor.continue()) newestFirst.push(cursor.value.id)
  return {
    newestFirst,
    open: await database.getAllFromIndex('sends', 'open', 'w'),
    claiming: await database.getAllFromIndex('sends', 'claims', 'x'),
    byKey: [await database.get('sends', 'b'), await database.get('sends', 'd')],
  }
}

it('answers as idb on fake-indexeddb does', async () => {
  const later = (work) => new Promise((resolve) => setImmediate(() => resolve(work())))
  const model = connect(new Map(), { read: later, commit: (_stores, apply) => later(apply) })
  migrate(model)
  const expected = await exercise(await openDB('model', 1, { upgrade: migrate }), IDBKeyRange)
  expect(expected.newestFirst).toEqual(['b', 'a', 'c'])
  expect(await exercise(model, KEY_RANGE)).toEqual(expected)
})
