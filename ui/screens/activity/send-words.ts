import type { SendStatus, SendView } from '../../../src/api/activity.ts'
import type { Tone } from '../../components/Notice.tsx'

interface Words {
  readonly label: string
  readonly tone: Tone
  /** What happened to the money, and what to do next. */
  readonly text: string
}

const STUCK_CANCELLATION: Words = {
  label: 'Not cancelled yet',
  tone: 'warning',
  text: 'The cancellation is not on the network, so the payment could still go through.',
}

export const sendWords = ({ status, cancelRequested }: SendView): Words =>
  cancelRequested && (status === 'signed' || status === 'dropped') ? STUCK_CANCELLATION : SEND_WORDS[status]

const SEND_WORDS: Record<SendStatus, Words> = {
  signed: {
    label: 'Signed, not yet on the network',
    tone: 'warning',
    text: 'Gangway keeps offering the same transaction, so it can be paid only once. Do not send it again yourself.',
  },
  pending: { label: 'Pending', tone: 'info', text: 'The network has it. You can close this window.' },
  cancelling: {
    label: 'Cancelling',
    tone: 'info',
    text: 'The cancellation is on the network. Until it is confirmed, the payment could still go through.',
  },
  dropped: {
    label: 'Dropped',
    tone: 'warning',
    text: 'The network has forgotten it. Nothing has moved, but it could still go through: resend it, or cancel it for good.',
  },
  succeeded: { label: 'Sent', tone: 'good', text: 'The network has confirmed it.' },
  failed: {
    label: 'Failed',
    tone: 'danger',
    text: 'The network ran it and it failed. The amount stayed in your wallet; the fee was paid.',
  },
  replaced: {
    label: 'Replaced',
    tone: 'warning',
    text: 'Another transaction from this account took its place, perhaps from another wallet. This one can never go through. Check what that one did before you send again.',
  },
  expired: {
    label: 'Expired',
    tone: 'info',
    text: 'It was not included in time and never can be. Nothing moved.',
  },
  cancelled: {
    label: 'Cancelled',
    tone: 'info',
    text: 'The amount stayed in your wallet. Only the cancellation’s fee was paid.',
  },
  rejected: {
    label: 'Not sent',
    tone: 'danger',
    text: 'The network turned it down. Nothing moved, and no fee was paid.',
  },
}
