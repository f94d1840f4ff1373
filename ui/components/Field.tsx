import { type InputHTMLAttributes, type ReactNode, useId } from 'react'
import { Icon } from './Icon.tsx'

interface FieldProps
  extends Pick<InputHTMLAttributes<HTMLInputElement>, 'type' | 'placeholder' | 'autoFocus'> {
  label: string
  value: string
  onChange(value: string): void
  hint?: ReactNode
  /** More than one makes it a text area. */
  rows?: number
}

/** Spell checking is off: some browsers send what they check to a server. */
export const PLAIN_INPUT = {
  spellCheck: false,
  autoComplete: 'off',
  autoCapitalize: 'off',
  autoCorrect: 'off',
} as const

export function Field({ label, onChange, hint, rows, ...rest }: FieldProps): ReactNode {
  const id = useId()
  const shared = { ...PLAIN_INPUT, ...rest, id, 'aria-describedby': hint ? `${id}-hint` : undefined }
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {rows ? (
        <textarea {...shared} rows={rows} onChange={(event) => onChange(event.target.value)} />
      ) : (
        <input {...shared} onChange={(event) => onChange(event.target.value)} />
      )}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  )
}

interface Option {
  readonly value: string
  readonly label: string
}

interface PickerProps {
  label: string
  value: string
  options: readonly Option[]
  onChange(value: string): void
  /** What the closed picker shows, when that is shorter than the option. */
  children?: ReactNode
}

/** A native list under our own face: the keyboard and screen readers work as they do everywhere. */
export function Picker({ label, value, options, onChange, children }: PickerProps): ReactNode {
  return (
    <span className="picker">
      <span aria-hidden="true">{children ?? options.find((option) => option.value === value)?.label}</span>
      <Icon name="down" />
      <select aria-label={label} value={value} onChange={(event) => onChange(event.target.value)}>
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
      </select>
    </span>
  )
}

export function Switch({
  label,
  on,
  onChange,
}: {
  label: string
  on: boolean
  onChange(on: boolean): void
}): ReactNode {
  return (
    <button
      type="button"
      role="switch"
      className="switch"
      aria-label={label}
      aria-checked={on}
      onClick={() => onChange(!on)}
    />
  )
}
