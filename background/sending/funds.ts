import { unitsText } from '../../src/core/decimal.ts'
import { GangwayError } from '../../src/core/errors.ts'
import type { ChainNode } from '../chains/family.ts'
import type { Asset } from '../chains/network.ts'
import type { Send, SendTerms } from './send.ts'

type Purse = Pick<SendTerms, 'sender' | 'asset' | 'feeAsset' | 'networkName'>

/** What can be spent now: the node's balances, less what the sends that are under way may still take. */
export interface Funds {
  readonly ofAsset: bigint
  readonly ofFeeAsset: bigint
  readonly hasSendsUnderWay: boolean
}

const inWords = (units: bigint, { decimals, symbol }: Asset): string =>
  `${unitsText(units, decimals)} ${symbol}`

export async function readFunds(node: ChainNode, purse: Purse, underWay: readonly Send[]): Promise<Funds> {
  const balances = await node.balances(purse.sender.address, [
    ...new Set([purse.asset.id, purse.feeAsset.id]),
  ])
  const available = ({ id, symbol }: Asset): bigint => {
    const balance = balances.get(id)
    if (!balance)
      throw new GangwayError('bad_reply', `Your ${symbol} balance on ${purse.networkName} could not be read.`)
    const left = underWay.reduce(
      (rest, send) =>
        rest - (send.asset.id === id ? send.amount : 0n) - (send.fee.asset === id ? send.fee.max : 0n),
      balance.spendable,
    )
    return left > 0n ? left : 0n
  }
  return {
    ofAsset: available(purse.asset),
    ofFeeAsset: available(purse.feeAsset),
    hasSendsUnderWay: underWay.length > 0,
  }
}

/** Throws unless the funds cover the amount and the fee. */
export function checkFunds(
  funds: Funds,
  { asset, feeAsset, networkName }: Purse,
  amount: bigint,
  fee: bigint,
): void {
  const where = `on ${networkName}${funds.hasSendsUnderWay ? ', after the sends still under way' : ''}`
  const lacking = (message: string): GangwayError => new GangwayError('insufficient_funds', message)
  if (amount > funds.ofAsset)
    throw lacking(`That is more than the ${inWords(funds.ofAsset, asset)} you have ${where}.`)
  if (fee > funds.ofFeeAsset) {
    const has = inWords(funds.ofFeeAsset, feeAsset)
    throw lacking(`The network fee is up to ${inWords(fee, feeAsset)}, and you have ${has} ${where}.`)
  }
  if (asset.id === feeAsset.id && amount + fee > funds.ofAsset) {
    throw lacking(
      `That leaves too little for the network fee. You can send up to ${inWords(funds.ofAsset - fee, asset)}.`,
    )
  }
}
