import { encodeFunctionData, parseAbi, toHex } from 'viem'
import { expect, it } from 'vitest'
import { decodeCall } from './events.ts'

const word = (value) => toHex(value, { size: 32 }).slice(2)
const callOf = (input) => decodeCall({ to: `0x${'11'.repeat(20)}`, value: 0n, input })

it('decodes an honest list of calls, and leaves one whose offsets all point at the same bytes', () => {
  const honest = encodeFunctionData({
    abi: parseAbi(['function multicall(bytes[])']),
    args: [['0x12', '0x34']],
  })
  expect(callOf(honest).arguments).toMatchObject([{ value: '[0x12, 0x34]' }])
  const aliased = [word(32), word(40), word(40 * 32).repeat(40), word(2048), 'ab'.repeat(2048)].join('')
  expect(callOf(`${honest.slice(0, 10)}${aliased}`)).toMatchObject({ arguments: [], raw: expect.any(String) })
})
