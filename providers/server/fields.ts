// A request as it is stored and compared.
import { type Decimal, decimalText } from '../../src/core/decimal.ts'
import { type MoneyMoved, Problem } from './problem.ts'

export type Fields = Readonly<Record<string, string | undefined>>

/** Amounts get one spelling, so that `100` equals `"100.00"`. */
export function toFields<Parsed extends Record<string, string | Decimal | undefined>>(
  parsed: Parsed,
): { [Name in keyof Parsed]: Exclude<Parsed[Name], Decimal> | string } {
  const entries = Object.entries(parsed).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, typeof value === 'string' ? value : decimalText(value)]],
  )
  return Object.fromEntries(entries)
}

const EVM_ADDRESS = /^0x[0-9a-f]{40}$/i

/** Case is only a checksum in an EVM address. In others it may be part of the address. */
export const isSameAddress = (one = '', other = ''): boolean =>
  one === other || (EVM_ADDRESS.test(one) && one.toLowerCase() === other.toLowerCase())

/** Whether every field of `part` has the same value in `whole`. */
export const agreesWith = (whole: Fields, part: Fields): boolean =>
  Object.entries(part).every(([name, value]) =>
    name === 'destinationAddress' ? isSameAddress(whole[name], value) : whole[name] === value,
  )

export const requestChanged = (moneyMoved: MoneyMoved): Problem =>
  new Problem('invalid_request', 'This is not the request that the challenge was sent for.', moneyMoved)
