import type { Answer, Credentials, SignedIn, SignInRequest, Step } from '../connector.ts'
import { FULL_PATHS, meReply } from '../protocol/full.ts'
import type { Api } from './api.ts'
import { signInForTokens, type TokenMethod, type Tokens } from './oauth/index.ts'
import { resultOf } from './replies.ts'

/** The method is kept with its tokens, so that a changed discovery document cannot send them elsewhere. */
export function tokenSignInOf({
  method,
  tokens,
}: Credentials): { method: TokenMethod; tokens: Tokens } | undefined {
  return method && tokens ? { method: method as TokenMethod, tokens: tokens as Tokens } : undefined
}

export async function signInWithTokens(
  api: Api,
  method: TokenMethod,
  { fields, canWithdraw }: SignInRequest,
  answer?: Answer,
): Promise<Step<SignedIn>> {
  const choices = { canWithdraw, clientId: fields.clientId, clientSecret: fields.clientSecret }
  const step = await signInForTokens(method, choices, api.environment, answer)
  if (!step.done) return step
  const tokens = step.value
  const { token } = tokens
  const reply = await api.sendWith({ token }, { method: 'GET', path: FULL_PATHS.me })
  // A broker names the user itself, and may stand before an API that has no such call.
  const { userId, username } =
    reply.status === 404 && tokens.userId
      ? { userId: tokens.userId, username: undefined }
      : resultOf(reply, meReply)
  return {
    done: true,
    value: {
      userId,
      username: username ?? tokens.username ?? userId,
      canWithdraw: canWithdraw && tokens.canWithdraw,
      credentials: { token, userId, scheme: 'Bearer', method, tokens },
    },
  }
}
