import { DEFAULTS, type Settings } from '../settings/settings.ts'
import type { Database } from '../storage/database.ts'

const switchedOff = (hosts: Readonly<Record<string, { enabled?: boolean }>> | undefined) =>
  Object.fromEntries(
    Object.entries(hosts ?? {}).flatMap(([id, host]) =>
      host?.enabled === false ? [[id, { enabled: false }]] : [],
    ),
  )

/**
 * The settings that a new wallet starts from. Those that are not in the database came from the second copy, which a
 * content script may have planted, so they may only switch networks and price sources off.
 */
export async function firstSettings(database: Database, found: Settings): Promise<Settings> {
  if (await database.get('records', 'settings')) return found
  return {
    ...Object.fromEntries(Object.keys(found).map((name) => [name, undefined])),
    ...DEFAULTS,
    networks: switchedOff(found.networks),
    priceSources: switchedOff(found.priceSources),
  }
}
