// The building blocks of the API's schemas. They read the output of `parseExactJson`, in which a JSON number
// is the text of its literal: an amount or an id may be written as a number or as a string.
import * as z from 'zod/mini'
import { type AssetId, isAssetId } from '../../src/core/caip.ts'
import { decimal, tryDecimal } from '../../src/core/decimal.ts'
import { isLoopback } from '../../src/core/url.ts'

export const text = (maxLength: number) => z.string().check(z.minLength(1), z.maxLength(maxLength))

/** Half of a surrogate pair cannot be put in a URL. */
export const wellFormed = z.refine<string>((value) => !/\p{Cs}/u.test(value))

export const id = text(256).check(wellFormed)

export const requestId = text(2048)

export const symbol = z.string().check(z.trim(), z.regex(/^\P{C}{1,40}$/u))

/** It goes into a header, so it is printable ASCII. */
export const token = z.string().check(z.regex(/^[!-~]{1,8192}$/))

export const signedAmount = z.pipe(
  z.string().check(z.refine((literal) => tryDecimal(literal) !== undefined)),
  z.transform(decimal),
)

export const amount = signedAmount.check(z.refine(({ units }) => units >= 0n))

export const count = z.pipe(z.string().check(z.regex(/^\d{1,9}$/)), z.transform(Number))

/** RFC 3339. */
export const time = z.iso.datetime({ offset: true })

export const assetId = z.pipe(
  z.string().check(z.refine(isAssetId)),
  z.transform((value) => value as AssetId),
)

/** `https`, or `http` on loopback. */
export const webUrl = text(2000).check(
  z.refine(
    (url) =>
      URL.canParse(url) && (url.startsWith('https://') || (url.startsWith('http://') && isLoopback(url))),
  ),
)

/** Providers write "no value" as a missing field, as null or as an empty string. */
export function omissible<Schema extends z.ZodMiniType>(schema: Schema) {
  return z.optional(
    z.pipe(
      z.transform((value: unknown): unknown => (value === null || value === '' ? undefined : value)),
      z.optional(schema),
    ),
  )
}
