import { createHash, randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import type { JsonFragment } from 'ethers'

export interface CompiledContract {
  readonly abi: readonly JsonFragment[]
  readonly bytecode: `0x${string}`
  readonly runtimeBytecode: `0x${string}`
}

interface CompilerOutput {
  errors?: { severity: string; formattedMessage: string }[]
  contracts: Record<
    string,
    Record<string, { abi: JsonFragment[]; evm: Record<'bytecode' | 'deployedBytecode', { object: string }> }>
  >
}

const require = createRequire(import.meta.url)
const CACHE = fileURLToPath(new URL('../../node_modules/.cache/solidity/', import.meta.url))

/** Compiles one file, which may import OpenZeppelin. The result is cached: loading solc takes seconds. */
export function compileSolidity(file: URL): Record<string, CompiledContract> {
  const input = JSON.stringify({
    language: 'Solidity',
    sources: { main: { content: readFileSync(file, 'utf8') } },
    settings: {
      evmVersion: 'cancun',
      optimizer: { enabled: true },
      outputSelection: { main: { '*': ['abi', 'evm.bytecode.object', 'evm.deployedBytecode.object'] } },
    },
  })
  const versions = ['solc', '@openzeppelin/contracts'].map((name) => require(`${name}/package.json`).version)
  const cached = `${CACHE}${createHash('sha256').update(`${versions}${input}`).digest('hex')}.json`
  if (!existsSync(cached)) {
    mkdirSync(CACHE, { recursive: true })
    // Renamed into place, since another process may be compiling the same file.
    const draft = `${cached}.${randomUUID()}`
    writeFileSync(draft, JSON.stringify(compile(input)))
    renameSync(draft, cached)
  }
  return JSON.parse(readFileSync(cached, 'utf8'))
}

function compile(input: string): Record<string, CompiledContract> {
  const readImport = (path: string) => ({ contents: readFileSync(require.resolve(path), 'utf8') })
  const output: CompilerOutput = JSON.parse(require('solc').compile(input, { import: readImport }))
  const errors = output.errors?.filter(({ severity }) => severity === 'error') ?? []
  if (errors.length > 0) throw new Error(errors.map((error) => error.formattedMessage).join('\n'))
  return Object.fromEntries(
    Object.entries(output.contracts.main ?? {}).map(([name, { abi, evm }]) => [
      name,
      { abi, bytecode: `0x${evm.bytecode.object}`, runtimeBytecode: `0x${evm.deployedBytecode.object}` },
    ]),
  )
}
