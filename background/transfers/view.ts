import type { Holding } from '../../providers/connector.ts'
import type { TransferStatus, TransferView } from '../../src/api/activity.ts'
import { decimalText, unitsText } from '../../src/core/decimal.ts'
import { displayText } from '../../src/core/text.ts'
import { transactionLink } from '../activity/link.ts'
import type { Reading } from '../portfolio/readings.ts'
import { findNetwork, type World } from '../settings/world.ts'
import { hasDropped } from './amounts.ts'
import { arrivalOf, isOpen, isPriceOld, type Transfer } from './transfer.ts'

/** After this long with nothing on the chain, "on its way" is no longer a fair thing to say. */
const OVERDUE_MS = 60 * 60_000

function statusOf({ state, changedAt }: Transfer, now: number): TransferStatus {
  if (state.name === 'approved' || state.name === 'sending' || state.name === 'checking') return 'requesting'
  return state.name === 'sent' && now - changedAt > OVERDUE_MS ? 'unknown' : state.name
}

export function transferView(
  transfer: Transfer,
  world: World,
  holdings: Reading<readonly Holding[]> | undefined,
  now: number,
): TransferView {
  const { state, request, receipt } = transfer
  const status = statusOf(transfer, now)
  const arrival = arrivalOf(transfer)
  const place = arrival ?? ('network' in state ? state : undefined)
  const network = findNetwork(world.knownNetworks, place?.network ?? receipt?.network)
  const hash = arrival ? arrival.hash : receipt?.hash
  const overdue = status === 'unknown' ? 'The provider took the transfer over an hour ago.' : undefined
  const reason = 'reason' in state ? state.reason : overdue
  const isReadSince = status === 'unknown' && (holdings?.updatedAt ?? 0) >= transfer.changedAt
  const dropped = isReadSince ? hasDropped(transfer.balanceBefore, holdings?.value, request) : undefined
  return {
    kind: 'transfer',
    id: transfer.id,
    status,
    open: isOpen(transfer),
    createdAt: transfer.createdAt,
    acceptedAt: transfer.acceptedAt,
    endedAt: isOpen(transfer) ? undefined : transfer.changedAt,
    connectionId: transfer.connectionId,
    providerName: transfer.providerName,
    providerHost: transfer.providerHost,
    address: request.destinationAddress,
    source: { amount: decimalText(request.sourceAmount), symbol: request.sourceSymbol },
    destinationSymbol: request.destinationSymbol,
    estimate: transfer.estimate && decimalText(transfer.estimate),
    atMarket: transfer.atMarket && decimalText(transfer.atMarket),
    received: arrival && unitsText(arrival.amount, arrival.asset.decimals),
    wasChallenged: transfer.wasChallenged,
    prompt: state.name === 'challenge' ? state.challenge.prompt : undefined,
    detail: [reason, transfer.obstacle].filter(Boolean).join(' ') || undefined,
    sourceBalance: dropped === undefined ? transfer.doubt : dropped ? 'dropped' : 'unchanged',
    isPriceOld: state.name === 'challenge' && isPriceOld(transfer, now),
    networkName: place?.networkName ?? network?.name,
    transaction: hash ? transactionLink(network, displayText(hash, 130)) : undefined,
    reference: receipt?.reference,
    candidates: transfer.candidates.map(({ claim, amount, asset, networkName }) => ({
      id: claim,
      amount: unitsText(amount, asset.decimals),
      networkName,
    })),
  }
}
