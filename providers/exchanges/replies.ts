// What the three exchanges' replies have in common. They are parsed losslessly, so every number is text.
import * as z from 'zod/mini'
import { type Decimal, fromUnits, tryDecimal } from '../../src/core/decimal.ts'
import { GangwayError } from '../../src/core/errors.ts'
import { displayText } from '../../src/core/text.ts'

export const signedAmount = z.pipe(
  z.string(),
  z.transform((text, context): Decimal => {
    const value = tryDecimal(text)
    if (!value) context.issues.push({ code: 'custom', input: text })
    return value ?? z.NEVER
  }),
)

export const amount = signedAmount.check(z.refine(({ units }) => units >= 0n))

export const wholeNumber = z.pipe(z.string().check(z.regex(/^\d{1,15}$/)), z.transform(Number))

/** Ten is raised to this power, so a huge one would stop the worker. */
export const decimalPlaces = wholeNumber.check(z.refine((places) => places <= 100))

/** Ids are shown, and put in URLs. */
export const id = z.string().check(z.regex(/^[^\p{Cc}\p{Cf}\p{Cs}]{1,200}$/u))

/** It goes back in a request, which cannot carry half of a surrogate pair. */
export const pageCursor = z.nullish(z.string().check(z.regex(/^\P{Cs}*$/u)))

/** An exchange's own words, made fit to show. */
export const words = z.pipe(
  z.string(),
  z.transform((text) => displayText(text, 200)),
)

/** Throws `bad_reply`. It names the field and never its value, since a reply may hold a key. */
export function readReply<Schema extends z.ZodMiniType>(
  exchange: string,
  schema: Schema,
  body: unknown,
): z.output<Schema> {
  const parsed = schema.safeParse(body)
  if (parsed.success) return parsed.data
  const place = displayText(parsed.error.issues[0]?.path.join('.') ?? '', 60)
  throw new GangwayError(
    'bad_reply',
    `${exchange} sent a reply that Gangway cannot read${place && ` (${place})`}.`,
  )
}

/** The decimal places of a step such as `0.001`. Undefined unless it is one, or a tenth, a hundredth and so on. */
export function decimalsOfStep(step: Decimal): number | undefined {
  const { units, scale } = fromUnits(step.units, step.scale)
  return units === 1n ? scale : undefined
}

/** Keys are copied from web pages and notes, with spaces, line ends, quotes and invisible marks. */
export const pastedToken = (typed = ''): string => typed.replace(/[\s\p{Cf}"'“”‘’`]/gu, '')
