export type RefusalCode =
  | 'invalid_request'
  | 'body_too_large'
  | 'wrong_credentials'
  | 'invalid_token'
  | 'wrong_user'
  | 'unknown_account'
  | 'unknown_pair'
  | 'invalid_amount'
  | 'amount_too_small'
  | 'invalid_address'
  | 'insufficient_funds'
  | 'unknown_challenge'
  | 'challenge_expired'
  | 'challenge_used'
  | 'too_many_attempts'
  | 'request_changed'
  | 'payout_failed'

/** The exchange says no. The message is a sentence for the user. */
export class Refusal extends Error {
  override readonly name = 'Refusal'
  readonly code: RefusalCode

  constructor(code: RefusalCode, message: string) {
    super(message)
    this.code = code
  }
}
