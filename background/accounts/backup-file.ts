// The backup file: Argon2id and AES-256-GCM, as the vault, around one JSON document.
import * as z from 'zod/mini'
import { fiatDecimals } from '../../src/core/currency.ts'
import { GangwayError, invalid } from '../../src/core/errors.ts'
import { parseServerUrl } from '../../src/core/url.ts'
import type { Connection } from '../connections/connections.ts'
import type { Platform } from '../platform.ts'
import { seal, unseal } from '../vault/cipher.ts'
import { newKdf } from '../vault/editor.ts'
import { type Kdf, stretch } from '../vault/password.ts'
import { MAX_ACCOUNTS } from './contents.ts'
import { readJsonFile } from './json-file.ts'

const FORMAT = 'gangway-backup'
const VERSION = 1
const NAME = `${FORMAT} ${VERSION}`
/** Far above a wallet's own limit, which test mode and merging can pass. */
const MAX_CONNECTIONS = 500
const GIB_IN_KIB = 2 ** 20

const between = (least: number, most: number) => z.int().check(z.minimum(least), z.maximum(most))

/** Up to four times the wallet's own memory, and eight times its work. */
export const isBearable = ({ memoryKiB, passes, lanes }: Kdf): boolean =>
  memoryKiB <= GIB_IN_KIB && memoryKiB * passes <= 4 * GIB_IN_KIB && lanes >= 1 && memoryKiB >= 8 * lanes

const envelope = z.object({
  kdf: z.object({
    name: z.literal('argon2id'),
    memoryKiB: z.int(),
    passes: between(1, 1000),
    lanes: z.int(),
    salt: z.base64().check(z.minLength(12), z.maxLength(200)),
  }),
  data: z.string(),
})

const url = z.string().check(
  z.refine((text) => {
    try {
      return URL.canParse(text) && parseServerUrl(text) !== ''
    } catch {
      return false
    }
  }),
)
const flag = z.optional(z.boolean())
const optionalText = z.optional(z.string())
const host = z.object({ enabled: flag, url: z.optional(url) })
const asset = z.object({
  id: z.string(),
  symbol: z.string(),
  name: z.string(),
  decimals: between(0, 255),
})

/** What every snapshot reads is checked here: one bad value would leave the whole wallet unable to show. */
const connection = z.looseObject({
  id: z.string(),
  kind: z.literal(['provider-api', 'coinbase', 'kraken', 'binance', 'ccxt'] satisfies Connection['kind'][]),
  isTest: z.boolean(),
  url,
  name: z.string(),
  ...{ exchange: optionalText, userId: optionalText, username: optionalText },
  ...{ canWithdraw: flag, canBuy: flag, namesNetwork: flag, takesDeposits: flag },
  hosts: z.optional(z.readonly(z.array(z.string()))),
  notes: z.optional(z.readonly(z.array(z.string()))),
  profile: z.optional(
    z.custom<Connection['profile']>(
      (value) => z.object({ apiUrl: z.optional(url) }).safeParse(value).success,
    ),
  ),
  signIn: z.optional(z.object({ id: z.string(), credentials: z.record(z.string(), z.unknown()) })),
})

const backup = z.object({
  accounts: z
    .array(
      z.object({
        address: z.string(),
        name: z.string(),
        keyScope: z.optional(z.string()),
        isHidden: z.optional(z.boolean()),
        index: z.optional(z.int()),
        path: z.optional(z.string()),
        secret: z.optional(
          z.union([
            z.object({
              phrase: z.string(),
              passphrase: z.optional(z.string()),
              opensAll: z.optional(z.boolean()),
            }),
            z.object({ key: z.base64() }),
          ]),
        ),
      }),
    )
    .check(z.minLength(1), z.maxLength(MAX_ACCOUNTS)),
  contacts: z.array(z.object({ name: z.string(), address: z.string(), keyScope: z.optional(z.string()) })),
  connections: z.array(connection).check(z.maxLength(MAX_CONNECTIONS)),
  settings: z.partial(
    z.object({
      currency: z.string().check(z.refine((code) => fiatDecimals(code) !== undefined)),
      autoLockMinutes: between(1, 1440),
      accountId: z.string(),
      hidesBalances: z.boolean(),
      notifies: z.boolean(),
      networks: z.record(
        z.string(),
        z.object({
          enabled: flag,
          rpcUrls: z.optional(z.array(url)),
          indexUrl: z.optional(z.union([url, z.literal('')])),
        }),
      ),
      priceSources: z.record(z.string(), host),
      phishingList: host,
      addedNetworks: z.array(
        z.object({
          ...{ id: z.string(), family: z.string(), name: z.string(), explorerTxUrl: optionalText },
          ...{ rpcUrls: z.array(url), nativeAsset: asset, options: z.optional(z.unknown()) },
        }),
      ),
      tokens: z.object({ real: z.optional(z.array(asset)) }),
      addedNfts: z.array(z.string()),
      hiddenAssets: z.array(z.string()),
    }),
  ),
})

export type Backup = z.output<typeof backup>

export async function writeBackup(platform: Platform, contents: Backup, password: string): Promise<string> {
  const kdf = newKdf(platform)
  // A file that could not be restored must fail now, and not on the day that it is needed.
  const text = JSON.stringify(checked(backup, contents, 'The wallet’s'))
  const data = await seal(await stretch(platform, password, kdf), NAME, text)
  const createdAt = new Date(platform.now()).toISOString()
  return `${JSON.stringify({ format: FORMAT, version: VERSION, createdAt, kdf, data }, null, 2)}\n`
}

export async function readBackup(platform: Platform, file: string, password: string): Promise<Backup> {
  const json = readJsonFile(file, 'a Gangway backup')
  if (json.crypto ?? json.Crypto) throw invalid('That is a keystore file. Import it under Add an account.')
  if (json.format !== FORMAT) throw invalid('That file is not a Gangway backup.')
  if (Number(json.version) > VERSION) {
    throw new GangwayError('newer_data', 'A newer version of Gangway made this backup. Update the extension.')
  }
  const { kdf, data } = checked(envelope, json, 'This backup’s')
  if (!isBearable(kdf))
    throw invalid('This backup asks for an amount of memory or time that Gangway does not allow.')
  const text = password && (await unseal(await stretch(platform, password, kdf), NAME, data))
  if (!text) {
    throw new GangwayError(
      'wrong_password',
      'That password does not open this backup. It needs the one that the wallet had when it was made; if this is it, the file is damaged.',
    )
  }
  return checked(backup, readJsonFile(text, 'a Gangway backup'), 'This backup’s')
}

function checked<Value>(schema: z.ZodMiniType<Value>, value: unknown, whose: string): Value {
  const result = schema.safeParse(value)
  if (result.success) return result.data
  throw invalid(
    `${whose} “${result.error.issues[0]?.path.join('.')}” is missing or damaged. Nothing was changed.`,
  )
}
