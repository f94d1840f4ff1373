import { type ReactNode, useState } from 'react'
import { CURRENCY_SIGNS } from '../../src/core/currency.ts'
import { useStore } from '../store.ts'

const COLOURS: Readonly<Record<string, string>> = {
  ETH: '#5469d4',
  USDC: '#2470c6',
  CAD: '#c1403d',
  USD: '#2c7a4b',
}

const hueOf = (text: string): number =>
  [...text].reduce((hue, letter) => (hue * 31 + letter.charCodeAt(0)) % 360, 7)

interface MarkProps {
  name: string
  /** A listed coin's bundled picture. */
  icon?: string
  /** For what Gangway does not list, which must not wear a listed coin's colour. */
  isPlain?: boolean
}

/** A bundled picture, or else an initial. Loading a logo would tell its host what the user holds. */
export function Mark({ name, icon, isPlain }: MarkProps): ReactNode {
  const [missing, setMissing] = useState<string>()
  const hasPainted = useStore((state) => state.hasPainted)
  // Each picture is a request and a document to parse, and the figures should not wait for that.
  if (icon && !hasPainted) return <span className="mark plain" />
  if (icon && icon !== missing)
    return (
      <img
        className="mark"
        loading="lazy"
        src={`/tokens/${icon}.svg`}
        alt=""
        onError={() => setMissing(icon)}
      />
    )
  const background = Object.hasOwn(COLOURS, name) ? COLOURS[name] : `oklch(0.5 0.12 ${hueOf(name)})`
  return (
    <span
      className={isPlain ? 'mark plain' : 'mark'}
      style={isPlain ? undefined : { background }}
      aria-hidden="true"
    >
      {CURRENCY_SIGNS.get(name) ?? [...name][0]?.toUpperCase()}
    </span>
  )
}

export function AccountMark({ address }: { address: string }): ReactNode {
  const hue = hueOf(address)
  const background = `linear-gradient(135deg, oklch(0.5 0.1 ${hue}), oklch(0.74 0.14 ${hue + 70}))`
  return <span className="mark" style={{ background }} aria-hidden="true" />
}
