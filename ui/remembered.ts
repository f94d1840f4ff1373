// A page's first use of `Intl` takes tens of milliseconds. A window opens on the figures that the last one showed,
// so their texts are kept, in memory only, and its first paint needs none.
import browser from 'webextension-polyfill'
import { TEXTS_KEY } from './stored.ts'

const MOST = 300

/** The least recently used comes first. */
let texts = new Map<string, string>()
let isSaving = false

export function recall(stored: unknown): void {
  texts = new Map(stored as [string, string][] | undefined)
}

function save(): void {
  isSaving = false
  texts = new Map([...texts].slice(-MOST))
  void browser.storage.session.set({ [TEXTS_KEY]: [...texts] })
}

/** `key` must state all that `make` depends on. */
export function remembered(key: string, make: () => string): string {
  const known = texts.get(key)
  const text = known ?? make()
  texts.delete(key)
  texts.set(key, text)
  if (known === undefined && !isSaving) {
    isSaving = true
    queueMicrotask(save)
  }
  return text
}
