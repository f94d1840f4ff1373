import { hasCode } from '../../../src/core/errors.ts'
import { isRecord } from '../../../src/core/json.ts'
import { isLoopback } from '../../../src/core/url.ts'
import { CORE_FEATURES, DISCOVERY_PATH, discoveryDocument, signInMethod } from '../../protocol/discovery.ts'
import type { Context, Provider } from '../context.ts'
import { type Reply, readShape } from '../replies.ts'
import { fail } from '../report.ts'

const MIN_RETENTION_HOURS = 24
const KNOWN_SIGN_INS: readonly unknown[] = signInMethod.def.options.flatMap(
  ({ shape }) => shape.type.def.values,
)

/** Many servers answer an unknown path with a page or an error object, under any status. */
const isMeantAsDocument = ({ status, text }: Reply): boolean =>
  status === 200 && /^\s*\{/.test(text) && /"(apiUrl|signInMethods|features)"/.test(text)

/** Undefined when there is no telling where the API is, or at which level. */
export async function discover({ options, report, secrets, wire }: Context): Promise<Provider | undefined> {
  let provider: Provider | undefined
  await report.essential('discovery', async () => {
    const reply = await wire
      .send(options.url, { method: 'GET', path: DISCOVERY_PATH })
      .catch((error: unknown) => {
        // A redirect, as to a home page, is no document.
        if (!hasCode(error, 'bad_reply')) throw error
      })
    if (!reply || !isMeantAsDocument(reply)) {
      provider = { level: 'basic', apiUrl: options.url, features: [], signInTypes: ['password'] }
      const got = reply ? `HTTP ${reply.status}` : 'a redirect or an oversized reply'
      return `There is no discovery document (${got}), so this is the basic level.`
    }
    const document = readShape(reply.body, discoveryDocument, 'The discovery document')
    const { features, signInMethods } = document
    if (isLoopback(document.apiUrl) !== isLoopback(options.url)) {
      fail(
        'Only one of apiUrl and the checked URL is on this computer.',
        'Set apiUrl to where the API is reached.',
      )
    }
    const missing = CORE_FEATURES.filter((feature) => !features.includes(feature))
    provider = {
      level: missing.length === 0 ? 'full' : 'basic',
      apiUrl: document.apiUrl.replace(/\/+$/, ''),
      features,
      signInTypes: signInMethods.flatMap((method) => method?.type ?? []),
    }
    // The document's schema drops a malformed method, as a wallet does.
    for (const method of [reply.body?.signInMethods].flat().filter(isRecord)) {
      if (KNOWN_SIGN_INS.includes(method.type)) readShape(method, signInMethod, `The ${method.type} sign-in`)
    }
    if (provider.signInTypes.length === 0) {
      fail('No sign-in method is one that a wallet knows.', `Offer one of: ${KNOWN_SIGN_INS.join(', ')}.`)
    }
    if (features.includes('idempotency') && (document.idempotencyRetentionHours ?? 0) < MIN_RETENTION_HOURS) {
      fail('idempotencyRetentionHours is missing or too low.', 'Keep keys for at least 24 hours, and say so.')
    }
    const level = missing.length === 0 ? 'full level' : `basic level, as it lacks ${missing.join(', ')}`
    return `“${secrets.quote(document.name)}” is at the ${level}.`
  })
  return provider
}
