import { randomUUID } from 'node:crypto'
import { loginReply, PATHS } from '../../protocol/basic.ts'
import { FULL_PATHS, meReply } from '../../protocol/full.ts'
import type { ProblemCode } from '../../protocol/problems.ts'
import { assetsCall, type Holding, readHoldings } from '../holdings.ts'
import { expectProblem, isRefusal, isResult, type Reply, readResult } from '../replies.ts'
import { Blocked, fail, skip } from '../report.ts'
import type { Session } from '../session.ts'
import type { Call } from '../wire.ts'

export const SIGN_IN_CHECKS = ['sign-in', 'wrong-password', 'me', 'assets', 'missing-token', 'bad-token']

/** A call that succeeded, with the answers that it took. */
export interface Passage {
  readonly call: Call
  readonly answers: readonly Call[]
}

const lacksRoute = (reply: Reply): boolean => [404, 405].includes(reply.status) && !reply.challenge

function loginCall({ context }: Session, method: Call['method'], password: string): Call {
  const { username } = context.options
  if (method === 'POST') return { method, path: PATHS.login, fields: { username, password } }
  const credentials = Buffer.from(`${username}:${password}`).toString('base64')
  context.secrets.add(credentials)
  return { method, path: PATHS.login, headers: { authorization: `Basic ${credentials}` } }
}

/** A provider may end the older session at each sign-in, so the newest token is the one to use. */
export function keepToken(session: Session, reply: Reply): void {
  const login = loginReply.safeParse(reply.body).data
  if (login) Object.assign(session, login)
}

export async function checkSignIn(session: Session): Promise<Passage | undefined> {
  const { options, report } = session.context
  let passage: Passage | undefined
  await report.essential('sign-in', async () => {
    if (options.token) {
      Object.assign(session, { token: options.token, userId: options.username ?? '' })
      passage = { call: assetsCall(session), answers: [] }
      skip('--token was given.')
    }
    passage = await signIn(session, options.password ?? '')
    return `Signed in by ${passage.call.method}${passage.answers.length > 0 ? ', with a code' : ''}.`
  })
  if (!passage) return undefined
  const { method } = passage.call
  await report.check('wrong-password', async () => {
    if (options.token) skip('--token was given.')
    const { reply } = await session.settle(loginCall(session, method, `wrong-${randomUUID()}`))
    keepToken(session, reply)
    expectDenied(session, reply, 'wrong_credentials', 'A wrong password')
    return 'A wrong password is refused.'
  })
  await report.check('me', () => checkMe(session))
  return passage
}

async function signIn(session: Session, password: string): Promise<Passage> {
  if (!session.provider.signInTypes.includes('password')) {
    throw new Blocked('The provider has no password sign-in.', 'Sign in another way, and give --token.')
  }
  let call = loginCall(session, 'POST', password)
  let first = await session.send(call)
  if (lacksRoute(first)) {
    call = loginCall(session, 'GET', password)
    first = await session.send(call)
  }
  if (lacksRoute(first))
    fail(`${first.call} got ${first.summary}, as did POST.`, 'Check the URL, and serve this path.')
  const { reply, answers } = await session.settle(call, first)
  if (isRefusal(reply) || reply.challenge) {
    const suspects = answers.length > 0 ? 'the code' : 'the username and password'
    fail(`The sign-in got ${reply.summary}.`, `Check ${suspects}. A right one must lead to token and userId.`)
  }
  Object.assign(session, readResult(reply, loginReply))
  return { call, answers }
}

async function checkMe(session: Session): Promise<string> {
  const isRequired = session.provider.signInTypes.some((type) => type !== 'password')
  if (!isRequired && !session.isFull && session.userId) skip('A provider with only a password needs no /me.')
  const reply = await session.request({ method: 'GET', path: FULL_PATHS.me })
  if (!isRequired && !reply.body?.userId) skip('A provider with only a password needs no /me.')
  const { userId } = readResult(reply, meReply)
  if (!session.context.options.token && userId !== session.userId) {
    fail('/me names another user than the sign-in did.', 'Give the same userId in both.')
  }
  session.userId = userId
  return 'The token names its user.'
}

export function expectDenied(session: Session, reply: Reply, code: ProblemCode, subject: string): void {
  if (isResult(reply)) fail(`${subject} was accepted.`, 'Verify it before anything else, and answer 401.')
  if (session.isFull) expectProblem(reply, code, subject)
  else if (reply.status >= 500) fail(`${subject} got ${reply.summary}.`, 'Refuse it with 401.')
}

/** Changes one character of the last part, which in a JWT is the signature. */
function forge(token: string): string {
  const at = token.lastIndexOf('.') + 1
  return `${token.slice(0, at)}${token[at]?.toLowerCase() === 'a' ? 'b' : 'a'}${token.slice(at + 1)}`
}

export async function checkAssets(
  session: Session,
): Promise<(Passage & { holdings: Holding[] }) | undefined> {
  const { report, secrets } = session.context
  const bare = assetsCall(session)
  let found: (Passage & { holdings: Holding[] }) | undefined
  await report.essential('assets', async () => {
    let first = await session.send(session.authorized(bare))
    if (isRefusal(first) && !session.isFull) {
      session.scheme = 'JWT'
      first = await session.send(session.authorized(bare))
    }
    const call = session.authorized(bare)
    const { reply, answers } = await session.settle(call, first)
    found = { call, answers, holdings: readHoldings(reply) }
    return `Balances read with the ${session.scheme} scheme: ${found.holdings.length}.`
  })
  if (!found) return undefined
  await report.check('missing-token', async () => {
    expectDenied(session, (await session.settle(bare)).reply, 'invalid_token', 'A read with no token')
    return 'A read with no token is refused.'
  })
  await report.check('bad-token', async () => {
    const forged = forge(session.token)
    secrets.add(forged)
    const { reply } = await session.settle(session.authorized(bare, forged))
    expectDenied(session, reply, 'invalid_token', 'A token with one character changed')
    return 'A token with one character changed is refused.'
  })
  return found
}

export async function checkLogout(session: Session): Promise<void> {
  await session.context.report.check('logout', async () => {
    if (!session.offers('logout')) skip('The provider does not list logout.')
    if (session.context.options.token) skip('It would revoke the token that you gave.')
    const reply = await session.request({ method: 'POST', path: FULL_PATHS.logout })
    if (!isResult(reply)) fail(`${reply.call} got ${reply.summary}.`, 'Revoke the token, and answer 204.')
    const after = await session.request(assetsCall(session))
    if (isResult(after)) fail('The token still works after logout.', 'Revoke it on the server.')
    expectProblem(after, 'invalid_token', 'A revoked token')
    return 'Logout revokes the token.'
  })
}
