// One connector against its stand-in and anvil, without the rest of the wallet.
import { createPublicClient, erc20Abi, http as viemHttp } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { afterAll, beforeAll, onTestFinished } from 'vitest'
import { startAnvil } from '../../../sandbox/chain/anvil.ts'
import { genesis } from '../../../sandbox/chain/genesis.ts'
import { connectNode } from '../../../sandbox/chain/node.ts'
import { startStandIn } from '../../../sandbox/stand-ins/stand-in.ts'
import { Till } from '../../../sandbox/stand-ins/till.ts'
import { decimal } from '../../../src/core/decimal.ts'
import { isLoopback } from '../../../src/core/url.ts'
import { http } from '../../../src/net/http.ts'
import { trialSession } from '../connector.ts'

export const ETH = 'eip155:1/slip44:60'

/** Answers every request with `intercept`, or else on loopback. `requests` lists what the connector sent. */
export function testEnvironment(usdcAddress = `0x${'a'.repeat(40)}`) {
  const nonces = new Map()
  let turn = Promise.resolve()
  const environment = {
    requests: [],
    intercept: (_request, _forward) => undefined,
    now: () => Date.now(),
    targets: [
      { asset: ETH, symbol: 'ETH', network: 'eip155:1', contract: '' },
      { asset: `eip155:1/erc20:${usdcAddress}`, symbol: 'USDC', network: 'eip155:1', contract: usdcAddress },
    ],
    async http(request) {
      environment.requests.push(request)
      const forward = () =>
        isLoopback(request.url) ? http(request) : Promise.reject(new Error('Not on loopback'))
      return (await environment.intercept(request, forward)) ?? forward()
    },
    withNonce(name, floor, call) {
      const done = turn.then(() => {
        const next = (nonces.get(name) ?? 0n) + 1n
        nonces.set(name, next > floor ? next : floor)
        return call(nonces.get(name))
      })
      turn = done.catch(() => undefined)
      return done
    },
  }
  return environment
}

/** Starts anvil for the suite. The function it gives starts a stand-in for one test, with a customer and a key. */
export function benchFor(usualImitation, usualConnector) {
  let anvil
  let till
  beforeAll(async () => {
    anvil = await startAnvil([])
    const node = await connectNode(anvil.rpcUrl)
    till = await Till.open(anvil.rpcUrl, (await genesis(node)).usdcAddress)
    node.destroy()
  })
  afterAll(() => {
    till?.close()
    return anvil?.stop()
  })

  return async (
    customerOptions = {},
    permissions = {},
    imitation = usualImitation,
    createConnector = usualConnector,
  ) => {
    const standIn = await startStandIn(imitation, { ethereum: till })
    onTestFinished(standIn.stop)
    const customer = standIn.books.addCustomer(customerOptions)
    const fields = standIn.issueKey(customer, permissions)
    const environment = testEnvironment(till.usdcAddress)
    const connector = createConnector({ url: standIn.url }, environment)
    const { address } = privateKeyToAccount(generatePrivateKey())
    const chain = createPublicClient({ transport: viemHttp(anvil.rpcUrl) })
    const assets = { ETH, USDC: environment.targets[1].asset }
    const bench = {
      ...{ standIn, books: standIn.books, customer, fields, environment, connector, address, till, assets },
      /** Sets `session`, and gives what the key may do. */
      async signIn(changes = {}) {
        const { value } = await connector.signIn({
          option: 0,
          canWithdraw: true,
          fields: { ...fields, ...changes },
        })
        bench.session = trialSession(value.credentials)
        return value
      },
      holdings: async () => (await connector.holdings(bench.session)).value,
      /** From the first account that has some of `sourceSymbol` available. */
      async quote(amount, sourceSymbol, destinationSymbol, side = 'source') {
        const source = (await bench.holdings()).find(
          (row) => row.symbol === sourceSymbol && row.amount?.units,
        )
        const route = { sourceSymbol, destinationSymbol, asset: assets[destinationSymbol] }
        const request = { ...route, accountId: source.accountId, destinationAddress: address }
        return (await connector.quote(bench.session, { ...request, side, amount: decimal(amount) })).value
      },
      /** Prepares `orders[leg]`, and gives the rest of that leg. */
      async attempt(leg, orders) {
        const [{ prepare, send, find }, order] = [connector.legs[leg], orders[leg]]
        const attempt = { key: crypto.randomUUID(), marks: await prepare(bench.session, order) }
        return {
          ...attempt,
          send: (answer) => send(bench.session, order, attempt, answer),
          find: (providerId) => find(bench.session, order, { ...attempt, providerId }),
        }
      },
      /** What `address` holds on the chain, in base units. */
      async received(coin) {
        await standIn.books.settled()
        // anvil gives a hash before it has mined the block.
        for (const { hash } of customer.withdrawals)
          if (hash)
            await chain.waitForTransactionReceipt({ hash, pollingInterval: 20, checkReplacement: false })
        if (coin === 'ETH') return chain.getBalance({ address })
        return chain.readContract({
          address: till.usdcAddress,
          abi: erc20Abi,
          functionName: 'balanceOf',
          args: [address],
        })
      },
    }
    return bench
  }
}
