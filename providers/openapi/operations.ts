import * as z from 'zod/mini'
import { PATHS } from '../protocol/basic.ts'
import { DISCOVERY_PATH } from '../protocol/discovery.ts'
import { id } from '../protocol/fields.ts'
import {
  depositAddressRequest,
  FULL_PATHS,
  historyRequest,
  IDEMPOTENCY_HEADER,
  idempotencyKey,
  quoteRequest,
} from '../protocol/full.ts'
import type { ProblemCode } from '../protocol/problems.ts'
import type { ComponentName } from './components.ts'

export interface Operation {
  readonly operationId: string
  readonly level: 'basic' | 'full'
  readonly method: 'get' | 'post'
  readonly path: string
  readonly summary: string
  /** A bearer token, unless stated. */
  readonly security?: 'none' | 'password'
  readonly parameters?: Partial<Record<'path' | 'query' | 'header', z.ZodMiniObject>>
  readonly body?: ComponentName
  /** Empty for a reply with no body. */
  readonly results: readonly ComponentName[]
  /** Beside those that any call may give. */
  readonly problems?: readonly ProblemCode[]
}

const PRICING_PROBLEMS = [
  'unknown_route',
  'invalid_address',
  'address_not_allowed',
  'amount_out_of_range',
  'insufficient_funds',
] as const

const byId = { path: z.object({ transferId: id }) }

export const OPERATIONS: readonly Operation[] = [
  {
    operationId: 'discover',
    level: 'full',
    method: 'get',
    path: DISCOVERY_PATH,
    summary: 'Describe the provider. The other paths are under its apiUrl',
    security: 'none',
    results: ['Discovery'],
  },
  {
    operationId: 'login',
    level: 'basic',
    method: 'post',
    path: PATHS.login,
    summary: 'Sign in with a password',
    security: 'none',
    body: 'LoginRequest',
    results: ['Login'],
    problems: ['wrong_credentials'],
  },
  {
    operationId: 'loginByGet',
    level: 'basic',
    method: 'get',
    path: PATHS.login,
    summary: 'Sign in with HTTP Basic. Used only where POST gets 404 or 405',
    security: 'password',
    results: ['Login'],
    problems: ['wrong_credentials'],
  },
  {
    operationId: 'listAssets',
    level: 'basic',
    method: 'get',
    path: PATHS.assets,
    summary: 'List the balances',
    parameters: { query: z.partial(z.object({ userId: id, user_id: id })) },
    results: ['Assets'],
  },
  {
    operationId: 'estimate',
    level: 'basic',
    method: 'get',
    path: PATHS.estimate,
    summary: 'Estimate a transfer or, with asset, quote it. Takes exactly one of the two amounts',
    parameters: { query: quoteRequest },
    results: ['Estimate', 'Quote'],
    problems: PRICING_PROBLEMS,
  },
  {
    operationId: 'transfer',
    level: 'basic',
    method: 'post',
    path: PATHS.transfer,
    summary: 'Order a transfer. A repeat under its key gives it as it stands',
    parameters: { header: z.object({ [IDEMPOTENCY_HEADER]: z.optional(idempotencyKey) }) },
    body: 'TransferRequest',
    results: ['TransferResult', 'Transfer'],
    problems: [
      ...PRICING_PROBLEMS,
      'insufficient_scope',
      'in_progress',
      'idempotency_mismatch',
      'quote_expired',
      'quote_used',
      'quote_mismatch',
      'payout_failed',
    ],
  },
  {
    operationId: 'me',
    level: 'full',
    method: 'get',
    path: FULL_PATHS.me,
    summary: "Name the token's user. Required with any sign-in but a password",
    results: ['Me'],
  },
  {
    operationId: 'logout',
    level: 'full',
    method: 'post',
    path: FULL_PATHS.logout,
    summary: 'Revoke the token (feature logout)',
    results: [],
  },
  {
    operationId: 'listRoutes',
    level: 'full',
    method: 'get',
    path: FULL_PATHS.routes,
    summary: 'List what can go where',
    results: ['Routes'],
  },
  {
    operationId: 'depositAddress',
    level: 'full',
    method: 'get',
    path: FULL_PATHS.depositAddress,
    summary: 'Give the address for a deposit (feature deposit-address)',
    parameters: { query: depositAddressRequest },
    results: ['DepositAddress'],
    problems: ['unknown_route'],
  },
  {
    operationId: 'listTransfers',
    level: 'full',
    method: 'get',
    path: FULL_PATHS.history,
    summary: 'List the transfers (feature history)',
    parameters: { query: historyRequest },
    results: ['History'],
  },
  {
    operationId: 'findTransfer',
    level: 'full',
    method: 'get',
    path: FULL_PATHS.transferById,
    summary: 'Find a transfer by its id',
    parameters: byId,
    results: ['Transfer'],
    problems: ['not_found'],
  },
  {
    operationId: 'findTransferByKey',
    level: 'full',
    method: 'get',
    path: FULL_PATHS.transferByKey,
    summary: 'Find a transfer by its idempotency key',
    parameters: { path: z.object({ key: idempotencyKey }) },
    results: ['Transfer'],
    problems: ['not_found'],
  },
  {
    operationId: 'cancelTransfer',
    level: 'full',
    method: 'post',
    path: FULL_PATHS.cancel,
    summary: 'Cancel a transfer while nothing has moved (feature cancel). May be repeated',
    parameters: byId,
    results: ['Transfer'],
    problems: ['insufficient_scope', 'not_found', 'not_cancellable'],
  },
]
