import { Hono } from 'hono'
import { DISCOVERY_PATH } from '../../protocol/discovery.ts'
import type { Kit } from '../kit.ts'
import { Problem } from '../problem.ts'
import { accessTo } from './access.ts'
import { accountApi } from './account-api.ts'
import { json, problemResponse } from './replies.ts'
import { signInApi } from './sign-in-api.ts'
import { transferApi } from './transfer-api.ts'

export function providerApp(kit: Kit, discovery: object): Hono {
  const app = new Hono()
  const access = accessTo(kit)
  const basePath = new URL(kit.exchange.url).pathname.replace(/\/+$/, '')

  app.get(DISCOVERY_PATH, () => json(discovery))
  for (const api of [signInApi, accountApi, transferApi]) app.route(basePath || '/', api(kit, access))

  function unexpected(error: unknown, path: string): Response {
    kit.logError(error)
    const concernsMoney = /\/transfer$|\/transfers/.test(path)
    const advice = concernsMoney ? 'Look the transfer up before you make another.' : 'Try again later.'
    const detail = `The provider hit an unexpected error. ${advice}`
    return problemResponse(new Problem('internal', detail, concernsMoney ? 'unknown' : 'no'))
  }

  app.notFound(() =>
    problemResponse(new Problem('unknown_path', 'There is nothing at this address.', 'unknown')),
  )
  app.onError((error, c) =>
    error instanceof Problem ? problemResponse(error) : unexpected(error, c.req.path),
  )
  return app
}
