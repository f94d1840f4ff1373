import * as z from 'zod/mini'
import * as basic from '../protocol/basic.ts'
import { CORE_FEATURES, discoveryDocument, OPTIONAL_FEATURES, signInMethod } from '../protocol/discovery.ts'
import * as full from '../protocol/full.ts'
import { PROBLEM_STATUSES, problemReply } from '../protocol/problems.ts'
import { type Component, unwrap } from './json-schema.ts'

/** The base of a shape that is new at the full level. */
const NOTHING = z.object({})

const list = (names: readonly string[]): string => names.map((name) => `\`${name}\``).join(', ')

export const COMPONENTS = {
  Discovery: {
    schema: discoveryDocument,
    description: `The full level has the features ${list(CORE_FEATURES)}. Optional: ${list(OPTIONAL_FEATURES)}.`,
  },
  SignInMethod: { schema: signInMethod, description: 'A wallet ignores a method that it does not know.' },
  LoginRequest: { schema: basic.loginRequest, description: 'A sign-in by password.' },
  Login: { schema: basic.loginReply, description: 'A token, and its user.' },
  Me: { schema: full.meReply, description: 'The user whom a token belongs to.' },
  Challenge: {
    schema: basic.challengeReply,
    description: '`challengeMessage` marks a reply as a challenge, whatever its status.',
    alsoRequired: ['requestId'],
  },
  FullChallenge: {
    schema: full.fullChallengeReply,
    description: `A challenge at the full level. Types: ${list(Object.values(full.CHALLENGE_TYPES))}.`,
  },
  ChallengeAnswer: {
    schema: basic.challengeAnswer,
    description:
      'Sent by POST to the path that was challenged. The original fields may stand beside these two.',
  },
  AddressProof: {
    schema: full.addressProof,
    description:
      'As JSON text, the `challengeResponse` to `sign_in_with_ethereum`: EIP-4361, signed by EIP-191.',
  },
  Assets: { schema: basic.assetsReply, description: "The user's balances." },
  Asset: {
    schema: unwrap(basic.assetsReply.shape.assets.def.element).inner,
    description: 'One currency in one account.',
    alsoRequired: ['amount'],
  },
  Routes: { schema: full.routesReply, description: 'What can go where.' },
  Route: {
    schema: full.route,
    description: 'Bounds and precision are of the source currency, `networkFee` of the destination currency.',
    extends: NOTHING,
  },
  Estimate: {
    schema: basic.estimateReply,
    description:
      '`exchangeRate` is source units for one destination unit. `networkFee` is in the destination currency.',
  },
  Quote: {
    schema: full.quoteReply,
    description:
      'A firm price, for one use. `totalDebit` is `sourceAmount`, and `netReceived` is `destinationAmount`.',
    extends: basic.estimateReply,
  },
  Fee: { schema: full.fee, description: 'One fee of a quote.', extends: NOTHING },
  TransferRequest: {
    schema: full.fullTransferRequest,
    description:
      "A basic client sends only the required fields. With `quoteId`, the others must be the quote's.",
  },
  TransferResult: { schema: basic.transferReply, description: 'The basic result. Any field may be empty.' },
  Transfer: {
    schema: full.transferRecord,
    description: 'A transfer as it stands. Its `requestId` is its `transferId`.',
    extends: basic.transferReply,
  },
  History: { schema: full.historyReply, description: 'A page of transfers, newest first.' },
  DepositAddress: { schema: full.depositAddressReply, description: 'Where to send an asset back.' },
  Problem: {
    schema: problemReply,
    description: `RFC 9457. Codes: ${Object.entries(PROBLEM_STATUSES)
      .map(([code, status]) => `\`${code}\` (${status})`)
      .join(', ')}.`,
  },
} satisfies Record<string, Component>

export type ComponentName = keyof typeof COMPONENTS
