import browser from 'webextension-polyfill'
import { create } from 'zustand'
import { SNAPSHOT_KEY, type Snapshot } from '../src/api/views.ts'
import { recall } from './remembered.ts'
import type { Route } from './routes.ts'
import { PLACE_KEY, TEXTS_KEY } from './stored.ts'
import { isApprovalWindow } from './window.ts'

/** Where the user is and what they have typed. It is kept, so that a closed popup opens on the same step. */
interface Place {
  readonly trail: readonly Route[]
  /** Never a password or a phrase. */
  readonly drafts: Readonly<Record<string, unknown>>
}

interface State extends Place {
  readonly snapshot?: Snapshot
  readonly hasPainted?: boolean
}

const HOME: Route = { name: isApprovalWindow() ? 'approvals' : 'assets' }

export const useStore = create<State>(() => ({ trail: [HOME], drafts: {} }))

/** Snapshots come by two roads, so an older one may come late. */
export function showSnapshot(snapshot: Snapshot | undefined): void {
  if (snapshot && snapshot.revision > (useStore.getState().snapshot?.revision ?? 0))
    useStore.setState({ snapshot })
}

export async function restore(): Promise<void> {
  browser.storage.session.onChanged.addListener((changes) => {
    showSnapshot(changes[SNAPSHOT_KEY]?.newValue as Snapshot | undefined)
  })
  const stored = await globalThis.stored
  recall(stored[TEXTS_KEY])
  if (!isApprovalWindow()) useStore.setState((stored[PLACE_KEY] ?? {}) as Partial<Place>)
  if (location.hash) goHome({ name: 'item', id: decodeURIComponent(location.hash.slice(1)) })
  showSnapshot(stored[SNAPSHOT_KEY] as Snapshot | undefined)
}

function changePlace(change: (place: Place) => Partial<Place>): void {
  useStore.setState(change)
  const { trail, drafts } = useStore.getState()
  // The approval window has no later life, and must not take the popup's place.
  if (!isApprovalWindow()) void browser.storage.session.set({ [PLACE_KEY]: { trail, drafts } })
}

export const go = (route: Route): void => changePlace(({ trail }) => ({ trail: [...trail, route] }))

export const back = (): void =>
  changePlace(({ trail }) => ({ trail: trail.length > 1 ? trail.slice(0, -1) : [HOME] }))

/** Starts a new trail. */
export const jump = (...trail: Route[]): void => changePlace(() => ({ trail }))

export const goHome = (...beyond: Route[]): void => jump(HOME, ...beyond)

export const setDraft = (key: string, value: unknown): void =>
  changePlace(({ drafts }) => ({ drafts: { ...drafts, [key]: value } }))

export const clearDraft = (key: string): void => setDraft(key, undefined)

/** Like `useState` for a form, but it outlives the window. The setter takes the fields that change. */
export function useDraft<Draft extends object>(
  key: string,
  initial: Draft,
): [Draft, (change: Partial<Draft>) => void] {
  const stored = useStore((state) => state.drafts[key]) as Partial<Draft> | undefined
  const latest = () => useStore.getState().drafts[key] as Partial<Draft> | undefined
  return [{ ...initial, ...stored }, (change) => setDraft(key, { ...latest(), ...change })]
}
