import type * as z from 'zod/mini'
import { GangwayError } from '../../../src/core/errors.ts'
import type { Answer } from '../../connector.ts'

export function readResume<Schema extends z.ZodMiniType>(answer: Answer, schema: Schema): z.output<Schema> {
  const parsed = schema.safeParse(answer.resume)
  if (!parsed.success) throw new GangwayError('refused', 'This sign-in cannot be continued. Start again.')
  return parsed.data
}
