// Replies of what the sandbox serves beside the provider API.
import { LosslessNumber, stringify } from 'lossless-json'
import { type Decimal, decimalText } from '../../src/core/decimal.ts'

const TITLES = { 400: 'Invalid request', 403: 'Loopback only', 404: 'Not found' } as const

export function problem(status: keyof typeof TITLES, code: string, detail: string): Response {
  const body = JSON.stringify({ title: TITLES[status], status, detail, code, moneyMoved: 'no' })
  return new Response(body, { status, headers: { 'content-type': 'application/problem+json' } })
}

/** Marks an amount that `exactJson` writes as a number literal with every digit. */
export const literal = (amount: Decimal): LosslessNumber => new LosslessNumber(decimalText(amount))

export const exactJson = (body: object): Response =>
  new Response(stringify(body), { headers: { 'content-type': 'application/json' } })
