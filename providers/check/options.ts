import { parseArgs } from 'node:util'
import { type Decimal, tryDecimal } from '../../src/core/decimal.ts'
import { GangwayError } from '../../src/core/errors.ts'
import { parseBaseUrl, parseServerUrl } from '../../src/core/url.ts'
import { token as tokenField } from '../protocol/fields.ts'

const DEFAULT_WAIT_SECONDS = 90

export const USAGE = `Usage: gangway check URL --username U --password P [options]
       gangway check URL --token T [options]

Checks a server against the provider API. Exits with 0 if it conforms, at either level, and with 1 if not.

  --username U        The test account. With --token on a basic provider, the user id
  --password P        Or set GANGWAY_PASSWORD
  --token T           For a provider with no password sign-in. Or set GANGWAY_TOKEN
  --code-command CMD  A shell command that prints the current one-time code. Without it you are asked
  --json              Print one JSON object
  --wait SECONDS      The longest wait for a quote to expire, an approval or an arrival (${DEFAULT_WAIT_SECONDS})

  --transfer          Move money: one small payment. Nothing moves without this flag
  --address ADDRESS   Where to pay. Required unless the provider is on this computer
  --tag TAG           The address's tag or memo
  --amount N          How much, in the source currency
  --from SYMBOL       The source currency
  --to SYMBOL         The destination currency or, at the full level, a CAIP-19 asset
  --rpc URL           An EVM node on which to check that the payment arrives`

export interface Options {
  readonly url: string
  readonly username?: string
  readonly password?: string
  readonly token?: string
  readonly codeCommand?: string
  readonly json: boolean
  readonly waitSeconds: number
  readonly transfer: boolean
  readonly address?: string
  readonly tag?: string
  readonly amount?: Decimal
  readonly from?: string
  readonly to?: string
  readonly rpc?: string
}

const TEXT = { type: 'string' } as const
const FLAG = { type: 'boolean', default: false } as const
const FLAGS = {
  username: TEXT,
  password: TEXT,
  token: TEXT,
  'code-command': TEXT,
  json: FLAG,
  wait: TEXT,
  transfer: FLAG,
  address: TEXT,
  tag: TEXT,
  amount: TEXT,
  from: TEXT,
  to: TEXT,
  rpc: TEXT,
  help: { ...FLAG, short: 'h' },
} as const

function misuse(message: string): never {
  throw new GangwayError('invalid_input', message)
}

/** A secret may begin with a dash, which the parser would take for the next option. */
function joinSecrets(args: readonly string[]): string[] {
  const [name, value, ...rest] = args
  if (name === undefined) return []
  const isSecret =
    ['--password', '--token'].includes(name) &&
    value &&
    !Object.keys(FLAGS).some((flag) => value === `--${flag}`)
  return isSecret ? [`${name}=${value}`, ...joinSecrets(rest)] : [name, ...joinSecrets(args.slice(1))]
}

function split(args: readonly string[]) {
  try {
    return parseArgs({ args: joinSecrets(args), options: FLAGS, allowPositionals: true })
  } catch (error) {
    return misuse(error instanceof Error ? error.message.replace(/ To specify a positional.*/s, '') : '')
  }
}

export function parseOptions(args: readonly string[], env: NodeJS.ProcessEnv): Options | 'help' {
  const { values, positionals } = split(args)
  if (values.help) return 'help'
  const [url] = positionals
  // A stray word is not repeated: it may be half of a password.
  if (url === undefined || positionals.length > 1) misuse('Give exactly one URL, that of the provider.')
  for (const [name, value] of Object.entries(values)) if (value === '') misuse(`--${name} is empty.`)
  if (values.password && values.token) misuse('Give --password or --token, not both.')
  const token = values.token ?? (values.password ? undefined : env.GANGWAY_TOKEN || undefined)
  const password = token ? undefined : (values.password ?? env.GANGWAY_PASSWORD)
  if (!token && !(values.username && password)) misuse('Give --username and --password, or --token.')
  if (token && !tokenField.safeParse(token).success) misuse('A token is printable ASCII with no spaces.')
  const amount = values.amount === undefined ? undefined : tryDecimal(values.amount)
  if (values.amount && !(amount && amount.units > 0n)) misuse('--amount must be a number above 0, like 12.5.')
  if (values.wait && !/^\d{1,5}$/.test(values.wait)) misuse('--wait must be a whole number of seconds.')
  return {
    ...values,
    url: parseBaseUrl(url),
    password,
    token,
    amount,
    codeCommand: values['code-command'],
    waitSeconds: Number(values.wait ?? DEFAULT_WAIT_SECONDS),
    rpc: values.rpc && parseServerUrl(values.rpc),
  }
}
