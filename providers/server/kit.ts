import { discoveryDocument, type Feature } from '../protocol/discovery.ts'
import type { Database } from './storage/database.ts'
import type { Limits, ProviderOptions, Settings } from './types.ts'

/** A key is stored with its transfer, and so lasts at least as long as this promises. */
const KEY_RETENTION_HOURS = 30 * 24

/** What every part of the kit works with. */
export interface Kit {
  readonly db: Database
  readonly exchange: ProviderOptions
  readonly settings: Settings & Limits
  logError(error: unknown): void
}

export function settingsOf(options: ProviderOptions): Settings & Limits {
  const settings = {
    tokenSeconds: options.tokenSeconds ?? 3600,
    quoteSeconds: options.quoteSeconds ?? 60,
    challengeSeconds: options.challengeSeconds ?? 600,
    challengeAttempts: options.challengeAttempts ?? 5,
    maintenanceSeconds: options.maintenanceSeconds ?? 5,
    requestsPerMinute: options.limits?.requestsPerMinute ?? 3000,
    loginsPerMinute: options.limits?.loginsPerMinute ?? 30,
    wrongAnswersPerDay: options.limits?.wrongAnswersPerDay ?? 100,
    challengesPerMinute: options.limits?.challengesPerMinute ?? 60,
  }
  for (const [name, value] of Object.entries(settings)) {
    const least = name === 'maintenanceSeconds' ? 0 : 1
    if (!Number.isInteger(value) || value < least) {
      throw new Error(`The option ${name} must be a whole number, ${least} or more.`)
    }
  }
  return settings
}

/** Throws when the options promise something that they cannot serve. */
export function discoveryOf(options: ProviderOptions): object {
  const { name, signInMethods = [{ type: 'password' }] } = options
  const features: Feature[] = ['routes', 'quotes', 'idempotency', 'status', 'history', 'cancel', 'logout']
  if (options.depositAddress) features.push('deposit-address')
  const document = { name, apiUrl: options.url.replace(/\/+$/, ''), signInMethods, features }
  const { data, error } = discoveryDocument.safeParse(document)
  if (error || data.signInMethods.includes(undefined)) {
    const field = error?.issues[0]?.path[0] ?? 'signInMethods'
    const option = field === 'apiUrl' ? 'url' : String(field)
    throw new Error(`The option ${option} is not valid. Addresses must be https, or http on loopback.`)
  }
  for (const { type } of signInMethods) {
    const needed = type === 'password' ? 'authenticate' : 'verifyToken'
    if (!options[needed]) throw new Error(`The sign-in method “${type}” needs the function ${needed}.`)
  }
  // As parsed, so that a stray field such as a client secret is not published.
  return { ...data, idempotencyRetentionHours: KEY_RETENTION_HOURS }
}

export const secondsFromNow = (seconds: number): Date => new Date(Date.now() + seconds * 1000)
