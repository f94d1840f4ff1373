import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { http } from '../../../src/net/http.ts'
import { connectTo, ETH, newAccount, signPayment, startChain } from './testing/chain.ts'
import { answering, rpcError, startProxy } from './testing/proxy.ts'

let chain
let owner
let tokens

beforeAll(async () => {
  chain = await startChain()
  owner = await chain.fundedAccount(10n ** 18n)
  tokens = []
  for (let amount = 1n; amount <= 12n; amount += 1n)
    tokens.push(await chain.token('BareToken', owner.address, amount))
})
afterAll(() => chain.stop())

const etherOf = async (node) => (await node.balances(owner.address, [ETH])).get(ETH).total
const fixed = (status, body) => ({ request: () => ({ status, body }) })

describe('failover', () => {
  test.each([
    ['hangs up', { request: (_body, _answer, response) => void response.destroy() }],
    ['answers HTML', fixed(200, '<html>Welcome</html>')],
    ['answers nothing', fixed(200, '')],
    ['answers other JSON', fixed(200, { hello: 'world' })],
    ['redirects', fixed(302, '')],
    ['wants a key', fixed(401, rpcError('API key required'))],
    ['answers 429', fixed(429, 'slow down')],
    ['answers 503', fixed(503, '<html>Down</html>')],
    [
      'limits the rate inside HTTP 200',
      { call: answering('eth_getBalance', rpcError('limit exceeded', -32005)) },
    ],
    ['has an internal error', { call: answering('eth_getBalance', rpcError('internal error', -32603)) }],
    ['gives a number for a quantity', { call: answering('eth_getBalance', { result: 12 }) }],
    ['gives more than 256 bits', { call: answering('eth_getBalance', { result: `0x${'f'.repeat(65)}` }) }],
    ['gives null', { call: answering('eth_getBalance', { result: null }) }],
    ['serves another chain', { call: () => ({ result: '0x1' }) }],
  ])('moves on from a node that %s, and stays with the one that works', async (_, fault) => {
    const bad = await startProxy(chain.rpcUrl, fault)
    const node = connectTo([bad.url, chain.rpcUrl])
    expect(await etherOf(node)).toBe(10n ** 18n)
    const asked = bad.requests.length
    expect(await etherOf(node)).toBe(10n ** 18n)
    expect(asked).toBeGreaterThan(0)
    expect(bad.requests).toHaveLength(asked)
  })

  test('gives each URL eight seconds', async () => {
    const silent = await startProxy(chain.rpcUrl, { request: () => new Promise(() => {}) })
    const timeouts = []
    const impatient = (request) => {
      timeouts.push(request.timeoutMs)
      return http(request.url === silent.url ? { ...request, timeoutMs: 1 } : request)
    }
    expect(await etherOf(connectTo([silent.url, chain.rpcUrl], {}, impatient))).toBe(10n ** 18n)
    expect(timeouts).toEqual([8000, 8000])
  })

  test('goes back to the first URL when the second fails', async () => {
    let down = 0
    const proxies = await Promise.all(
      [0, 1].map((index) =>
        startProxy(chain.rpcUrl, { request: () => (down === index ? { status: 502, body: '' } : undefined) }),
      ),
    )
    const node = connectTo(proxies.map(({ url }) => url))
    await etherOf(node)
    down = 1
    expect(await etherOf(node)).toBe(10n ** 18n)
  })

  test('says so when no URL works, in bounded and clean text', async () => {
    const busy = await startProxy(chain.rpcUrl, fixed(429, ''))
    await expect(etherOf(connectTo([busy.url]))).rejects.toMatchObject({ code: 'unreachable' })
    await expect(etherOf(connectTo([]))).rejects.toMatchObject({ code: 'unreachable' })
    const rude = await startProxy(chain.rpcUrl, {
      call: () => rpcError(`\u202eevil\n${'x'.repeat(100_000)}`),
    })
    const error = await etherOf(connectTo([rude.url])).catch((thrown) => thrown)
    expect(error.code).toBe('bad_reply')
    expect(error.message).toMatch(/^No Local chain node .*“evil x{100,200}…”\.$/)
  })

  test('never broadcasts to a node on another chain, even one that was right before', async () => {
    let switched = false
    const proxy = await startProxy(chain.rpcUrl, { call: () => (switched ? { result: '0x1' } : undefined) })
    const node = connectTo([proxy.url])
    const { signed } = await signPayment(node, owner, newAccount().address, 1n)
    switched = true
    await expect(node.broadcast(signed)).rejects.toThrow(/another network/)
    expect(proxy.calls('eth_sendRawTransaction')).toEqual([])
  })
})

describe('batches', () => {
  const over = (size, reply) => (body, answer) =>
    Array.isArray(body) && body.length > size ? reply(answer) : undefined

  test.each([
    ['refuses batches', over(0, () => ({ body: { id: null, ...rpcError('invalid request', -32600) } }))],
    ['refuses them with HTTP 400', over(0, () => ({ status: 400, body: 'Bad request' }))],
    ['caps them at ten', over(10, () => ({ body: [{ id: 1, ...rpcError('batch too large', -32600) }] }))],
    [
      'caps them at three with HTTP 500',
      over(3, () => ({ status: 500, body: [rpcError('Batch over 3 requests')] })),
    ],
    ['drops answers past the fifth', over(5, async (answer) => ({ body: (await answer()).slice(0, 5) }))],
  ])('reads every balance from a node that %s, and learns its limit', async (_, request) => {
    let upsets = 0
    const proxy = await startProxy(chain.rpcUrl, {
      request: async (...args) => {
        const reply = await request(...args)
        if (reply) upsets += 1
        return reply
      },
    })
    const node = connectTo([proxy.url])
    const read = async () => {
      const balances = await node.balances(
        owner.address,
        tokens.map(({ asset }) => asset),
      )
      return [...balances.values()].map(({ total }) => Number(total))
    }
    expect(await read()).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])
    upsets = 0
    expect(await read()).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])
    expect(upsets).toBe(0)
  })

  test('matches answers by id, and believes none whose id repeats', async () => {
    const readThrough = async (edit) => {
      const proxy = await startProxy(chain.rpcUrl, {
        request: over(1, async (answer) => ({ body: edit(await answer()) })),
      })
      return [
        ...(
          await connectTo([proxy.url]).balances(owner.address, [tokens[1].asset, tokens[2].asset])
        ).values(),
      ]
    }
    expect(await readThrough((items) => items.reverse())).toMatchObject([{ total: 2n }, { total: 3n }])
    await expect(readThrough((items) => items.map((item) => ({ ...item, id: 2 })))).rejects.toMatchObject({
      code: 'bad_reply',
    })
  })
})
