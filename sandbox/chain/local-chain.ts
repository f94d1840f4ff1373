import {
  ContractFactory,
  FetchRequest,
  JsonRpcProvider,
  Network,
  parseEther,
  parseUnits,
  toQuantity,
} from 'ethers'
import { startAnvil } from './anvil.ts'
import { HotWallet } from './hot-wallet.ts'
import { compileSolidity } from './solidity.ts'

export const CHAIN_ID = 31337

const HOT_WALLET_ETH = parseEther('10000')
const HOT_WALLET_USDC = parseUnits('10000000', 6)
const RPC_TIMEOUT_MS = 30_000

export interface LocalChain {
  readonly rpcUrl: string
  readonly usdcAddress: string
  readonly hotWallet: HotWallet
  /** What the hot wallet held once the token was deployed, in base units. */
  readonly openingFunds: { readonly ETH: bigint; readonly USDC: bigint }
  minesAtOnce(): Promise<boolean>
  stop(): Promise<void>
}

/** Starts anvil, funds a fresh hot wallet and deploys the test USDC from it. */
export async function startLocalChain(): Promise<LocalChain> {
  const anvil = await startAnvil(['--chain-id', `${CHAIN_ID}`])
  const node = connect(anvil.rpcUrl)
  const stop = async (): Promise<void> => {
    node.destroy()
    await anvil.stop()
  }
  try {
    // Not one of anvil's own accounts: people import its well-known phrase into the wallet.
    const hotWallet = new HotWallet(node)
    await node.send('anvil_setBalance', [hotWallet.address, toQuantity(HOT_WALLET_ETH)])
    const usdcAddress = await deployUsdc(hotWallet)
    return {
      rpcUrl: anvil.rpcUrl,
      usdcAddress,
      hotWallet,
      openingFunds: { ETH: await node.getBalance(hotWallet.address), USDC: HOT_WALLET_USDC },
      minesAtOnce: async () => (await node.send('anvil_getAutomine', [])) === true,
      stop,
    }
  } catch (error) {
    await stop()
    throw error
  }
}

function connect(rpcUrl: string): JsonRpcProvider {
  const request = new FetchRequest(rpcUrl)
  request.timeout = RPC_TIMEOUT_MS
  const network = Network.from(CHAIN_ID)
  return new JsonRpcProvider(request, network, { staticNetwork: network, cacheTimeout: -1, batchMaxCount: 1 })
}

async function deployUsdc(hotWallet: HotWallet): Promise<string> {
  const { TestUsdc } = compileSolidity(new URL('./TestUsdc.sol', import.meta.url))
  if (!TestUsdc) throw new Error('TestUsdc.sol has no contract of that name.')
  const factory = new ContractFactory(TestUsdc.abi, TestUsdc.bytecode)
  const sent = await hotWallet.send(await factory.getDeployTransaction(HOT_WALLET_USDC))
  const { status, contractAddress } = await hotWallet.receipt(sent, AbortSignal.timeout(RPC_TIMEOUT_MS))
  if (status !== 1 || !contractAddress) throw new Error('The test USDC could not be deployed.')
  return contractAddress
}
