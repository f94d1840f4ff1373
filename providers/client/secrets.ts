import { isRecord } from '../../src/core/json.ts'

/** Those that a request carried. */
export type Secrets = readonly (string | null | undefined)[]

/** The fields whose words are shown, and stored unencrypted, or that hold such fields. */
const PROSE = [
  ...['detail', 'message', 'title', 'error', 'error_description'],
  ...['reason', 'challenge', 'challengeMessage', 'rejection'],
]
/** A shorter one would be found in ordinary words. */
const LEAST_LENGTH = 6

/** Servers like to quote what they turn down. This runs before their words are cut short, which would hide a match. */
export function withoutSecrets(body: Record<string, unknown>, secrets: Secrets): Record<string, unknown> {
  const cleaned = { ...body }
  for (const name of PROSE) {
    const value = body[name]
    if (isRecord(value)) cleaned[name] = withoutSecrets(value, secrets)
    if (typeof value !== 'string') continue
    cleaned[name] = secrets.reduce<string>(
      (text, secret) => (secret && secret.length >= LEAST_LENGTH ? text.replaceAll(secret, '…') : text),
      value,
    )
  }
  return cleaned
}
