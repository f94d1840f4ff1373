import { expect, it } from 'vitest'
import { runCommand } from './testing/command.ts'

const PROGRAM = ['scripts/run.mjs', 'sandbox/testing/slow-to-start.ts']

it.each(['SIGTERM', 'SIGINT', 'SIGHUP'])('cleans up and exits on %s', async (signal) => {
  const { child, firstLine, ended } = runCommand(process.execPath, ...PROGRAM)
  await firstLine
  child.kill(signal)
  expect(await ended).toMatchObject({ exitCode: 0, lines: ['starting', 'stopped'] })
})

it('cleans up when npm is killed outright, and so passes nothing on', async () => {
  const { child, firstLine, ended } = runCommand(
    'npm',
    'exec',
    '--offline',
    '--call',
    `node ${PROGRAM.join(' ')}`,
  )
  await firstLine
  child.kill('SIGKILL')
  expect((await ended).lines).toEqual(['starting', 'stopped'])
})
