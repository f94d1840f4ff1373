import type { ReactNode } from 'react'
import type { ActivityView } from '../../../src/api/activity.ts'
import { Icon } from '../../components/Icon.tsx'
import { Row } from '../../components/Row.tsx'
import { brief, callName, formatTime, shorten, siteName } from '../../format.ts'
import { useFigure } from '../../hooks.ts'
import { go } from '../../store.ts'
import { sendWords } from './send-words.ts'
import { TRANSFER_WORDS } from './transfer-words.ts'

function headOf(item: ActivityView): { title: string; host?: string } {
  if (item.kind === 'transfer') return { title: item.providerName, host: item.providerHost }
  const { call, deposit, to } = item
  if (call) return { title: callName({ ...call, to }), host: call.origin ? siteName(call.origin) : undefined }
  if (item.shares) return { title: `To ${item.shares.length} addresses` }
  return {
    title: `To ${deposit?.providerName ?? shorten(to)}`,
    host: deposit?.providerHost,
  }
}

function figureOf(item: ActivityView): string {
  if (item.kind === 'transfer')
    return item.received
      ? `+${brief({ amount: item.received, symbol: item.destinationSymbol })}`
      : brief(item.source)
  // A call may move tokens, which its value does not show.
  if (item.call && item.amount.amount === '0') return ''
  return `${item.status === 'succeeded' ? '−' : ''}${brief(item.amount)}`
}

interface ActivityRowProps {
  item: ActivityView
  /** What the chain shows that it did, where that says more than the payment. */
  outcome?: { label: string; figure: string; note?: string; onClick(): void }
}

export function ActivityRow({ item, outcome }: ActivityRowProps): ReactNode {
  const figure = useFigure()
  const { label, tone } = item.kind === 'transfer' ? TRANSFER_WORDS[item.status] : sendWords(item)
  return (
    <Row
      mark={
        <span className="mark plain">
          <Icon name={item.kind === 'transfer' ? 'in' : 'out'} />
        </span>
      }
      {...headOf(item)}
      subtitle={<span className={`tone-${tone}`}>{outcome?.label ?? label}</span>}
      figure={figure(outcome?.figure ?? figureOf(item))}
      subfigure={formatTime(item.createdAt)}
      note={outcome?.note}
      onClick={outcome?.onClick ?? (() => go({ name: 'item', id: item.id }))}
    />
  )
}
