import { type JsonRpcProvider, parseEther, parseUnits } from 'ethers'
import { materials } from '../materials.ts'
import { deployFromFreshKey } from './deploy.ts'

const HOT_WALLET_ETH = parseEther('10000')
const HOT_WALLET_USDC = parseUnits('10000000', 6)

export interface Genesis {
  readonly privateKey: string
  readonly usdcAddress: string
  readonly nextNonce: number
  /** What the wallet holds once the token is deployed, in base units. */
  readonly funds: { readonly ETH: bigint; readonly USDC: bigint }
}

/** Funds a fresh hot wallet on anvil, and deploys the test USDC from it. */
export async function genesis(node: JsonRpcProvider): Promise<Genesis> {
  const { key, address, nextNonce } = await deployFromFreshKey(node, {
    name: 'TestUsdc',
    contract: materials.testUsdc(),
    args: [HOT_WALLET_USDC],
    funds: HOT_WALLET_ETH,
  })
  return {
    privateKey: key.privateKey,
    usdcAddress: address,
    nextNonce,
    funds: { ETH: await node.getBalance(key.address), USDC: HOT_WALLET_USDC },
  }
}
