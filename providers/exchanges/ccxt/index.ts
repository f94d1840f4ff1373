import { type Decimal, subtract, tryDecimal, ZERO } from '../../../src/core/decimal.ts'
import { GangwayError, invalid } from '../../../src/core/errors.ts'
import type { KeyGuide } from '../../../src/core/sign-in-option.ts'
import { displayText } from '../../../src/core/text.ts'
import { hostOf } from '../../../src/core/url.ts'
import type { Http } from '../../../src/net/http.ts'
import type { Connector, Environment, Holding } from '../../connector.ts'
import { pastedToken, readReply } from '../replies.ts'
import { type Job, type Key, outcome } from './job.ts'
import { CCXT_EXCHANGES, type CcxtExchange } from './listing.ts'

const EXTRA_FIELDS = {
  password: {
    name: 'password',
    label: 'Passphrase',
    hint: 'The one you chose for this key.',
    isSecret: true,
  },
  uid: { name: 'uid', label: 'Client id' },
}

const BAD_KEY_PAUSE_MS = 10 * 60_000
/** Reading two accounts takes a few. */
const MAX_REQUESTS = 12

function guideFor({ name, asks }: CcxtExchange): KeyGuide {
  return {
    steps: [
      `Sign in on ${name}’s own site, and open API management in your account’s settings.`,
      'Make a new key that can only read. If it asks for a kind, choose HMAC or system-generated.',
      'Paste it here.',
    ],
    permissions: [{ use: 'See balances', names: 'Read only. Leave trading and withdrawals off.' }],
    fields: [
      { name: 'apiKey', label: 'API key' },
      { name: 'secret', label: 'Secret', isSecret: true },
      ...(asks ? [EXTRA_FIELDS[asks]] : []),
    ],
  }
}

function readKey(fields: Readonly<Record<string, string>>, { asks }: CcxtExchange): Key {
  if (fields.secret?.includes('-----BEGIN'))
    throw invalid('That is a private key. Make a key of the HMAC or system-generated kind instead.')
  const key = { apiKey: pastedToken(fields.apiKey), secret: pastedToken(fields.secret) }
  if (!key.apiKey || !key.secret) throw invalid('Paste both the API key and its secret.')
  if (/[^!-~]/.test(key.apiKey + key.secret))
    throw invalid('The key has characters that no key has. Copy it again.')
  if (!asks) return key
  const extra = fields[asks]?.trim()
  if (!extra) throw invalid(`Fill in “${EXTRA_FIELDS[asks].label}”.`)
  return { ...key, [asks]: extra }
}

function failureOf(
  { name, message }: { name: string; message: string },
  exchange: CcxtExchange,
  key: Key,
): GangwayError {
  // ccxt quotes the request's address, which may hold the key and a signature.
  const bare = Object.values(key).reduce((text, secret) => text.replaceAll(secret, '…'), message)
  const sentence = /"(?:msg|message|retMsg|error|reason)":"([^"]+)"/.exec(bare)?.[1] ?? bare
  const said = displayText(
    sentence.replace(`${exchange.id} `, '').replace(/(GET|POST)? ?https?:\/\/\S+/g, ''),
    160,
  )
  if (['RateLimitExceeded', 'DDoSProtection'].includes(name))
    return new GangwayError('rate_limited', `${exchange.name} asks Gangway to slow down.`)
  if (name === 'InvalidNonce')
    return new GangwayError(
      'refused',
      `${exchange.name} turned down the request’s time. Check this computer’s clock, and that nothing else uses the key.`,
    )
  if (['AuthenticationError', 'PermissionDenied', 'AccountSuspended', 'AccountNotEnabled'].includes(name))
    return new GangwayError(
      'refused',
      `${exchange.name} did not accept the key. Check it, and any limit to IP addresses. (${said})`,
      { retryAfterMs: BAD_KEY_PAUSE_MS },
    )
  return new GangwayError('bad_reply', `${exchange.name} did not give your balances. (${said})`)
}

/** Undefined for a figure that is missing, unreadable or a debt. */
function figureOf(text: string | null | undefined): Decimal | undefined {
  const value = tryDecimal(text ?? '')
  return value && value.units >= 0n ? value : undefined
}

/** Undefined when the figures do not add up. */
function rest(whole: Decimal, part: Decimal): Decimal | undefined {
  const left = subtract(whole, part)
  return left.units >= 0n ? left : undefined
}

async function fingerprint(text: string): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text))
  return [...new Uint8Array(digest, 0, 16)].map((byte) => byte.toString(16).padStart(2, '0')).join('')
}

/** Balances only. ccxt runs in a worker of its own, and is given this one key and this one host. */
export function createConnector(
  { url, exchange: id }: { url: string; exchange?: string },
  environment: Environment,
): Connector {
  const found = CCXT_EXCHANGES.find((listed) => listed.id === id)
  if (!found) throw new GangwayError('refused', 'This version of Gangway no longer lists that exchange.')
  const exchange = found
  const { name, host, accounts = [{ label: 'Spot' }] } = exchange

  async function holdingsOf(key: Key): Promise<Holding[]> {
    let requests = 0
    let failure: unknown
    const relay: Http = (request) => {
      const { origin, pathname, search } = new URL(request.url)
      if (origin !== `https://${host}` || ++requests > MAX_REQUESTS)
        throw new GangwayError(
          'refused',
          `Gangway lets this reader make a few requests to ${host}, and no other.`,
        )
      return environment.http({ ...request, url: `${url}${pathname}${search}` }).catch((error: unknown) => {
        failure = error
        throw error
      })
    }
    const job: Job = { exchange: exchange.id, key, types: accounts.map(({ type }) => type ?? null) }
    const result = readReply(name, outcome, await environment.isolate(job, relay))
    // ccxt goes on after some failures, with a guess at the kind of account.
    if (failure) throw failure
    if ('error' in result) throw failureOf(result.error, exchange, key)
    return accounts.flatMap(({ label }, place) =>
      (result.accounts[place] ?? []).flatMap((row) => {
        const [free, used, total] = [row.free, row.used, row.total].map(figureOf)
        const amount = row.free ? free : total && rest(total, used ?? ZERO)
        const held = used ?? (free && total && rest(total, free))
        if (amount?.units === 0n && !held?.units) return []
        return { accountId: label, label, symbol: displayText(row.symbol, 20), amount, held }
      }),
    )
  }

  return {
    capabilities: { namesNetwork: false },
    signInOptions: [
      { kind: 'key', host: hostOf(url), needsClient: false, canLimit: false, guide: guideFor(exchange) },
    ],

    async signIn({ fields }) {
      const key = readKey(fields, exchange)
      await holdingsOf(key)
      const userId = await fingerprint(`${exchange.id} ${key.apiKey}`)
      const notes = [
        'Gangway cannot tell what else this key may do, or whose it is. Connect each account once, with a key that can only read.',
      ]
      return {
        done: true,
        value: {
          credentials: key,
          userId,
          username: `Key …${key.apiKey.slice(-4)}`,
          canWithdraw: false,
          notes,
        },
      }
    },

    holdings: async ({ credentials }) => ({ done: true, value: await holdingsOf(credentials as Key) }),

    quote: () => Promise.reject(invalid(`Gangway only shows balances at ${name}.`)),
  }
}
