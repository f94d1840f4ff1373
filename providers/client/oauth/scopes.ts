import type { IssuerMethod } from './issuer.ts'
import type { SignInChoices } from './types.ts'

export const OFFLINE_ACCESS = 'offline_access'

/** These say nothing about money, and servers often leave them out of the scope they report. */
const PROTOCOL_SCOPES = ['openid', 'profile', 'email', OFFLINE_ACCESS]

export const splitScope = (scope: string): string[] => scope.split(/\s+/).filter(Boolean)

/**
 * The scopes to ask for, best first. OpenID servers give a refresh token only for `offline_access`, but one
 * may forbid it to this client: the provider's own list is then the fallback.
 */
export function scopesToAsk(
  { scopes }: IssuerMethod,
  { canWithdraw }: SignInChoices,
  offersOfflineAccess: boolean,
): { scope: string; fallbackScope?: string } {
  const names = new Set(splitScope(canWithdraw ? `${scopes.read} ${scopes.withdraw}` : scopes.read))
  const scope = [...names].join(' ')
  if (!offersOfflineAccess || names.has(OFFLINE_ACCESS)) return { scope }
  return { scope: `${scope} ${OFFLINE_ACCESS}`, fallbackScope: scope }
}

export function allowsWithdrawal(granted: string, withdrawScope: string): boolean {
  const all = splitScope(withdrawScope)
  const telling = all.filter((name) => !PROTOCOL_SCOPES.includes(name))
  const names = splitScope(granted)
  return (telling.length > 0 ? telling : all).every((name) => names.includes(name))
}
