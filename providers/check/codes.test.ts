import { PassThrough } from 'node:stream'
import { expect, test } from 'vitest'
import { codeSource } from './codes.ts'

const QUESTION = { message: 'Enter the code', requestId: 'r-1' }

test('a terminal is asked for each code', async () => {
  const input = Object.assign(new PassThrough(), { isTTY: true })
  const output = new PassThrough()
  const ask = codeSource(undefined, '.', { input, output })
  for (const code of ['123456', '654321']) {
    const asking = ask(QUESTION)
    input.write(` ${code}\n`)
    expect([await asking, String(output.read())]).toEqual([code, 'Enter the code\nAnswer: '])
  }
  const asking = ask(QUESTION)
  input.end()
  await expect(asking).rejects.toThrow('No code was entered.')
})

test('a command gets the challenge as data, not as shell text', async () => {
  const ask = codeSource('echo " $GANGWAY_REQUEST_ID $GANGWAY_CHALLENGE_MESSAGE "', '.')
  expect(await ask({ ...QUESTION, message: '$(echo ran)' })).toBe('r-1 $(echo ran)')
})

test.each([
  ['exit 3', 'ended with 3'],
  ['true', 'printed nothing'],
])('the command `%s` is reported', async (command, words) => {
  await expect(codeSource(command, '.')(QUESTION)).rejects.toThrow(words)
})
