import type { ReactNode } from 'react'
import { PLAIN_INPUT } from './Field.tsx'

interface AmountCardProps {
  heading: ReactNode
  label: string
  amount: string
  /** Without it the amount is only shown. */
  onChange?(amount: string): void
  picker: ReactNode
  note: ReactNode
  action?: ReactNode
  autoFocus?: boolean
}

/** A long figure gets smaller type, so that every digit stays in view. */
const fontSizeFor = (amount: string): number =>
  Math.max(14, Math.min(32, Math.floor(340 / Math.max(amount.length, 1))))

export function AmountCard({
  heading,
  label,
  amount,
  onChange,
  picker,
  note,
  action,
  autoFocus,
}: AmountCardProps): ReactNode {
  const style = { fontSize: fontSizeFor(amount) }
  return (
    <div className="card amount-card">
      <small>{heading}</small>
      <div className="spread">
        {onChange ? (
          <input
            {...PLAIN_INPUT}
            aria-label={label}
            inputMode="decimal"
            placeholder="0"
            // biome-ignore lint/a11y/noAutofocus: typing the amount is what the screen is for
            autoFocus={autoFocus}
            value={amount}
            style={style}
            onChange={(event) => onChange(event.target.value)}
          />
        ) : (
          <output aria-label={label} className={amount ? undefined : 'muted'} style={style}>
            {amount || '—'}
          </output>
        )}
        {picker}
      </div>
      <div className="spread">
        <small>{note}</small>
        {action}
      </div>
    </div>
  )
}
