import { Hono } from 'hono'
import { auth as basicCredentials } from 'hono/utils/basic-auth'
import * as z from 'zod/mini'
import { loginRequest, PATHS } from '../../protocol/basic.ts'
import { FULL_PATHS } from '../../protocol/full.ts'
import { answerGate, enterGate, type Passage } from '../challenges/gate.ts'
import { toFields } from '../fields.ts'
import type { Kit } from '../kit.ts'
import { Problem } from '../problem.ts'
import { countShared } from '../rate-limits.ts'
import { issueToken, logOut } from '../tokens.ts'
import type { Access } from './access.ts'
import { json } from './replies.ts'
import { bearerToken, readAnswer, readBody, readFields } from './requests.ts'

/** A password beside an answer is not read: it has been checked, and is stored nowhere. */
const resentLogin = z.partial(z.pick(loginRequest, { username: true }))

export function signInApi(kit: Kit, access: Access): Hono {
  const { db, exchange, settings } = kit
  const api = new Hono()

  async function checkPassword(fields: unknown): Promise<Passage> {
    const login = readFields(loginRequest, fields)
    // An exchange may take a name in any case, and each spelling must not get guesses of its own.
    const name = login.username.normalize('NFKC').trim().toLowerCase()
    await countShared(db, 'sign-ins', name, settings.loginsPerMinute)
    const userId = await exchange.authenticate?.(login, db)
    if (!userId) throw new Problem('wrong_credentials', 'That username or password is not right.')
    if (typeof userId !== 'string') throw new Error('authenticate must give the user’s id, as a string.')
    return enterGate(kit, { kind: 'login', userId }, { username: login.username })
  }

  async function reply(passage: Passage): Promise<Response> {
    if ('prompt' in passage) return json(passage.prompt)
    const { userId, request } = passage
    return json({ token: await issueToken(kit, userId, request.username), userId })
  }

  if (exchange.signInMethods?.some(({ type }) => type === 'password') ?? true) {
    api.get(PATHS.login, async (c) => {
      const login = basicCredentials(c.req.raw)
      if (!login) throw new Problem('wrong_credentials', 'Send a username and password with HTTP Basic.')
      return reply(await checkPassword(login))
    })

    api.post(PATHS.login, async (c) => {
      const body = await readBody(c)
      const answer = readAnswer(body)
      if (!answer) return reply(await checkPassword(body))
      return reply(await answerGate(kit, { kind: 'login' }, answer, toFields(readFields(resentLogin, body))))
    })
  }

  api.get(FULL_PATHS.me, async (c) => {
    const { userId, username } = await access(c)
    return json({ userId, username })
  })

  api.post(FULL_PATHS.logout, async (c) => {
    await logOut(db, (await access(c)).userId, bearerToken(c))
    return c.body(null, 204)
  })

  return api
}
