// Valid transactions of every family, for the fuzz test to damage.
import { Transaction } from 'ethers'
import { decode as decodeXrpl } from 'ripple-binary-codec'
import { DEMO } from '../../../sandbox/chains/nebulas/contracts.ts'
import { paymentOperations } from '../../../src/core/operations.ts'
import { readBlob } from '../bumo/transaction.ts'
import { planOf, readUnsigned as readDefichain } from '../defichain/transaction.ts'
import { readUnsigned as readNebulas } from '../nebulas/transaction.ts'
import { readContent } from '../nimiq/codec.ts'
import { decode as decodeNuls } from '../nuls/codec.ts'
import { readEnvelope } from '../ontology/transaction.ts'
import { FAMILIES } from '../registry.ts'
import { planOn } from '../substrate/testing/chain.ts'
import { readUnsigned as readSubstrate } from '../substrate/transaction.ts'
import { read as readSymbol } from '../symbol/codec.ts'

const only = (fields, ...names) => Object.fromEntries(names.map((name) => [name, fields[name]]))
const texts = (fields, ...names) => Object.fromEntries(names.map((name) => [name, `${fields[name] ?? 0}`]))

const CONTRACT = '8e24551c825a8a3453494e0beeaa74edcf88e8f3'
const NULS_NONCE = '0123456789abcdef'

/**
 * `token` is one as it is pasted. `free` reads the fields of the plan that neither move money nor raise the highest
 * fee: nothing else may differ between two transactions that parse alike.
 */
const ROWS = {
  evm: {
    token: () => `0x${CONTRACT}`,
    plan: () => ({ nonce: 7, gasLimit: '60000', maxFeePerGas: '3000000000', maxPriorityFeePerGas: '1000' }),
    free(bytes) {
      const read = Transaction.from(bytes)
      return { nonce: read.nonce, ...texts(read, 'maxPriorityFeePerGas') }
    },
  },
  nuls: {
    token: () => '5-1',
    plan: ({ assets }) => ({
      ...{ fee: '100000', time: 1_700_000_000 },
      nonces: Object.fromEntries(assets.map((asset) => [asset, NULS_NONCE])),
    }),
    free(bytes, network) {
      const { time, inputs } = decodeNuls(bytes, network)
      return { time, nonces: Object.fromEntries(inputs.map(({ asset, nonce }) => [asset, nonce])) }
    },
  },
  ontology: {
    token: () => CONTRACT,
    call: { contract: CONTRACT, method: 'vote', variant: 'NeoVM', args: [{ type: 'Boolean', value: true }] },
    plan: () => ({ nonce: 7, gasPrice: '2500', gasLimit: '20000', machine: 'NeoVM' }),
    free(bytes) {
      const read = readEnvelope(bytes)
      // The fee is that of the limit rounded up.
      return { ...only(read, 'nonce', 'machine'), ...texts(read, 'gasLimit') }
    },
  },
  xrpl: {
    token: (issuer) => `USD.${issuer}`,
    tag: '12345',
    tokenAmount: 5n * 10n ** 96n,
    plan: () => ({ fee: '12', sequence: 7, lastLedger: 900 }),
    free(bytes) {
      const { Sequence, LastLedgerSequence, Flags } = decodeXrpl(bytes.slice(8))
      return { sequence: Sequence, lastLedger: LastLedgerSequence, flags: Flags }
    },
  },
  substrate: {
    token: () => '1984',
    plan: ({ network }) => planOn(network),
    free(bytes, network) {
      // The fee's limit covers a tip.
      const { token, to, amount, genesis, feeLimit, tip, ...rest } = readSubstrate(bytes, network)
      return { ...rest, tip: tip > feeLimit ? '0' : `${tip}` }
    },
  },
  nimiq: {
    plan: () => ({ fee: '138', validityStart: 1000 }),
    free: (bytes) => only(readContent(bytes), 'validityStart'),
  },
  symbol: {
    token: () => '1234567890ABCDEF',
    plan: () => ({ maxFee: '20000', deadline: '123456789' }),
    free: (bytes, network) => texts(readSymbol(bytes, network), 'deadline'),
  },
  defichain: {
    token: () => '15',
    plan: () => planOf([{ txid: '12'.repeat(32), index: 1, value: 10n ** 9n }], 900n),
    free: (bytes) => planOf(readDefichain(bytes).coins, 900n),
  },
  bumo: {
    token: (issuer) => issuer,
    plan: () => ({ nonce: '7', feeLimit: '1000000', gasPrice: '1000', ceiling: '900' }),
    free: (bytes) => texts(readBlob(bytes), 'nonce', 'gasPrice', 'ceiling'),
  },
  nebulas: {
    token: () => DEMO,
    plan: () => ({ nonce: '7', timestamp: '1700000000', gasPrice: '20000000000', gasLimit: '200000' }),
    free: (bytes) => texts(readNebulas(bytes), 'nonce', 'timestamp'),
  },
  rosetta: {
    addresses: [`0x${'11'.repeat(20)}`, `0x${'22'.repeat(20)}`],
    plan: ({ network, operations }) => ({
      transaction: 'opaque',
      payloads: [{ account_identifier: { address: operations[0].account }, hex_bytes: '11'.repeat(32) }],
      operations: operations.map(({ account, amount }, index) => ({
        ...{ operation_identifier: { index }, type: 'CALL', account: { address: account } },
        amount: { value: `${amount}`, currency: network.options.currency },
      })),
      ...{ suggestedFee: '2', since: 1 },
    }),
    // The server's own bytes cannot be read here, so only the bundle around them is checked.
    free: (bytes) => JSON.parse(Buffer.from(bytes, 'hex').toString()),
  },
}

export async function samplesOf(name) {
  const { family } = await import(/* @vite-ignore */ `../${name}/index.ts`)
  const [network] = FAMILIES[name]
  const row = ROWS[name]
  const key = new Uint8Array(32).fill(1)
  const [sender, { address: to }] = [key, key.map(() => 2)].map((one, place) => ({
    ...family.identify(one, network),
    ...(row.addresses && { address: row.addresses[place] }),
  }))
  const token = family.parseToken && row.token(to)
  const assets = [network.nativeAsset.id, ...(token ? [family.parseToken(token, network)] : [])]
  const paying = (asset, amount = 500_000n) => paymentOperations({ from: sender.address, to, asset, amount })
  const intents = [
    { operations: paying(assets[0]) },
    token && { operations: paying(assets[1], row.tokenAmount) },
    network.sending.tag && { operations: paying(assets[0]), tag: row.tag ?? 'héllo' },
    row.call && { operations: [], call: row.call },
  ].filter(Boolean)
  const transactions = intents.map((stated) => {
    const [intent, plan] = [{ sender, ...stated }, row.plan({ network, assets, ...stated })]
    return {
      bytes: family.build(intent, plan, network),
      rebuilt: (other) => family.build(intent, { ...plan, ...row.free(other, network) }, network),
    }
  })
  return { family, network, sender, to, token, typedKey: family.formatKey(key, network), transactions }
}
