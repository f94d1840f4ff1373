import { setTimeout as delay } from 'node:timers/promises'
import { ContractFactory, type JsonRpcProvider, parseEther, parseUnits, toQuantity, Wallet } from 'ethers'
import { compileSolidity } from './solidity.ts'

const HOT_WALLET_ETH = parseEther('10000')
const HOT_WALLET_USDC = parseUnits('10000000', 6)
const POLL_MS = 10
const DEPLOY_TIMEOUT_MS = 60_000

export interface Genesis {
  readonly privateKey: string
  readonly usdcAddress: string
  readonly nextNonce: number
  /** What the wallet holds once the token is deployed, in base units. */
  readonly funds: { readonly ETH: bigint; readonly USDC: bigint }
}

/** Funds a fresh hot wallet on anvil, and deploys the test USDC from it. */
export async function genesis(node: JsonRpcProvider): Promise<Genesis> {
  // Not one of anvil's own accounts: people import its well-known phrase into the wallet.
  const key = Wallet.createRandom(node)
  await node.send('anvil_setBalance', [key.address, toQuantity(HOT_WALLET_ETH)])
  const { TestUsdc } = compileSolidity(new URL('./TestUsdc.sol', import.meta.url))
  if (!TestUsdc) throw new Error('TestUsdc.sol has no contract of that name.')
  const factory = new ContractFactory(TestUsdc.abi, TestUsdc.bytecode)
  const { hash, nonce } = await key.sendTransaction(await factory.getDeployTransaction(HOT_WALLET_USDC))
  const signal = AbortSignal.timeout(DEPLOY_TIMEOUT_MS)
  let receipt = await node.getTransactionReceipt(hash)
  for (; !receipt; receipt = await node.getTransactionReceipt(hash))
    await delay(POLL_MS, undefined, { signal })
  if (receipt.status !== 1 || !receipt.contractAddress)
    throw new Error('The test USDC could not be deployed.')
  return {
    privateKey: key.privateKey,
    usdcAddress: receipt.contractAddress,
    nextNonce: nonce + 1,
    funds: { ETH: await node.getBalance(key.address), USDC: HOT_WALLET_USDC },
  }
}
