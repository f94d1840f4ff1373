import { readdir, readFile } from 'node:fs/promises'
import { type Database, migrate } from '../../providers/server/index.ts'

const FOLDER = new URL('./migrations/', import.meta.url)

/** Adds the exchange's tables beside the kit's. */
export async function migrateExchange(db: Database): Promise<void> {
  const files = (await readdir(FOLDER)).filter((name) => name.endsWith('.sql')).sort()
  await migrate(
    db,
    'exchange',
    await Promise.all(files.map((name) => readFile(new URL(name, FOLDER), 'utf8'))),
  )
}
