import { isTooDeep, MAX_NESTING } from '../../src/api/nesting.ts'
import { invalid } from '../../src/core/errors.ts'
import { isRecord } from '../../src/core/json.ts'

/** `what` names the kind of file that was expected. */
export function readJsonFile(file: string, what: string): Record<string, unknown> {
  // `trim` also takes a byte-order mark. Mail and web pages turn spaces into no-break ones.
  const text = file.replace(/\u00a0/g, ' ').trim()
  if (text === '') throw invalid('That file is empty.')
  let value: unknown
  try {
    // One that was kept in a note may have a heading above it.
    value = JSON.parse(text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1))
  } catch {
    if (text.startsWith('{')) throw invalid('That file is cut short or damaged: it is not valid JSON.')
  }
  if (!isRecord(value)) throw invalid(`That file is not ${what}.`)
  if (isTooDeep(value))
    throw invalid(`That file is nested more than ${MAX_NESTING} deep, so it is not ${what}.`)
  return value
}
