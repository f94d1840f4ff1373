import fc from 'fast-check'
import {
  encodeFunctionData,
  erc20Abi,
  fromRlp,
  getAddress,
  keccak256,
  maxUint256,
  serializeTransaction,
  toBytes,
  toHex,
  toRlp,
} from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { expect, test } from 'vitest'
import { hasCode } from '../../../src/core/errors.ts'
import { family } from './index.ts'
import { evmNetworks } from './networks.ts'
import { intentOf, local, newAccount } from './testing/chain.ts'

const sender = newAccount()
const recipient = newAccount().address
const coded = (code) => expect.objectContaining({ code })

const address = fc.bigInt(1n, 2n ** 160n - 1n).map((value) => getAddress(toHex(value, { size: 20 })))
const price = fc.bigInt(1n, 10n ** 15n)

/** One payment, in our terms and in viem's. */
const payments = fc
  .record({
    network: fc.constantFrom(...evmNetworks),
    token: fc.option(address, { freq: 2 }),
    to: address,
    amount: fc.bigInt(0n, maxUint256),
    nonce: fc.nat(),
    gas: fc.bigInt(21_000n, 30_000_000n),
    prices: fc.oneof(
      price.map((gasPrice) => ({ gasPrice })),
      fc.tuple(price, price).map(([tip, more]) => ({ maxPriorityFeePerGas: tip, maxFeePerGas: tip + more })),
    ),
  })
  .map(({ network, token, to, amount, nonce, gas, prices }) => {
    const asset = token ? `${network.id}/erc20:${token.toLowerCase()}` : network.nativeAsset.id
    const figures = Object.entries({ gasLimit: gas, ...prices }).map(([name, value]) => [name, `${value}`])
    const data = encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [to, amount] })
    const intent = intentOf(sender, to, amount, asset)
    return {
      network,
      intent,
      unsigned: family.build(intent, { ...Object.fromEntries(figures), nonce }, network),
      maxFee: gas * (prices.gasPrice ?? prices.maxFeePerGas),
      viem: {
        chainId: Number(network.id.split(':')[1]),
        nonce,
        gas,
        ...prices,
        ...(token ? { to: token, data } : { to, value: amount }),
      },
    }
  })

test('build then parse gives the intent and the fee', () => {
  fc.assert(
    fc.property(payments, ({ network, intent, unsigned, maxFee }) => {
      expect(family.parse(unsigned, sender.identity, network)).toEqual({
        operations: intent.operations,
        maxFee,
      })
    }),
    { numRuns: 300 },
  )
})

test('unsigned bytes, signed bytes and hash equal viem’s', async () => {
  const signer = privateKeyToAccount(toHex(sender.key))
  await fc.assert(
    fc.asyncProperty(payments, async ({ network, unsigned, viem }) => {
      const signed = family.sign(unsigned, sender.key, network)
      expect(unsigned).toBe(serializeTransaction(viem))
      expect(signed).toBe(await signer.signTransaction(viem))
      expect(family.hash(signed, network)).toBe(keccak256(signed))
    }),
  )
})

test('a changed byte is refused, shows in what is parsed, or touches only the nonce or tip', () => {
  fc.assert(
    fc.property(
      payments,
      fc.nat(),
      fc.integer({ min: 1, max: 255 }),
      ({ network, unsigned }, place, mask) => {
        const bytes = toBytes(unsigned)
        bytes[place % bytes.length] ^= mask
        const read = (hex) => family.parse(hex, sender.identity, network)
        let parsed
        try {
          parsed = read(toHex(bytes))
        } catch (error) {
          return hasCode(error, 'mismatch')
        }
        const before = read(unsigned)
        const beyondNonceAndTip = (hex) =>
          hex.startsWith('0x02') ? fromRlp(`0x${hex.slice(4)}`).toSpliced(1, 2) : fromRlp(hex).slice(1)
        if (`${beyondNonceAndTip(toHex(bytes))}` !== `${beyondNonceAndTip(unsigned)}`)
          expect(parsed).not.toEqual(before)
        return true
      },
    ),
    { numRuns: 1000 },
  )
})

const transfer = encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [recipient, 5n] })
const basic = { chainId: 31337, nonce: 1, gas: 60_000n, to: recipient }
const plain = { ...basic, maxFeePerGas: 9n, maxPriorityFeePerGas: 1n }
const authorization = { address: recipient, chainId: 31337, nonce: 0, r: '0x01', s: '0x01', yParity: 0 }

test.each([
  ['another chain', serializeTransaction({ ...plain, chainId: 1 })],
  ['no chain', serializeTransaction({ ...basic, chainId: undefined, gasPrice: 1n })],
  ['an approval', serializeTransaction({ ...plain, data: transfer.replace('a9059cbb', '095ea7b3') })],
  ['bytes after the call', serializeTransaction({ ...plain, data: `${transfer}00` })],
  ['a short call', serializeTransaction({ ...plain, data: transfer.slice(0, -2) })],
  ['dirty padding', serializeTransaction({ ...plain, data: transfer.replace('a9059cbb00', 'a9059cbb01') })],
  ['value beside a token', serializeTransaction({ ...plain, data: transfer, value: 1n })],
  ['bytes after the transaction', `${serializeTransaction(plain)}00`],
  ['a new contract', serializeTransaction({ ...plain, to: undefined })],
  [
    'an access list',
    serializeTransaction({ ...plain, accessList: [{ address: recipient, storageKeys: [] }] }),
  ],
  ['type 1', serializeTransaction({ ...basic, type: 'eip2930', gasPrice: 1n })],
  [
    'type 3',
    serializeTransaction({ ...plain, maxFeePerBlobGas: 1n, blobVersionedHashes: [`0x01${'00'.repeat(31)}`] }),
  ],
  ['type 4', serializeTransaction({ ...plain, authorizationList: [authorization] })],
  ['a padded number', toRlp(['0x0001', '0x01', '0x5208', recipient, '0x01', '0x', '0x7a69', '0x', '0x'])],
  ['a signature', family.sign(serializeTransaction(plain), sender.key, local)],
  ['no bytes', '0x'],
  ['no hex', 'hello'],
])('parse refuses %s', (_, bytes) => {
  expect(() => family.parse(bytes, sender.identity, local)).toThrow(coded('mismatch'))
})

test('sign refuses another chain’s bytes, and hash refuses unsigned ones', () => {
  expect(() => family.sign(serializeTransaction({ ...plain, chainId: 1 }), sender.key, local)).toThrow(
    coded('mismatch'),
  )
  expect(() => family.hash(serializeTransaction(plain), local)).toThrow(coded('mismatch'))
})

const plan = { nonce: 0, gasLimit: '21000', gasPrice: '1' }
const intent = intentOf(sender, recipient, 1n)

test.each([
  ['a tag', { ...intent, tag: '7' }],
  ['two payments', { ...intent, operations: [...intent.operations, ...intent.operations] }],
  ['another account’s payment', { ...intent, sender: newAccount().identity }],
  ['another network’s coin', intentOf(sender, recipient, 1n, 'eip155:1/slip44:60')],
  ['a name as recipient', intentOf(sender, 'x.eth', 1n)],
  ['more than 256 bits', intentOf(sender, recipient, maxUint256 + 1n)],
])('build refuses %s', (_, refused) => {
  expect(() => family.build(refused, plan, local)).toThrow(coded('invalid_input'))
})

test.each([{ nonce: -1 }, { nonce: '1' }, { gasLimit: '1e5' }, { gasPrice: null }])(
  'build refuses a plan with %j',
  (damage) => {
    expect(() => family.build(intent, { ...plan, ...damage }, local)).toThrow(coded('damaged_data'))
  },
)
