import { expect, test } from 'vitest'
import { bumoNetworks } from './bumo/networks.ts'
import { Chains } from './chains.ts'

test('a node is kept, until its network has a token that it does not know', async () => {
  const chains = new Chains({ loadScript: async () => ({ family: { connect: (network) => ({ network }) } }) })
  const [network] = bumoNetworks
  const node = await chains.node(network)
  expect(await chains.node({ ...network })).toBe(node)
  const tokens = [...network.tokens, { id: `${network.id}/token:added` }]
  expect((await chains.node({ ...network, tokens })).network.tokens).toEqual(tokens)
})
