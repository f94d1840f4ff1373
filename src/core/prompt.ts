import { GangwayError } from './errors.ts'
import { parseCode } from './text.ts'

/** A provider's question to the user. The message is the provider's own text. */
export type Prompt = {
  readonly message: string
  /** Why the last answer was not accepted. */
  readonly rejection?: string
  readonly attemptsLeft?: number
} & (
  | { readonly type: 'code'; readonly digits: number }
  | { readonly type: 'text' }
  /** The user acts elsewhere, at `url` if there is one. The wallet answers `POLL` every `pollSeconds`. */
  | {
      readonly type: 'approval'
      readonly pollSeconds: number
      readonly url?: string
      readonly userCode?: string
    }
  /** The wallet proves that it holds the destination address, in a message of its own with this nonce. */
  | { readonly type: 'signature'; readonly nonce: string }
  /**
   * The wallet opens `url` in the browser's sign-in window, and answers with the address at which that ends.
   * A visit to `captureUrl` is turned into that ending, with its query kept.
   */
  | { readonly type: 'redirect'; readonly url: string; readonly captureUrl?: string }
)

export const POLL = 'poll'

const MAX_ANSWER_LENGTH = 1024

/** Cleans what the user typed, so that a slip does not use up one of the provider's few attempts. */
export function parseAnswer(prompt: Prompt, typed: string): string {
  if (prompt.type === 'code') return parseCode(typed, prompt.digits)
  if (prompt.type === 'approval') return POLL
  if (prompt.type !== 'text')
    throw new GangwayError('invalid_input', 'Gangway cannot answer that kind of question here.')
  const answer = typed.trim()
  if (answer === '') throw new GangwayError('invalid_input', 'Enter your answer.')
  if (answer.length > MAX_ANSWER_LENGTH) {
    throw new GangwayError('invalid_input', `An answer has at most ${MAX_ANSWER_LENGTH} characters.`)
  }
  return answer
}
