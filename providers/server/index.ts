// The public surface of `gangway-wallet/provider`. See docs/provider-guide.md.
export { introspection } from './introspection.ts'
export { Refusal } from './problem.ts'
export { createProvider } from './provider.ts'
export { type Database, openDatabase, type Sql } from './storage/database.ts'
export { migrate } from './storage/migrate.ts'
export type {
  Call,
  Challenge,
  ChallengeType,
  Holding,
  Identity,
  Order,
  Outcome,
  Price,
  PriceRequest,
  Provider,
  ProviderOptions,
  Route,
  Transfer,
} from './types.ts'
