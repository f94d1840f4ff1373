import type { Shared } from '../services.ts'

/** Erases the history, the readings and the charts of these addresses, in every world. Each one's key names it. */
export async function eraseTraces(
  { database, readings }: Shared,
  addresses: readonly string[],
): Promise<void> {
  const isTheirs = (key: IDBValidKey): boolean =>
    addresses.some((address) => `${key} `.includes(` ${address} `))
  const opened = await database.open()
  const transaction = opened.transaction(['books', 'rows', 'records'], 'readwrite')
  const books = transaction.objectStore('books')
  const records = transaction.objectStore('records')
  const [bookIds, recordKeys] = await Promise.all([books.getAllKeys(), records.getAllKeys()])
  await Promise.all([
    // By book, since a row's own key may name another address.
    ...bookIds
      .filter(isTheirs)
      .flatMap((id) => [
        books.delete(id),
        transaction.objectStore('rows').delete(IDBKeyRange.bound(`${id} `, `${id}!`)),
      ]),
    ...recordKeys
      .filter((key) => `${key}`.startsWith('chart ') && isTheirs(key))
      .map((key) => records.delete(key)),
    transaction.done,
  ])
  await Promise.all(
    (await opened.getAllKeys('readings')).filter(isTheirs).map((key) => readings.forget(`${key}`)),
  )
}
