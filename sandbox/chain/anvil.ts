import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { createInterface } from 'node:readline'

export interface Anvil {
  readonly rpcUrl: string
  /** SIGTERM lets it write its state first. */
  stop(signal?: 'SIGKILL' | 'SIGTERM'): Promise<void>
}

/** The binary itself: the package's wrapper would stand between it and our signals. */
function anvilPath(): string {
  const name = `@foundry-rs/anvil-${process.platform}-${process.arch === 'x64' ? 'amd64' : process.arch}`
  try {
    const folder = dirname(createRequire(import.meta.url).resolve(`${name}/package.json`))
    return join(folder, 'bin', process.platform === 'win32' ? 'anvil.exe' : 'anvil')
  } catch (cause) {
    throw new Error(`The local chain needs the package ${name}, which is not installed.`, { cause })
  }
}

/** Starts a local EVM node on loopback, by default on a free port. `flags` go to anvil as they are. */
export async function startAnvil(flags: readonly string[] = [], port = 0): Promise<Anvil> {
  const child = spawn(anvilPath(), ['--host', '127.0.0.1', '--port', `${port}`, ...flags], {
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  const kill = (): void => void child.kill('SIGKILL')
  process.once('exit', kill)
  let complaints = ''
  child.stderr.on('data', (chunk) => {
    complaints = `${complaints}${chunk}`.slice(-2000)
  })
  const rpcUrl = await new Promise<string>((resolve, reject) => {
    // The reader stays on: anvil logs every call, and would block on a full pipe.
    createInterface({ input: child.stdout }).on('line', (line) => {
      const address = /Listening on (127\.0\.0\.1:\d+)/.exec(line)?.[1]
      if (address) resolve(`http://${address}`)
    })
    child.once('error', reject)
    child.once('exit', () => reject(new Error(`anvil stopped before it was ready. ${complaints}`)))
  })
  return {
    rpcUrl,
    async stop(signal = 'SIGKILL') {
      process.off('exit', kill)
      if (child.exitCode !== null || child.signalCode !== null) return
      child.kill(signal)
      await once(child, 'exit')
    },
  }
}
