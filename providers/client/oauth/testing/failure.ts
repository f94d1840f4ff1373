import { toProblem } from '../../../../src/core/errors.ts'

/** How a call failed, as `code: message`. */
export async function failureOf(call: Promise<unknown>): Promise<string> {
  const { code, message } = await call.then(() => {
    throw new Error('The call did not fail.')
  }, toProblem)
  return `${code}: ${message}`
}
