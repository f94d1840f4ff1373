import { add, compare, type Decimal, decimal, multiply, subtract, ZERO } from '../../../src/core/decimal.ts'
import { poll } from '../context.ts'
import { balanceOf } from '../holdings.ts'
import { money } from '../order.ts'
import { fail, skip } from '../report.ts'
import type { Session } from '../session.ts'
import type { Plan } from './transfer.ts'

const MAX_WAIT_SECONDS = 15
/** A basic provider may keep its books in floating point. */
const ALMOST = decimal('0.999999')

export function skipIfRaced({ context }: Session): void {
  if (context.report.hasFailed('concurrent-replay'))
    skip('The concurrent requests may have paid more than once.')
}

export async function checkDebit(
  session: Session,
  { order, balanceBefore }: Plan,
  fee = ZERO,
): Promise<void> {
  const { options, report, wait } = session.context
  const { amount, source } = order
  await report.check('debit', async () => {
    skipIfRaced(session)
    const debit = await poll(
      wait,
      Math.min(options.waitSeconds, MAX_WAIT_SECONDS),
      async () => subtract(balanceBefore, await balanceOf(session, source)),
      ({ units }) => units !== 0n,
    )
    const fell = `The balance fell by ${money(debit, source.currencySymbol)}`
    if (session.isFull ? compare(debit, amount) === 0 : isOnePayment(debit, amount, fee)) return `${fell}.`
    return fail(
      `${fell}, for a transfer of ${money(amount, source.currencySymbol)}.`,
      'Debit the account once, by the amount, when the transfer is accepted.',
    )
  })
}

/** The basic level lets fees come on top of the amount. */
function isOnePayment(debit: Decimal, amount: Decimal, fee: Decimal): boolean {
  const least = multiply(amount, ALMOST)
  const isWithStatedFee = compare(multiply(debit, ALMOST), add(amount, fee)) <= 0
  return compare(debit, least) >= 0 && (isWithStatedFee || compare(debit, add(least, least)) < 0)
}
