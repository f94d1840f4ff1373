import { encodeDeployData, encodeFunctionData, getAddress, keccak256, parseEther, toBytes, toHex } from 'viem'
import { startAnvil } from '../../../../sandbox/chain/anvil.ts'
import { compileSolidity } from '../../../../sandbox/chain/solidity.ts'
import { paymentOperations } from '../../../../src/core/operations.ts'
import { http } from '../../../../src/net/http.ts'
import { family } from '../index.ts'
import { evmNetworks } from '../networks.ts'

export const local = evmNetworks.find(({ id }) => id === 'eip155:31337')
export const ETH = local.nativeAsset.id
/** anvil's first account, which it signs for. */
export const FAUCET = '0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266'

let accounts = 0

export function newAccount() {
  accounts += 1
  const key = toBytes(keccak256(toHex(`account ${accounts}`)))
  const identity = family.identify(key, local)
  return { key, identity, address: identity.address }
}

export const intentOf = (from, to, amount, asset = ETH) => ({
  sender: from.identity,
  operations: paymentOperations({ from: from.address, to, asset, amount }),
})

/** Goes through the wallet's steps up to the signed bytes. */
export async function signPayment(node, from, to, amount, { asset = ETH, pending = [], change = {} } = {}) {
  const intent = intentOf(from, to, amount, asset)
  const fee = await node.estimateFee(intent)
  const plan = { ...(await node.prepare(intent, fee, pending)), ...change }
  const unsigned = family.build(intent, plan, local)
  const signed = family.sign(unsigned, from.key, local)
  return { fee, plan, unsigned, signed, hash: family.hash(signed, local) }
}

export const connectTo = (rpcUrls, overrides = {}, transport = http) =>
  family.connect({ ...local, ...overrides, rpcUrls }, transport)

let contracts

function compiled(name) {
  contracts ??= Object.assign(
    {},
    ...['Tokens', 'Payers', 'StandIns'].map((file) =>
      compileSolidity(new URL(`${file}.sol`, import.meta.url)),
    ),
  )
  return contracts[name]
}

/** An anvil that mines only when told to, so that no test waits for a block. */
export async function startChain(flags = []) {
  const { rpcUrl, stop } = await startAnvil(['--no-mining', '--order', 'fifo', ...flags])

  async function rpc(method, ...params) {
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params })
    const reply = await fetch(rpcUrl, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    })
    const { result, error } = await reply.json()
    if (error) throw new Error(`${method}: ${error.message}`)
    return result
  }

  const mine = (blocks = 1) => rpc('anvil_mine', toHex(blocks))
  const receipt = (hash) => rpc('eth_getTransactionReceipt', hash)
  // A legacy price works on every hardfork.
  const gasPrice = toHex(10n ** 10n)
  /** From the faucet, and left waiting for the next block. */
  const submit = ({ value = 0n, gas = 2_000_000n, ...rest }) =>
    rpc('eth_sendTransaction', { from: FAUCET, value: toHex(value), gas: toHex(gas), gasPrice, ...rest })
  const submitPayment = (to, value) => submit({ to, value, gas: 21_000n })

  async function mined(submitted) {
    const hash = await submitted
    await mine()
    return hash
  }

  async function deploy(name, ...args) {
    const { abi, bytecode } = compiled(name)
    const { contractAddress } = await receipt(
      await mined(submit({ data: encodeDeployData({ abi, bytecode, args }) })),
    )
    const submitCall = (functionName, args = [], value = 0n) =>
      submit({ to: contractAddress, data: encodeFunctionData({ abi, functionName, args }), value })
    return {
      address: getAddress(contractAddress),
      asset: `${local.id}/erc20:${contractAddress}`,
      submit: submitCall,
      call: (...call) => mined(submitCall(...call)),
    }
  }

  return {
    rpcUrl,
    stop,
    rpc,
    mine,
    receipt,
    submit,
    submitPayment,
    deploy,
    pay: (to, value) => mined(submitPayment(to, value)),
    head: async () => Number(await rpc('eth_blockNumber')),
    balance: async (address) => BigInt(await rpc('eth_getBalance', address, 'latest')),
    place: (name, address) => rpc('anvil_setCode', address, compiled(name).runtimeBytecode),
    async fundedAccount(amount = parseEther('1')) {
      const account = newAccount()
      await mined(submitPayment(account.address, amount))
      return account
    },
    async token(name, holder, amount, ...args) {
      const token = await deploy(name, ...args)
      await token.call('mint', [holder, amount])
      return token
    },
  }
}
