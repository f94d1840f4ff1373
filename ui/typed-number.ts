import type { Money } from '../src/api/activity.ts'
import { decimal } from '../src/core/decimal.ts'
import { amountForField } from '../src/core/typed-amount.ts'

export const decimalComma = new Intl.NumberFormat().format(0.5).includes(',')

/** For a field that the user may go on to edit: no grouping, and never a form with two readings. */
export function fieldNumber(money: Money | undefined): string {
  if (!money) return ''
  const text = amountForField(decimal(money.amount))
  return decimalComma ? text.replace('.', ',') : text
}
