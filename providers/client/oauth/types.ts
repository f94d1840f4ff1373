import type { JsonObject } from '../../../src/core/json.ts'
import type { Http } from '../../../src/net/http.ts'
import type { SignInMethod } from '../../protocol/discovery.ts'

export type TokenMethod = Exclude<SignInMethod, { type: 'password' }>

export type MethodOf<Type extends TokenMethod['type']> = Extract<TokenMethod, { type: Type }>

export interface Environment {
  readonly http: Http
  now(): number
  readonly redirectUri: string
}

export interface SignInChoices {
  readonly canWithdraw: boolean
  /** The id and the secret are for the VENTURE.co dialect only. */
  readonly clientId?: string
  readonly clientSecret?: string
}

/** Plain JSON, kept in the vault. */
export type Tokens = {
  readonly token: string
  readonly refreshToken?: string
  readonly expiresAt?: number
  /** What the server granted, which may be less or more than the user chose. */
  readonly canWithdraw: boolean
  readonly userId?: string
  readonly username?: string
  /** What refreshing and revoking need. It ties the tokens to the server that issued them. */
  readonly client?: JsonObject
}
