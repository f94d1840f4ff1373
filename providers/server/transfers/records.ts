// A transfer as the client sees it.
import { LosslessNumber } from 'lossless-json'
import type { TransferStatus } from '../../protocol/full.ts'
import type { MoneyMoved } from '../problem.ts'
import { evmChainId, networkOf } from './networks.ts'
import type { TransferRow } from './store.ts'

const MONEY_MOVED: Record<TransferStatus, MoneyMoved> = {
  waiting_for_user: 'unknown',
  processing: 'unknown',
  held: 'unknown',
  sent: 'yes',
  failed: 'no',
  refunded: 'no',
  cancelled: 'no',
}

export const moneyMovedBy = ({ status }: TransferRow): MoneyMoved => MONEY_MOVED[status]

function chainIdOf(asset: string): LosslessNumber | string {
  const chainId = evmChainId(asset)
  return chainId ? new LosslessNumber(chainId) : networkOf(asset)
}

export function recordOf(row: TransferRow): object {
  const { id, request, terms } = row
  return {
    transactionHash: row.transaction_hash ?? undefined,
    chainId: terms ? chainIdOf(terms.asset) : undefined,
    requestId: id,
    transferId: id,
    status: row.status,
    createdAt: row.created_at.toISOString(),
    accountId: request.accountId,
    sourceCurrencySymbol: request.sourceCurrencySymbol,
    sourceAmount: request.sourceAmount,
    destinationCurrencySymbol: request.destinationCurrencySymbol,
    destinationAmount: terms?.destinationAmount,
    asset: terms?.asset,
    destinationAddress: request.destinationAddress,
    cancellable: row.cancellable,
    reason: row.reason ?? undefined,
    challenge: row.challenge ?? undefined,
  }
}
