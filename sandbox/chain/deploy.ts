import { setTimeout as delay } from 'node:timers/promises'
import { ContractFactory, type JsonRpcProvider, toQuantity, Wallet } from 'ethers'
import type { CompiledContract } from './solidity.ts'

const POLL_MS = 10
const DEPLOY_TIMEOUT_MS = 60_000

interface Order {
  readonly name: string
  readonly contract: CompiledContract
  readonly args: readonly unknown[]
  /** In wei: what the deployer starts with. */
  readonly funds: bigint
}

/** Deploys on anvil from a fresh key, and not one of anvil's own: people import that phrase into the wallet. */
export async function deployFromFreshKey(node: JsonRpcProvider, { name, contract, args, funds }: Order) {
  const key = Wallet.createRandom(node)
  await node.send('anvil_setBalance', [key.address, toQuantity(funds)])
  const factory = new ContractFactory(contract.abi, contract.bytecode)
  const { hash, nonce } = await key.sendTransaction(await factory.getDeployTransaction(...args))
  const signal = AbortSignal.timeout(DEPLOY_TIMEOUT_MS)
  let receipt = await node.getTransactionReceipt(hash)
  for (; !receipt; receipt = await node.getTransactionReceipt(hash))
    await delay(POLL_MS, undefined, { signal })
  if (receipt.status !== 1 || !receipt.contractAddress) throw new Error(`${name} could not be deployed.`)
  return { key, address: receipt.contractAddress, nextNonce: nonce + 1 }
}
