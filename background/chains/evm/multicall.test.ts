import fc from 'fast-check'
import { encodeFunctionData, encodeFunctionResult, erc20Abi, multicall3Abi, toHex } from 'viem'
import { expect, it } from 'vitest'
import { decodeBalances, encodeBalanceCalls } from './multicall.ts'

const hex = (limits) => fc.uint8Array(limits).map((bytes) => toHex(bytes))
const address = hex({ minLength: 20, maxLength: 20 })
const aggregate3 = { abi: multicall3Abi, functionName: 'aggregate3' }
const results = fc.array(
  fc.record({ success: fc.boolean(), returnData: hex({ maxLength: 70, size: 'max' }) }),
)

const expected = ({ success, returnData }) =>
  success && returnData.length >= 66 ? BigInt(returnData.slice(0, 66)) : undefined

it('writes the call that viem writes', () => {
  fc.assert(
    fc.property(fc.array(address), address, (contracts, owner) => {
      const callData = encodeFunctionData({ abi: erc20Abi, functionName: 'balanceOf', args: [owner] })
      const calls = contracts.map((target) => ({ target, allowFailure: true, callData }))
      expect(encodeBalanceCalls(contracts, owner)).toBe(encodeFunctionData({ ...aggregate3, args: [calls] }))
    }),
  )
})

it('reads the reply that viem writes, and from one that is cut or miscounted no other balance', () => {
  fc.assert(
    fc.property(results, fc.nat(), (result, place) => {
      const data = encodeFunctionResult({ ...aggregate3, result })
      expect(decodeBalances(data, result.length)).toEqual(result.map(expected))
      expect(decodeBalances(data, result.length + 1)).toEqual([])
      decodeBalances(data.slice(0, 2 + 2 * (place % (data.length / 2))), result.length).forEach(
        (balance, index) => {
          expect([undefined, expected(result[index])]).toContain(balance)
        },
      )
    }),
  )
})

it('gives nothing for an offset that points outside the reply', () => {
  const data = encodeFunctionResult({
    ...aggregate3,
    result: [{ success: true, returnData: toHex(5, { size: 32 }) }],
  })
  expect(decodeBalances(data, 1)).toEqual([5n])
  for (const at of [0, 2, 4])
    expect(
      decodeBalances(`${data.slice(0, 2 + at * 64)}${'f'.repeat(64)}${data.slice(66 + at * 64)}`, 1),
    ).toEqual([])
})
