// EIP-5792, with ERC-7682. A batch is one transaction for each call, so it is never atomic.
import { id as hashOf, hexlify, randomBytes } from 'ethers'
import * as z from 'zod/mini'
import { splitAssetId } from '../../../src/core/caip.ts'
import { isRecord, type Json } from '../../../src/core/json.ts'
import { badParams, RpcError } from '../../../src/core/rpc-error.ts'
import { checksummed } from '../../chains/evm/address.ts'
import { readList, readRecord } from '../../chains/evm/replies.ts'
import { tokenAsset } from '../../chains/evm/settings.ts'
import { assetsOf, type Network } from '../../chains/network.ts'
import { isUnderWay, type Send } from '../../sending/send.ts'
import { findNetwork } from '../../settings/world.ts'
import { type CallsRequest, sendIdOf } from '../approval.ts'
import { chainIdText } from '../presets.ts'
import { evmNetworksOf } from '../sites.ts'
import { type Context, isKnownTo, type Method, networkOf, siteOf } from './context.ts'
import { address, chainId, first, omissible, quantity, read } from './params.ts'
import { callFields, toCall } from './signing.ts'

const MAX_CALLS = 10
/** ERC-7528. */
const NATIVE = '0xEeeeeEeeeEeEeeEeEeEeeEEEeeeeEeeeeeeeEEeE'

const batchId = z.string().check(z.minLength(1), z.maxLength(8194))
const capabilities = omissible(z.record(z.string(), z.unknown()))

const batch = z.object({
  version: z.string(),
  id: omissible(batchId),
  from: omissible(address),
  chainId,
  atomicRequired: omissible(z.boolean()),
  calls: z.array(z.object({ ...callFields, capabilities })).check(z.minLength(1)),
  capabilities,
})

const auxiliaryFunds = z.object({
  optional: omissible(z.boolean()),
  requiredAssets: omissible(
    z
      .array(
        z.union([
          z.object({ address, amount: quantity, standard: z.literal('erc20') }),
          z.object({
            address,
            amount: quantity,
            standard: z.literal(['erc721', 'erc1155']),
            tokenId: quantity,
          }),
        ]),
      )
      .check(z.maxLength(20)),
  ),
})

/** The page's id is its own among that origin's batches. */
const sendsIdOf = ({ caller, world }: Context, id: string): string =>
  hashOf(JSON.stringify([caller.origin, world.id, id]))

/** What a provider could be asked for: the same for every user, so it tells a page nothing of theirs. */
const fundable = (network: Network) => assetsOf(network).filter(({ coin }) => coin)

function refuseUnknown(asked: Record<string, unknown> = {}): void {
  const needed = Object.entries(asked).find(
    ([, capability]) => !isRecord(capability) || capability.optional !== true,
  )
  if (needed)
    throw new RpcError('unsupportedCapability', `Gangway does not support “${needed[0].slice(0, 60)}”.`)
}

function requiredOf(asked: unknown, network: Network): CallsRequest['required'] {
  const { optional, requiredAssets = [] } = read(auxiliaryFunds, asked ?? {}, 'invalidRequiredAssets')
  return requiredAssets.flatMap(({ address, amount, standard }) => {
    const asset = address === NATIVE ? network.nativeAsset.id : tokenAsset(address, network)
    if (standard === 'erc20' && fundable(network).some(({ id }) => id === asset)) return { asset, amount }
    if (optional) return []
    throw new RpcError('unsupportedAsset', `Gangway cannot top up ${address}.`)
  })
}

async function sendsOf(context: Context): Promise<{ id: string; sends: [Send, ...Send[]] }> {
  siteOf(context)
  const id = read(batchId, first(context.params))
  const sends: Send[] = []
  for (;;) {
    const send = await context.shared.sendJournal.get(sendIdOf(sendsIdOf(context, id), sends.length))
    if (!send) break
    sends.push(send)
  }
  const [head, ...rest] = sends
  if (!head) throw new RpcError('unknownBundle', 'This site has sent no batch with that id.')
  return { id, sends: [head, ...rest] }
}

function statusOf(sends: readonly Send[], receipts: readonly Record<string, unknown>[]): number {
  if (sends.some(isUnderWay)) return 100
  if (receipts.length === 0) return 400
  const passed = receipts.filter(({ status }) => status === '0x1').length
  return passed === sends.length ? 200 : passed === 0 ? 500 : 600
}

export const BATCH_METHODS: Record<string, Method> = {
  async wallet_getCapabilities(context) {
    const [account, chains] = read(z.tuple([omissible(address), omissible(z.array(chainId))]), [
      first(context.params),
      Array.isArray(context.params) ? context.params[1] : undefined,
    ])
    siteOf(context, account)
    const networks = evmNetworksOf(context.world).filter(
      ({ id }) => (chains?.includes(id) ?? true) && isKnownTo(context, id),
    )
    const entries = networks.map((network): [string, Json] => {
      const assets = context.world.valuedNetworks.includes(network)
        ? fundable(network).map(({ id }) =>
            id === network.nativeAsset.id ? NATIVE : checksummed(splitAssetId(id).reference),
          )
        : []
      const funds = assets.length > 0 ? { auxiliaryFunds: { supported: true, assets } } : undefined
      return [chainIdText(network.id), { atomic: { status: 'unsupported' }, ...funds }]
    })
    return { result: Object.fromEntries(entries) }
  },

  async wallet_sendCalls(context) {
    const asked = read(batch, first(context.params))
    const { accountId } = siteOf(context, asked.from)
    const network = findNetwork(evmNetworksOf(context.world), asked.chainId)
    if (!network || !isKnownTo(context, network.id))
      throw new RpcError('unsupportedChain', 'That network is not switched on in Gangway.')
    if (!/^[12]\.0(\.0)?$/.test(asked.version))
      throw badParams('Gangway speaks version 2.0.0 of wallet_sendCalls.')
    if (asked.atomicRequired)
      throw new RpcError('notAtomic', 'Gangway sends each call as a transaction of its own.')
    if (asked.calls.length > MAX_CALLS)
      throw new RpcError('bundleTooLarge', `A batch has at most ${MAX_CALLS} calls.`)
    const { auxiliaryFunds: funds, ...others } = asked.capabilities ?? {}
    for (const one of [others, ...asked.calls.map((call) => call.capabilities)]) refuseUnknown(one)
    const id = asked.id ?? hexlify(randomBytes(32))
    const sendsId = sendsIdOf(context, id)
    const [calls, required] = [asked.calls.map(toCall), requiredOf(funds, network)]
    return {
      approval: { kind: 'calls', accountId, networkId: network.id, calls, required, sendsId, batchId: id },
    }
  },

  async wallet_getCallsStatus(context) {
    for (const send of (await sendsOf(context)).sends.filter(isUnderWay))
      await (await context.payments()).sends.advance(send.id)
    const { id, sends } = await sendsOf(context)
    const networkId = sends[0].network
    const network = await networkOf({ ...context, network: findNetwork(context.world.networks, networkId) })
    const included = sends.filter(({ state }) => state.name === 'succeeded' || state.name === 'failed')
    const found = await context
      .rpcOf(network)
      .run((node) =>
        Promise.all(
          included.map(async ({ payment }) =>
            readRecord(await node.get('eth_getTransactionReceipt', payment.hash)),
          ),
        ),
      )
    const receipts = found.map(({ logs, status, blockHash, blockNumber, gasUsed, transactionHash }) => ({
      ...{ status, blockHash, blockNumber, gasUsed, transactionHash },
      logs: readList(logs)
        .map(readRecord)
        .map(({ address, data, topics }) => ({ address, data, topics })),
    }))
    const result = {
      version: '2.0.0',
      id,
      chainId: chainIdText(networkId),
      atomic: false,
      status: statusOf(sends, found),
      receipts,
    }
    return { result: result as Json }
  },

  async wallet_showCallsStatus(context) {
    const { sends } = await sendsOf(context)
    if (!context.hasGesture) throw new RpcError('rejected', 'Gangway opens a window only after a click.')
    await context.shared.platform.pages.showInWallet(sends[0].id)
    return { result: null }
  },
}
