// A script of its own, which does what it can while the browser still fetches and compiles the large one.
import { STORED_KEYS } from './stored.ts'

declare const chrome: { storage: { session: { get(keys: string[]): typeof stored } } }

globalThis.stored = chrome.storage.session.get(STORED_KEYS)

// The first number format of a page takes tens of milliseconds.
new Intl.NumberFormat(undefined, { style: 'currency', currency: 'USD' }).format(0)
