import type { ProblemCode } from '../protocol/problems.ts'

export type MoneyMoved = 'no' | 'yes' | 'unknown'

const MAX_SENTENCE_LENGTH = 500

/** Fits words for the user into the protocol's bounds. */
export const sentence = (text: string): string =>
  text.slice(0, MAX_SENTENCE_LENGTH).replace(/[\0\p{Cs}]/gu, '')

/** An error reply. Its message is a sentence for the user. */
export class Problem extends Error {
  readonly code: ProblemCode
  readonly moneyMoved: MoneyMoved
  readonly retryAfterSeconds: number | undefined

  constructor(code: ProblemCode, detail: string, moneyMoved: MoneyMoved = 'no', retryAfterSeconds?: number) {
    super(sentence(detail) || 'The request was refused.')
    this.code = code
    this.moneyMoved = moneyMoved
    this.retryAfterSeconds = retryAfterSeconds
  }
}

export type RefusalCode = Extract<
  ProblemCode,
  | 'declined'
  | 'unknown_route'
  | 'invalid_address'
  | 'address_not_allowed'
  | 'amount_out_of_range'
  | 'insufficient_funds'
  | 'payout_failed'
>

/** The exchange says no, and promises that nothing has moved. `detail` is shown to the user. */
export class Refusal extends Problem {
  override readonly name = 'Refusal'

  constructor(code: RefusalCode, detail: string) {
    super(code, detail)
  }
}
