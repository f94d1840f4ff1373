import type { OwnCallReview } from '../../../src/api/assets.ts'
import type { Params } from '../../../src/api/messages.ts'
import type { AssetId } from '../../../src/core/caip.ts'
import { toUnits } from '../../../src/core/decimal.ts'
import { GangwayError, invalid } from '../../../src/core/errors.ts'
import { operationDiscrepancy } from '../../../src/core/ledger/expectations.ts'
import { type Operation, paymentOperations } from '../../../src/core/operations.ts'
import { parseTypedAmount } from '../../../src/core/typed-amount.ts'
import { checksummed, parseAddress } from '../../chains/evm/address.ts'
import type { Network } from '../../chains/network.ts'
import type { CallsRequest } from '../../dapps/approval.ts'
import type { Inspection } from '../../dapps/effects.ts'
import { outlookOf } from '../../dapps/evm/outlook.ts'
import { sendCalls } from '../../dapps/evm/send-calls.ts'
import { feeView } from '../../sending/fee-view.ts'
import { expectRunnable, OwnReviews } from '../own-reviews.ts'
import { callsFor } from './allowances.ts'
import { encode, type Kit, placeOf, viewsOf } from './kit.ts'
import { countsOf } from './nfts.ts'

interface Review {
  readonly request: CallsRequest
  readonly inspection: Inspection
  readonly title: string
}

interface Plan extends Pick<OwnCallReview, 'title' | 'address'> {
  readonly accountId: string
  readonly network: Network
  readonly call: { readonly to: string; readonly data: string }
  /** All that it may move. */
  readonly expected: readonly Operation[]
}

/** The contract calls that the wallet makes itself. They are checked and sent as a dapp's are. */
export class OwnCalls {
  private readonly reviews: OwnReviews<Review>

  constructor(private readonly kit: Kit) {
    this.reviews = new OwnReviews(kit.shared, 'ownCallReviews')
  }

  async reviewNftSend({ id, recipient, amount: typed }: Params<'reviewNftSend'>): Promise<OwnCallReview> {
    const { accountId, network, standard, contract, tokenId, from, name } = await this.about(id)
    const { address: to } = parseAddress(recipient, network)
    if (to.toLowerCase() === contract.toLowerCase())
      throw invalid('That is the collection’s own contract. What is sent there is lost.')
    if (to === from) throw invalid('That is this account’s own address.')
    const amount =
      standard === 'erc721'
        ? 1n
        : toUnits(parseTypedAmount(typed, { symbol: 'This item', decimalComma: false }), 0, 'This item')
    const held = (await countsOf(this.kit.rpcOf(network), from, [id as AssetId])).get(id as AssetId) ?? 0n
    if (amount === 0n || amount > held)
      throw invalid(held === 0n ? 'This account no longer holds it.' : `Enter a number from 1 to ${held}.`)
    const data =
      standard === 'erc721'
        ? encode('safeTransferFrom(address,address,uint256)', from, to, tokenId)
        : encode('safeTransferFrom(address,address,uint256,uint256,bytes)', from, to, tokenId, amount, '0x')
    const title = `Send ${standard === 'erc721' ? '' : `${amount} × `}${name}`
    return this.review({
      accountId,
      network,
      title,
      address: to,
      call: { to: contract, data },
      expected: paymentOperations({ from, to, amount, asset: id as AssetId }),
    })
  }

  async reviewRevoke({ id, spender: typed, isPermit2 }: Params<'reviewRevoke'>): Promise<OwnCallReview> {
    const { accountId, network, from, name, ...asset } = await this.about(id)
    const spender = checksummed(typed)
    const { to, revoke: data } = callsFor({ ...asset, spender, isPermit2 }, from)
    return this.review({
      accountId,
      network,
      title: `Revoke access to ${name}`,
      address: spender,
      call: { to, data },
      expected: [],
    })
  }

  /** Confirming the same id again changes nothing. */
  async confirm({ id, reviewId }: Params<'confirmOwnCall'>): Promise<void> {
    const review = await this.reviews.take({ id, reviewId })
    if (!review) return
    const { request, inspection, title } = review
    await sendCalls({ ...request, sendsId: id }, { ...inspection, functions: [title] }, '', this.kit)
  }

  private async about(id: string) {
    const { settings, accounts } = this.kit.shared
    const place = placeOf(id, await settings.world())
    const account = await accounts.signer()
    const { address: from } = await accounts.identity(account, place.network)
    const { name, tokenId } = (await viewsOf(this.kit.rpcOf(place.network), [id as AssetId]))(id as AssetId)
    return {
      ...place,
      accountId: account.id,
      from,
      name:
        tokenId === undefined
          ? name
          : `${name} #${tokenId.length > 12 ? `${tokenId.slice(0, 10)}…` : tokenId}`,
    }
  }

  private async review({ accountId, network, title, address, call, expected }: Plan): Promise<OwnCallReview> {
    const { settings, prices } = this.kit.shared
    const { id: world } = await settings.world()
    const calls = [{ to: checksummed(call.to), data: call.data, value: 0n }]
    const request = {
      kind: 'calls' as const,
      accountId,
      networkId: network.id,
      calls,
      required: [],
      sendsId: '',
    }
    const inspection = await outlookOf(request, calls, network, world, this.kit)
    const { check, fees = [], shortfalls, operations, grants } = inspection
    if (check.outcome !== 'reverts' && shortfalls.length > 0)
      throw new GangwayError(
        'insufficient_funds',
        `You have too little ${network.nativeAsset.symbol} on ${network.name} for the fee.`,
      )
    expectRunnable(inspection)
    // A contract can do anything under a standard name.
    if (
      check.outcome === 'simulated' &&
      (operationDiscrepancy(operations, expected) || grants.some(({ amount }) => amount !== 0n))
    )
      throw new GangwayError(
        'mismatch',
        'This contract would do something other than what you asked, so Gangway will not send it.',
      )
    const id = await this.reviews.keep({ request, inspection, title })
    const warnings =
      check.outcome === 'simulated'
        ? []
        : [`Gangway could not check all that the contract does. ${check.reason}`]
    return {
      id,
      title,
      address,
      warnings,
      networkName: network.name,
      fee: feeView(fees, network.nativeAsset, await prices.market()),
    }
  }
}
