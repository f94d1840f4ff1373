import { GangwayError } from './errors.ts'
import { parseCode } from './text.ts'

/** A provider's question to the user. The message is the provider's own text. */
export type Prompt = {
  readonly message: string
  /** Why the last answer was not accepted. */
  readonly rejection?: string
} & ({ readonly type: 'code'; readonly digits: number } | { readonly type: 'text' })

const MAX_ANSWER_LENGTH = 1024

/** Cleans what the user typed, so that a slip does not use up one of the provider's few attempts. */
export function parseAnswer(prompt: Prompt, typed: string): string {
  if (prompt.type === 'code') return parseCode(typed, prompt.digits)
  const answer = typed.trim()
  if (answer === '') throw new GangwayError('invalid_input', 'Enter your answer.')
  if (answer.length > MAX_ANSWER_LENGTH) {
    throw new GangwayError('invalid_input', `An answer has at most ${MAX_ANSWER_LENGTH} characters.`)
  }
  return answer
}
