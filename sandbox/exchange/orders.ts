import { getAddress, isAddress, ZeroAddress } from 'ethers'
import type * as z from 'zod/mini'
import type { transferRequest } from '../../providers/protocol/basic.ts'
import type { Decimal } from '../../src/core/decimal.ts'
import { hasCode } from '../../src/core/errors.ts'
import { baseUnits, CURRENCIES, type Currency, isCoin, isCurrency } from './currencies.ts'
import { type Price, priceTransfer } from './pricing.ts'
import { Refusal } from './refusal.ts'

export type TransferRequest = z.output<typeof transferRequest>

/** A transfer request that has been checked and priced. */
export interface Order extends Price {
  readonly address: string
}

export function toOrder(request: TransferRequest, hotWalletAddress: string): Order {
  const { sourceCurrencySymbol: source, destinationCurrencySymbol: destination } = request
  if (!isCurrency(source) || !isCoin(destination)) {
    throw new Refusal(
      'unknown_pair',
      `${source} cannot be sent as ${destination}. Send CAD, ETH or USDC as ETH or USDC.`,
    )
  }
  if (request.accountId !== CURRENCIES[source].accountId) {
    throw new Refusal('unknown_account', `You have no such account that holds ${source}.`)
  }
  const address = readAddress(request.destinationAddress, hotWalletAddress)
  const price = priceTransfer(source, destination, readAmount(request.sourceAmount, source))
  if (!price) throw new Refusal('amount_too_small', 'That amount is too small to cover the fees.')
  return { ...price, address }
}

function readAmount(amount: Decimal, currency: Currency): bigint {
  try {
    return baseUnits(amount, currency)
  } catch (error) {
    throw hasCode(error, 'invalid_input') ? new Refusal('invalid_amount', error.message) : error
  }
}

function readAddress(text: string, hotWalletAddress: string): string {
  // ethers alone would also take ICAP, and hex without its prefix.
  if (!text.startsWith('0x') || !isAddress(text)) {
    throw new Refusal('invalid_address', 'The destination is not a valid Ethereum address.')
  }
  const address = getAddress(text)
  if (address === ZeroAddress || address === hotWalletAddress) {
    throw new Refusal('invalid_address', 'Money cannot be sent to that address. Use one of your own.')
  }
  return address
}
