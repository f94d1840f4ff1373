import type { Database } from '../storage/database.ts'
import { type Book, bookId, emptyBook, type Subject } from './book.ts'
import { type Entry, type Row, rowId } from './row.ts'
import { REVISION_KEY } from './view.ts'

export interface Change {
  readonly added?: readonly Entry[]
  readonly removed?: readonly Row[]
  /** Whether an open screen should read again. */
  readonly isNews: boolean
}

export class HistoryStore {
  constructor(
    private readonly database: Database,
    private readonly isRemoved: (address: string) => Promise<boolean>,
  ) {}

  async book(subject: Subject): Promise<Book> {
    const id = bookId(subject)
    return (await this.database.get<Book>('books', id)) ?? emptyBook(id, subject.address)
  }

  row(book: string, key: string): Promise<Row | undefined> {
    return this.database.get('rows', rowId(book, key))
  }

  async rowsAfter(book: string, block: number): Promise<Row[]> {
    const range = IDBKeyRange.bound([book, block + 1], [book, Infinity])
    return (await this.database.open()).getAllFromIndex('rows', 'block', range)
  }

  /** The rows and the book that sums them are stored together or not at all. */
  async save(book: Book, { added = [], removed = [], isNews }: Change): Promise<void> {
    // A turn that outlasts its account's removal would store a book whose earlier rows are erased.
    if (await this.isRemoved(book.address)) return
    const transaction = (await this.database.open()).transaction(['books', 'rows', 'readings'], 'readwrite')
    const [rows, readings] = [transaction.objectStore('rows'), transaction.objectStore('readings')]
    await Promise.all([
      ...removed.map(({ id }) => rows.delete(id)),
      ...added.map((entry) => rows.put({ ...entry, id: rowId(book.id, entry.key), book: book.id })),
      transaction.objectStore('books').put(book),
      isNews && readings.get(REVISION_KEY).then((revision = 0) => readings.put(revision + 1, REVISION_KEY)),
      transaction.done,
    ])
  }
}
