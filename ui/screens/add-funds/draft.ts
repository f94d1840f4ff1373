import type { ConnectionView, HoldingView } from '../../../src/api/views.ts'
import { go, setDraft } from '../../store.ts'

export const ADD_FUNDS_DRAFT = 'addFunds'

export interface AddFundsDraft {
  readonly source: string
  readonly destination: string
  readonly amount: string
  /** Whether the amount is what is paid, or what is to arrive. */
  readonly side: 'source' | 'destination'
}

export const EMPTY_DRAFT: AddFundsDraft = { source: '', destination: '', amount: '', side: 'source' }

export const sourceKey = (connection: ConnectionView, { accountId, symbol }: HoldingView): string =>
  JSON.stringify([connection.id, accountId, symbol])

export function startAddFunds(connection: ConnectionView, holding: HoldingView): void {
  setDraft(ADD_FUNDS_DRAFT, { source: sourceKey(connection, holding) })
  go({ name: 'addFunds' })
}
