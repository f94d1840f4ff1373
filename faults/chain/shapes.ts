// The chain's records as a node writes them in JSON-RPC.
import { toEventSelector } from 'viem'
import { CHAIN_ID, TOKEN } from './assets.ts'
import { BASE_FEE, type Block, type Chain, envelopeOf, GAS, type Mined, type Transaction } from './chain.ts'

const TRANSFER = toEventSelector('Transfer(address,address,uint256)')

export const hex = (value: bigint | number): string => `0x${value.toString(16)}`

export const word = (value: bigint | string): string => `0x${BigInt(value).toString(16).padStart(64, '0')}`

const placeOf = ({ block, position }: Mined, chain: Chain) => ({
  blockNumber: hex(block),
  blockHash: chain.blocks[block]?.hash,
  transactionIndex: hex(position),
})

export function transactionShape(transaction: Transaction, chain: Chain) {
  const { hash, from, nonce, gas, cap, tip, input } = transaction
  const { to, value } = envelopeOf(transaction)
  const mined = chain.find(hash)
  return {
    ...{ hash, from, to, input, type: '0x2', chainId: hex(CHAIN_ID), nonce: hex(nonce), value: hex(value) },
    ...{ gas: hex(gas), gasPrice: hex(mined?.price ?? cap) },
    ...{ maxFeePerGas: hex(cap), maxPriorityFeePerGas: hex(tip) },
    ...(mined ? placeOf(mined, chain) : { blockNumber: null, blockHash: null, transactionIndex: null }),
  }
}

export function logsOf(mined: Mined, chain: Chain) {
  const { hash, from, payment, position, succeeded } = mined
  if (payment.coin === 'ETH' || !succeeded) return []
  const event = {
    address: TOKEN,
    topics: [TRANSFER, word(from), word(payment.to)],
    data: word(payment.units),
  }
  return [
    { ...event, ...placeOf(mined, chain), transactionHash: hash, logIndex: hex(position), removed: false },
  ]
}

export const receiptShape = (mined: Mined, chain: Chain) => ({
  ...placeOf(mined, chain),
  transactionHash: mined.hash,
  from: mined.from,
  to: envelopeOf(mined).to,
  contractAddress: null,
  status: mined.succeeded ? '0x1' : '0x0',
  gasUsed: hex(GAS[mined.payment.coin]),
  effectiveGasPrice: hex(mined.price),
  logs: logsOf(mined, chain),
})

export const blockShape = ({ number, hash, time, transactions }: Block, isFull: boolean, chain: Chain) => ({
  number: hex(number),
  hash,
  parentHash: chain.blocks[number - 1]?.hash ?? word(0n),
  timestamp: hex(Math.floor(time / 1000)),
  miner: `0x${'0'.repeat(40)}`,
  baseFeePerGas: hex(BASE_FEE),
  transactions: transactions.map((mined) => (isFull ? transactionShape(mined, chain) : mined.hash)),
  withdrawals: [],
})
