import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))

/** Runs a command in the project's root. `ended` waits for every process that shares its output. */
export function runCommand(command, ...args) {
  return run(process.env, command, args)
}

/** Node with this environment alone, so that a developer's own DATABASE_URL is never used. */
export const runNode = (env, ...args) => run(env, process.execPath, args)

function run(env, command, args) {
  const child = spawn(command, args, { cwd: ROOT, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] })
  const lines = []
  const reader = createInterface({ input: child.stdout }).on('line', (line) => lines.push(line))
  let hasEnded = false
  const ended = Promise.all([once(child, 'close'), text(child.stderr)]).then(([[exitCode], errors]) => {
    hasEnded = true
    return { exitCode, lines, errors }
  })
  onTestFinished(() => {
    if (!hasEnded) process.kill(-child.pid, 'SIGKILL')
  })
  const firstLine = Promise.race([
    once(reader, 'line').then(([line]) => line),
    ended.then(({ errors }) => errors),
  ])
  return { child, firstLine, ended }
}
