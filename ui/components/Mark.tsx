import type { ReactNode } from 'react'
import { CURRENCY_SIGNS } from '../../src/core/currency.ts'

const COLOURS: Readonly<Record<string, string>> = {
  ETH: '#5469d4',
  USDC: '#2470c6',
  CAD: '#c1403d',
  USD: '#2c7a4b',
}

const hueOf = (text: string): number =>
  [...text].reduce((hue, letter) => (hue * 31 + letter.charCodeAt(0)) % 360, 7)

/** A coin's or a provider's initial. It is drawn here: loading a logo would tell its host what the user holds. */
export function Mark({ name }: { name: string }): ReactNode {
  const background = Object.hasOwn(COLOURS, name) ? COLOURS[name] : `oklch(0.5 0.12 ${hueOf(name)})`
  return (
    <span className="mark" style={{ background }} aria-hidden="true">
      {CURRENCY_SIGNS.get(name) ?? [...name][0]?.toUpperCase()}
    </span>
  )
}

export function AccountMark({ address }: { address: string }): ReactNode {
  const hue = hueOf(address)
  const background = `linear-gradient(135deg, oklch(0.5 0.1 ${hue}), oklch(0.74 0.14 ${hue + 70}))`
  return <span className="mark" style={{ background }} aria-hidden="true" />
}
