import fc from 'fast-check'
import { beforeAll, expect, it } from 'vitest'
import { CONTRACTS } from '../../sandbox/chains/ontology/contracts.ts'
import { RPC_CODES } from '../../src/core/rpc-error.ts'
import { mutate, mutation, place, runs } from '../../src/net/testing/mutations.ts'
import { READ_PATHS } from '../chains/ontology/dapp-reads.ts'
import { choicesOf } from '../storage/testing/stored.ts'
import { sandboxForWallets } from '../testing/full-world.ts'
import { ORIGIN, openFamilyPage, openPage } from '../testing/page.ts'
import { startWallet } from '../testing/wallet.ts'
import { READS } from './evm/reads.ts'

const sandbox = sandboxForWallets(() => ({ chains: ['nuls', 'ontology'] }))

const STRANGER = 'https://stranger.example'
const HASH = 'ab'.repeat(32)
const OUR_CODES = Object.values(RPC_CODES).filter((code) => code !== RPC_CODES.internal)

function evmCalls(from) {
  const [to, chainId] = [sandbox.usdcAddress, '0x7a69']
  const call = { from, to, value: '0x1', data: '0x313ce567' }
  const typedData = {
    types: {
      EIP712Domain: [{ name: 'chainId', type: 'uint256' }],
      Note: [
        { name: 'text', type: 'string' },
        { name: 'parts', type: 'Part[]' },
      ],
      Part: [
        { name: 'to', type: 'address' },
        { name: 'tag', type: 'bytes2' },
      ],
    },
    ...{
      primaryType: 'Note',
      domain: { chainId: 31337 },
      message: { text: 'a', parts: [{ to, tag: '0x0102' }] },
    },
  }
  const auxiliaryFunds = { requiredAssets: [{ address: to, amount: '0x1', standard: 'erc20' }] }
  const coin = { name: 'Tide', symbol: 'TIDE', decimals: 18 }
  return Object.entries({
    ...Object.fromEntries([...READS].map((method) => [method, [call, 'latest']])),
    ...{ eth_chainId: [], net_version: [], eth_accounts: [], eth_coinbase: [], web3_clientVersion: [] },
    ...{ eth_requestAccounts: [], wallet_getPermissions: [], eth_sign: [from, '0x00'] },
    wallet_requestPermissions: [{ eth_accounts: {} }],
    wallet_revokePermissions: [{ eth_accounts: {} }],
    personal_sign: ['0x6869', from],
    eth_signTypedData_v3: [from, JSON.stringify(typedData)],
    eth_signTypedData_v4: [from, typedData],
    eth_sendTransaction: [{ ...call, gas: '0x10000', nonce: '0x0', chainId, type: '0x2' }],
    wallet_switchEthereumChain: [{ chainId }],
    wallet_addEthereumChain: [
      { chainId: '0x539', chainName: 'Quay', rpcUrls: ['https://quay.example'], nativeCurrency: coin },
    ],
    wallet_watchAsset: { type: 'ERC20', options: { address: to, chainId, decimals: 6 } },
    wallet_sendCalls: [
      { version: '2.0.0', id: 'a', from, chainId, calls: [call], capabilities: { auxiliaryFunds } },
    ],
    wallet_getCapabilities: [from, [chainId]],
    ...{ wallet_getCallsStatus: ['a'], wallet_showCallsStatus: ['a'] },
  })
}

const sharedCalls = ({ id }) =>
  Object.entries({ state: {}, connect: {}, disconnect: {}, switchNetwork: { networkId: id } })

function nulsCalls({ address }) {
  const contractAddress = sandbox.chains.nuls.tokenAddress
  const call = {
    from: address,
    value: 0,
    contractAddress,
    methodName: 'approve',
    methodDesc: '',
    args: [address, '5'],
    remarks: 'a',
  }
  return Object.entries({
    getPub: { address },
    invokeView: { contractAddress, methodName: 'balanceOf', args: [address] },
    ...{ 'nabox.contractCall': call, 'nai.contractCall': call },
    'nabox.sendTransaction': {
      from: address,
      to: address,
      value: '1.5',
      assetChainId: 2,
      assetId: 1,
      contractAddress: '',
    },
  })
}

function ontologyCalls({ address }) {
  const parts = {
    Integer: 7,
    Address: address,
    Array: [{ type: 'ByteArray', value: '00' }],
    Map: { k: { type: 'Long', value: '3' } },
  }
  const args = Object.entries(parts).map(([type, value]) => ({ type, value }))
  const read = {
    height: 1,
    block: 1,
    hash: HASH,
    txHash: HASH,
    value: 1,
    contract: CONTRACTS.demo,
    key: '00',
    asset: 'ONT',
  }
  const each = (prefix, names, params) => names.split(' ').map((name) => [`${prefix}.${name}`, params])
  return [
    ...[...READ_PATHS.keys()].map((method) => [
      method,
      { ...read, address, fromAddress: address, toAddress: address },
    ]),
    ...each('asset', 'getAccount getPublicKey send sendV2', { to: address, asset: 'ONT', amount: 2 }),
    ...each('smartContract', 'invoke invokeRead', { scriptHash: CONTRACTS.demo, operation: 'echo', args }),
    ...each('smartContract', 'invokeWasm invokeWasmRead', {
      scriptHash: CONTRACTS.wasmToken,
      operation: 'balanceOf',
      args: [args[1]],
    }),
    ...each('network', 'getBalance getBalanceV2 getNetwork isConnected', { address }),
    ...each('message', 'signMessage verifyMessage', {
      message: 'a',
      signature: { publicKey: `02${HASH}`, data: `01${HASH}${HASH}` },
    }),
    ['outcome', { transaction: HASH, scriptHash: CONTRACTS.demo }],
  ]
}

let wallet
let calls
let addresses
let before
let hasNodeFailed

beforeAll(async () => {
  wallet = startWallet()
  const { address } = await wallet.setUp({ sandboxUrl: sandbox.exchangeUrl })
  await openPage(wallet).connect()
  const [nuls, ontology] = ['nuls', 'ontology'].map((name) =>
    wallet.view().networks.find(({ family }) => family === name),
  )
  for (const { family } of [nuls, ontology]) await openFamilyPage(wallet, family).connect()
  const of = (family, list) => list.map(([method, params]) => ({ family, method, params }))
  calls = [
    ...of(undefined, evmCalls(address)),
    ...of('nuls', [...sharedCalls(nuls), ...nulsCalls(nuls)]),
    ...of('ontology', [...sharedCalls(ontology), ...ontologyCalls(ontology)]),
  ]
  addresses = [address.slice(2), nuls.address, ontology.address].map((text) => text.toLowerCase())
  before = await choicesOf(wallet)
  wallet.intercept = async (_request, forward) => {
    const reply = await forward()
    // The second is an Ontology node's own internal error.
    hasNodeFailed ||= reply.status >= 400 || reply.text.includes('"Error":45001')
    return reply
  }
})

async function expectSound(message, origin) {
  // Or the limit on calls would answer in the methods' place.
  wallet.passMinutes(1 / 120)
  if (wallet.snapshot().lockAt - wallet.now() < 60_000) await wallet.ask('touch')
  hasNodeFailed = false
  const reply = await wallet.sendFromPage(message, { origin, topOrigin: origin, tabId: 9, frameId: 0 })
  const [said, told] = [JSON.stringify(message) ?? '', JSON.stringify(reply) ?? '']
  const about = `${said.slice(0, 900)} gave ${told.slice(0, 300)}`
  const { error } = reply?.outcome ?? {}
  // A node's own refusal of a read keeps the node's code.
  const isNodes =
    error?.code === -32000 || error?.code === 3 || error?.message === 'The node declined the request.'
  if (error && !isNodes && !hasNodeFailed) expect(OUR_CODES, about).toContain(error.code)
  const learnt = addresses.filter(
    (one) => told.toLowerCase().includes(one) && !said.toLowerCase().includes(one),
  )
  if (origin !== ORIGIN) expect(learnt, about).toEqual([])
  const waiting = wallet.view().approvals
  expect(waiting.length, about).toBe(reply && !reply.outcome && message.page === 'call' ? 1 : 0)
  for (const id of [...wallet.windows]) await wallet.closeWindow(id)
}

const envelope = (text) => ({ page: 'call', id: crypto.randomUUID(), text, hasGesture: true })

async function expectSoundCall({ family, method }, params, isConnected) {
  const leaves = method === 'disconnect' || method === 'wallet_revokePermissions'
  const text = `${JSON.stringify({ family, method }).slice(0, -1)},"params":${params}}`
  await expectSound(envelope(text), isConnected && !leaves ? ORIGIN : STRANGER)
}

it('answers any message with a result, a waiting approval or a refusal of ours, and stores nothing', async () => {
  const fields = {
    page: fc.constantFrom('call', 'collect', 'state', 'lock'),
    id: fc.oneof(fc.uuid(), fc.jsonValue()),
    text: fc.oneof(
      fc.json(),
      fc.string(),
      fc
        .record({ family: fc.string(), method: fc.string() }, { requiredKeys: ['method'] })
        .map(JSON.stringify),
    ),
    hasGesture: fc.boolean(),
    preset: fc.string(),
    origin: fc.constant(ORIGIN),
  }
  const message = fc.oneof(fc.jsonValue(), fc.record(fields), fc.record(fields, { requiredKeys: [] }))
  await fc.assert(
    fc.asyncProperty(message, (one) => expectSound(one, STRANGER)),
    runs(100),
  )
  expect(await choicesOf(wallet)).toEqual(before)
})

it('does so for every method of every family, with random and nearly valid params', async () => {
  for (const call of calls) await expectSoundCall(call, JSON.stringify(call.params), false)
  // Reads are many, and all go one way.
  const varied = calls.filter(({ method }) => !READS.has(method) || method === 'eth_estimateGas')
  const change = fc.oneof({ weight: 5, arbitrary: mutation }, { weight: 1, arbitrary: fc.json() })
  const property = fc.asyncProperty(place, change, place, (chosen, how, side) => {
    const call = varied[chosen % varied.length]
    const params = typeof how === 'string' ? how : mutate(JSON.stringify(call.params), how)
    return expectSoundCall(call, params, side % 4 > 0)
  })
  await fc.assert(property, runs(150))
  expect(await choicesOf(wallet)).toEqual(before)
})
