import { formatUnits, type Hex, parseUnits } from 'viem'

export const CHAIN_ID = 31337
export const TOKEN: Hex = '0x5fbdb2315678afecb367f032d93f642f64180aa3'

export const COINS = {
  ETH: { id: `eip155:${CHAIN_ID}/slip44:60`, decimals: 18, priceInCad: 4000n },
  USDC: { id: `eip155:${CHAIN_ID}/erc20:${TOKEN}`, decimals: 6, priceInCad: 1n },
} as const

export type Coin = keyof typeof COINS

export const SYMBOLS: readonly Coin[] = ['ETH', 'USDC']

export const unitsOf = (amount: string, coin: Coin): bigint => parseUnits(amount, COINS[coin].decimals)

export const amountOf = (units: bigint, coin: Coin): string => formatUnits(units, COINS[coin].decimals)

export const boughtFor = (cad: number, coin: Coin): bigint => unitsOf(`${cad}`, coin) / COINS[coin].priceInCad
