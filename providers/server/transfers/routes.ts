// A route's rules.
import { isAddress, ZeroAddress } from 'ethers'
import { compare, decimal } from '../../../src/core/decimal.ts'
import { route as routeSchema } from '../../protocol/full.ts'
import { isSameAddress, toFields } from '../fields.ts'
import type { Kit } from '../kit.ts'
import { Refusal } from '../problem.ts'
import type { Sql } from '../storage/database.ts'
import type { Destination, Route } from '../types.ts'
import { evmChainId } from './networks.ts'

/** `db` may be a transaction. */
export type RouteSource = Pick<Kit, 'exchange'> & { readonly db: Sql }

export type Wish = Omit<Destination, 'userId' | 'asset'> & { readonly asset?: string }

/** The route as it is served. One that breaks the protocol is the exchange's mistake, and throws. */
function checked(route: Route): Route {
  const { data, error } = routeSchema.safeParse({
    ...route,
    precision: `${route.precision}`,
    tag: route.tag ?? 'none',
  })
  if (error || /:0x.*[A-F]/.test(data.asset)) {
    throw new Error(
      `The route to ${route.asset} has an invalid ${error?.issues[0]?.path.join('.') ?? 'asset'}.`,
    )
  }
  const { precision, tag, allowedAddresses, ...rest } = data
  return { ...toFields(rest), precision, tag, allowedAddresses: allowedAddresses ?? undefined }
}

export async function listRoutes({ db, exchange }: Kit, userId: string): Promise<Route[]> {
  return (await exchange.routes(userId, db)).map(checked)
}

/** The route for a request, if its address and tag may be paid. */
export async function routeFor({ db, exchange }: RouteSource, userId: string, wish: Wish): Promise<Route> {
  const { sourceCurrencySymbol: source, destinationCurrencySymbol: destination, asset } = wish
  const found = (await exchange.routes(userId, db)).find(
    (route) =>
      route.sourceCurrencySymbol === source &&
      route.destinationCurrencySymbol === destination &&
      (asset === undefined || route.asset === asset),
  )
  if (!found) {
    const where = asset ? ' on that network' : ''
    throw new Refusal('unknown_route', `${source} cannot be sent as ${destination}${where}.`)
  }
  const route = checked(found)
  checkAddress(route, wish)
  return route
}

function checkAddress(route: Route, { destinationAddress: address, destinationTag: tag }: Wish): void {
  if (evmChainId(route.asset)) {
    // ethers alone would also take ICAP, and hex without its prefix.
    if (!address.startsWith('0x') || !isAddress(address) || address === ZeroAddress) {
      throw new Refusal('invalid_address', 'The destination is not a valid Ethereum address.')
    }
  }
  if (route.tag === 'required' && !tag) throw new Refusal('invalid_address', 'This address needs a tag.')
  if (route.tag === 'none' && tag) throw new Refusal('invalid_address', 'This network takes no tag.')
  if (route.allowedAddresses?.every((allowed) => !isSameAddress(allowed, address))) {
    throw new Refusal('address_not_allowed', 'That address is not on your list of allowed addresses.')
  }
}

export function checkAmount(route: Route, sourceAmount: string): void {
  const { minimum, maximum, precision, sourceCurrencySymbol: symbol } = route
  const amount = decimal(sourceAmount)
  const outOfRange = (detail: string) => new Refusal('amount_out_of_range', detail)
  if (amount.scale > precision) throw outOfRange(`${symbol} has at most ${precision} decimal places.`)
  if (compare(amount, decimal(minimum)) < 0)
    throw outOfRange(`The least you can send is ${minimum} ${symbol}.`)
  if (amount.units === 0n) throw outOfRange('The amount must be more than zero.')
  if (maximum !== undefined && compare(amount, decimal(maximum)) > 0) {
    throw outOfRange(`The most you can send is ${maximum} ${symbol}.`)
  }
}
