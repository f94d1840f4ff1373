import type { ReactNode } from 'react'
import { PLAIN_INPUT } from './Field.tsx'

/** One real field over the boxes, so that pasting, the keyboard and screen readers need no tricks. */
export function CodeBoxes({
  length,
  code,
  busy,
  onType,
}: {
  length: number
  code: string
  busy: boolean
  onType(text: string): void
}): ReactNode {
  const places = Array.from({ length }, (_, place) => place)
  return (
    <div className="code">
      <input
        {...PLAIN_INPUT}
        aria-label={`${length}-digit code`}
        inputMode="numeric"
        autoComplete="one-time-code"
        // biome-ignore lint/a11y/noAutofocus: the user comes back to this screen to paste the code
        autoFocus
        readOnly={busy}
        value={code}
        onChange={(event) => onType(event.target.value)}
        onPaste={(event) => {
          event.preventDefault()
          onType(event.clipboardData.getData('text'))
        }}
      />
      {places.map((place) => (
        <span key={place} className={place === code.length ? 'next' : undefined} aria-hidden="true">
          {code[place]}
        </span>
      ))}
    </div>
  )
}
