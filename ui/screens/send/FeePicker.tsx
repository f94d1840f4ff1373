import { type ReactNode, useState } from 'react'
import type { FeeChoice, FeeOptions } from '../../../src/api/activity.ts'
import { Button } from '../../components/Button.tsx'
import { Field } from '../../components/Field.tsx'
import { ProblemNotice } from '../../components/Notice.tsx'
import { submitWith } from '../../components/Screen.tsx'
import { formatValue, roughFee } from '../../format.ts'
import { useAction, useWallet } from '../../hooks.ts'
import { decimalComma, fieldNumber } from '../../typed-number.ts'

const NAMES = { slow: 'Slow', normal: 'Normal', fast: 'Fast' } as const

interface FeePickerProps {
  options: FeeOptions
  /** Rejects when the choice cannot be used, and the review then stays as it was. */
  onChoose(choice: FeeChoice): Promise<unknown>
  /** While a custom price is being typed, the review is not what the fields say. */
  onEditing(isEditing: boolean): void
}

const bringIntoView = (form: HTMLElement | null): void => form?.scrollIntoView({ block: 'nearest' })

export function FeePicker({
  options: { level, levels, price },
  onChoose,
  onEditing,
}: FeePickerProps): ReactNode {
  const { currency } = useWallet()
  const [custom, setCustom] = useState<{ cap: string; tip: string }>()
  const action = useAction()
  const inField = (amount?: string): string => (amount ? fieldNumber({ amount, symbol: price.unit }) : '')
  function edit(next: typeof custom): void {
    setCustom(next)
    onEditing(next !== undefined)
  }
  const choose = (choice: FeeChoice) =>
    action.run(async () => {
      // Nothing can be confirmed while the fee on screen is not the one that was chosen.
      onEditing(true)
      await onChoose(choice).finally(() => onEditing(custom !== undefined))
      edit(undefined)
    })
  return (
    <>
      <fieldset className="segments" aria-label="Fee">
        {(Object.keys(NAMES) as (keyof typeof NAMES)[]).map((name) => {
          const { value } = levels[name]
          return (
            <button
              key={name}
              type="button"
              aria-pressed={!custom && level === name}
              onClick={() => choose({ level: name })}
              title={roughFee(levels[name])}
            >
              {NAMES[name]}
              {value && value !== '0' && <small>{formatValue(value, currency)}</small>}
            </button>
          )
        })}
        <button
          type="button"
          aria-pressed={custom !== undefined || level === 'custom'}
          onClick={() => edit({ cap: inField(price.cap), tip: inField(price.tip) })}
        >
          Custom
        </button>
      </fieldset>
      {custom && (
        <form
          ref={bringIntoView}
          className="card stack"
          onSubmit={submitWith(() => choose({ level: 'custom', ...custom, decimalComma }))}
        >
          <div className="spread">
            <Field
              label={`Highest price (${price.unit})`}
              autoFocus
              value={custom.cap}
              onChange={(cap) => setCustom({ ...custom, cap })}
            />
            {price.tip !== undefined && (
              <Field
                label={`Tip (${price.unit})`}
                value={custom.tip}
                onChange={(tip) => setCustom({ ...custom, tip })}
              />
            )}
          </div>
          <Button type="submit" look="main" busy={action.busy}>
            Set the fee
          </Button>
        </form>
      )}
      <ProblemNotice problem={action.problem} />
    </>
  )
}
