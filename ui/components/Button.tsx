import { type ButtonHTMLAttributes, type ReactNode, useEffect, useState } from 'react'

interface ButtonProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  look?: 'main' | 'plain' | 'danger' | 'link'
  busy?: boolean
}

export function Button({
  look = 'plain',
  busy,
  disabled,
  children,
  onClick,
  ...rest
}: ButtonProps): ReactNode {
  return (
    <button
      type="button"
      className={`button ${look}`}
      disabled={disabled || busy}
      aria-busy={busy}
      // One main button often takes another's place. The second half of a double click is not meant for it.
      onClick={(event) => (look === 'main' && event.detail > 1 ? event.preventDefault() : onClick?.(event))}
      {...rest}
    >
      {busy && <span className="spinner" />}
      {children}
    </button>
  )
}

export function CopyButton({
  text,
  look,
  children,
}: { text: string } & Pick<ButtonProps, 'look' | 'children'>): ReactNode {
  const [outcome, setOutcome] = useState<string>()
  useEffect(() => {
    const timer = outcome ? setTimeout(() => setOutcome(undefined), 2000) : undefined
    return () => clearTimeout(timer)
  }, [outcome])
  const copy = () =>
    navigator.clipboard
      .writeText(text)
      .then(
        () => 'Copied',
        () => 'Could not copy',
      )
      .then(setOutcome)
  return (
    <Button look={look} onClick={copy} aria-live="polite">
      {outcome ?? children}
    </Button>
  )
}
