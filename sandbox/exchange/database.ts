import { type Database, migrate } from '../../providers/server/index.ts'
import { materials } from '../materials.ts'

/** Adds the exchange's tables beside the kit's. */
export async function migrateExchange(db: Database): Promise<void> {
  await migrate(db, 'exchange', materials.migrations())
}
