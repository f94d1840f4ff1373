// The chain id as the content script knows it, so that a page need not wait for the worker to start.
import { PRESET_GLOBAL } from '../api/page.ts'

/** Counts the messages sent and the news heard, of which any may mean another chain. */
let events = 0
let known: string | undefined

/** What the browser stated when the page loaded. An element's id is a global too, but no text. */
export function presetChain(): string | undefined {
  const preset: unknown = Reflect.get(globalThis, PRESET_GLOBAL)
  // A sandboxed frame is not its address's site, and a prerendered page hears no news.
  const isPlain = origin !== 'null' && !Reflect.get(document, 'prerendering')
  return events === 0 && isPlain && typeof preset === 'string' ? preset : undefined
}

export const knownChain = (): string | undefined => known ?? presetChain()

export function doubtChain(): void {
  events += 1
  known = undefined
}

/** Call it as a message goes out, and its result with the chain id in the reply. Replies can cross. */
export function learnChain(): (chainId: string | undefined) => void {
  known = knownChain()
  const turn = ++events
  return (chainId) => {
    if (chainId && chainId !== known) known = turn === events ? chainId : undefined
  }
}
