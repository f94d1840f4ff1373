import {
  type Answer,
  alreadyUsed,
  findChallenge,
  requestChanged,
  sendChallenge,
  tryCode,
} from './challenges.ts'
import type { Database } from './database.ts'
import { Refusal } from './refusal.ts'
import { issueToken } from './tokens.ts'
import { checkPassword, type Login } from './users.ts'

/** Checks the password and sends a code. Gives the challenge's id. */
export async function requestSignIn(db: Database, login: Login): Promise<string> {
  const userId = await checkPassword(db, login)
  if (!userId) throw new Refusal('wrong_credentials', 'That username or password is not right.')
  return sendChallenge(db, {
    userId,
    kind: 'login',
    purpose: 'Sign in',
    request: { username: login.username },
  })
}

/** `repeated` is whatever the client sent again beside its answer. */
export async function confirmSignIn(
  db: Database,
  answer: Answer,
  repeated: Partial<Login>,
): Promise<{ token: string; userId: string } | 'wrong_code'> {
  const { userId, request } = await findChallenge(db, { id: answer.requestId, kind: 'login' })
  const { username = request.username, password } = repeated
  if (username === undefined || username !== request.username) throw requestChanged()
  if (password !== undefined && !(await checkPassword(db, { username, password }))) throw requestChanged()
  const verdict = await tryCode(db, answer)
  if (verdict === 'wrong') return 'wrong_code'
  if (verdict === 'repeated') throw alreadyUsed()
  return { token: await issueToken(db, userId), userId }
}
