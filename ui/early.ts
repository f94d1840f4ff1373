// A script of its own, which asks for what is stored while the browser still fetches and compiles the large one.
import { STORED_KEYS } from './stored.ts'

declare const chrome: { storage: { session: { get(keys: string[]): typeof stored } } }

globalThis.stored = chrome.storage.session.get(STORED_KEYS)
