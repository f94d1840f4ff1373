import { SNAPSHOT_KEY } from '../src/api/views.ts'

export const PLACE_KEY = 'place'
export const TEXTS_KEY = 'texts'

/** What a window paints from. */
export const STORED_KEYS = [SNAPSHOT_KEY, PLACE_KEY, TEXTS_KEY]

declare global {
  /** `early.ts` has asked for `STORED_KEYS` before the rest of the UI runs. */
  var stored: Promise<Record<string, unknown>>
}
