import type { TransferStatus, TransferView } from '../../../src/api/activity.ts'
import type { Tone } from '../../components/Notice.tsx'
import { exact } from '../../format.ts'

interface Words {
  readonly label: string
  readonly tone: Tone
  /** What happened to the money, and what to do next. Only outcomes have it. */
  outcome?(transfer: TransferView): { title: string; text: string }
}

const inDestination = (transfer: TransferView, amount = '0'): string =>
  exact({ amount, symbol: transfer.destinationSymbol })

const BALANCE_EVIDENCE = {
  dropped: 'Your balance there has gone down, so it was probably sent.',
  unchecked: 'The money may have moved.',
  unchanged: 'Your balance there has not gone down so far.',
}

/** What the user should know before answering a challenge. */
export function challengeWarnings({
  sourceBalance,
  providerName,
  isPriceOld,
  detail,
}: TransferView): string[] {
  return [
    sourceBalance === 'dropped' &&
      `Your balance at ${providerName} has already gone down. The money may be held for this transfer, or sent. Check there before you answer.`,
    sourceBalance === 'unchecked' &&
      `Gangway could not check that your last answer moved nothing. If it was right, check at ${providerName} before you answer again.`,
    isPriceOld &&
      'You confirmed this over ten minutes ago, and the price may have changed. Cancel to get a new estimate.',
    detail ?? false,
  ].filter((warning) => typeof warning === 'string')
}

export const TRANSFER_WORDS: Record<TransferStatus, Words> = {
  requesting: { label: 'Requesting', tone: 'info' },
  buying: { label: 'Buying', tone: 'info' },
  stranded: {
    label: 'Bought, not yet sent',
    tone: 'warning',
    outcome: (transfer) => ({
      title: `You now hold ${inDestination(transfer, transfer.orders?.fill?.bought)} at ${transfer.providerName}`,
      text: `It was bought, but not sent to your wallet. ${transfer.detail ?? ''}`,
    }),
  },
  kept: {
    label: 'Bought, and left there',
    tone: 'info',
    outcome: (transfer) => ({
      title: `${inDestination(transfer, transfer.orders?.fill?.bought)} stays at ${transfer.providerName}`,
      text: 'You can move it at any time with Add funds.',
    }),
  },
  challenge: { label: 'Needs your answer', tone: 'warning' },
  sign_in: { label: 'Needs you to sign in', tone: 'warning' },
  processing: { label: 'Being prepared', tone: 'info' },
  held: {
    label: 'Held by the provider',
    tone: 'warning',
    outcome: ({ detail = '', providerName, canCancel }) => ({
      title: `${providerName} is holding this transfer`,
      text: `${detail} It has not been sent. Gangway carries on by itself when it is released${canCancel ? ', or you can cancel it' : ''}.`,
    }),
  },
  finding: {
    label: 'Checking with the provider',
    tone: 'warning',
    outcome: ({ detail = '', providerName }) => ({
      title: 'Checking what became of it',
      text: `${detail} Gangway keeps asking ${providerName} and carries on by itself. It cannot be paid twice, so do not start it again.`,
    }),
  },
  refunded: {
    label: 'Refunded',
    tone: 'info',
    outcome: ({ detail = '', providerName }) => ({
      title: 'Not sent, and refunded',
      text: `${detail} ${providerName} says that the money is back in your account there.`,
    }),
  },
  sent: { label: 'On its way', tone: 'info' },
  unknown: {
    label: 'Outcome unknown',
    tone: 'warning',
    outcome: ({ detail = '', providerName, sourceBalance, orders }) => ({
      title: 'Outcome unknown',
      text:
        orders?.buys && !orders.fill
          ? `${detail} The purchase may have been made. Gangway will not order it again. Check at ${providerName} before you try again.`
          : `${detail} ${BALANCE_EVIDENCE[sourceBalance ?? 'unchecked']} Gangway will not send it again, and is watching your address. Check at ${providerName} before you try again.`,
    }),
  },
  arrived: {
    label: 'Arrived',
    tone: 'good',
    outcome: (transfer) => ({
      title: `${inDestination(transfer, transfer.received)} arrived`,
      text: `It is in your wallet on ${transfer.networkName}. Gangway checked that on the chain itself.`,
    }),
  },
  short: {
    label: 'Arrived short',
    tone: 'warning',
    outcome: (transfer) => ({
      title: `Only ${inDestination(transfer, transfer.received)} arrived`,
      text: `${transfer.estimate ? `The ${transfer.isFirm ? 'quote' : 'estimate'} was ${inDestination(transfer, transfer.estimate)}.` : 'That is much less than the market price would give.'} Ask ${transfer.providerName} about the difference.`,
    }),
  },
  misdirected: {
    label: 'Not sent to you',
    tone: 'danger',
    outcome: ({ providerName, destinationSymbol }) => ({
      title: 'Sent, but not to you',
      text: `The transaction that ${providerName} named paid no ${destinationSymbol} to your address. You may have been charged. Contact them with the details below.`,
    }),
  },
  reverted: {
    label: 'Reverted',
    tone: 'danger',
    outcome: ({ providerName, networkName }) => ({
      title: 'The provider’s transaction reverted',
      text: `It failed on ${networkName}, so nothing arrived. ${providerName} may have charged you. Ask them to send it again or refund it.`,
    }),
  },
  refused: {
    label: 'Refused · nothing moved',
    tone: 'info',
    outcome: ({ detail = '' }) => ({
      title: 'Refused: nothing moved',
      text: `${detail} It is safe to try again.`,
    }),
  },
  cancelled: {
    label: 'Cancelled · nothing moved',
    tone: 'info',
    outcome: ({ providerName }) => ({
      title: 'Cancelled: nothing moved',
      text: `Your money is still at ${providerName}.`,
    }),
  },
  unwatched: {
    label: 'No arrival seen',
    tone: 'warning',
    outcome: ({ providerName }) => ({
      title: 'No arrival seen',
      text: `Gangway no longer watches this transfer. If it does arrive, it will show in your balance. ${providerName} can say what became of it.`,
    }),
  },
}
