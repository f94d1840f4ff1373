import { existsSync } from 'node:fs'
import { CHAINS_HELP, takeChains } from './chains/index.ts'
import { stopOnExit } from './lifetime.ts'
import type { Sandbox } from './start.ts'

interface Setting {
  /** What the user types before the flags. */
  readonly command: string
  /** The built extension's folder. */
  readonly extension: string
  /** The chains' SDKs are development dependencies, so only a checkout has them. */
  readonly isCheckout: boolean
}

const HOW_TO_GET_CHAINS = "Clone Gangway's repository, and in it run: npm run sandbox -- --chains"

const usage = ({
  command,
  isCheckout,
}: Setting): string => `Usage: ${command} [--json]${isCheckout ? ' [--chains LIST]' : ''}

Starts a local chain, a reference exchange, stand-ins for three exchanges and a demo dapp on free loopback ports.

  --json    Print the addresses and the login as one line of JSON
  --chains  ${isCheckout ? CHAINS_HELP : `Not in the installed package. ${HOW_TO_GET_CHAINS} all`}
  --help    Print this text`

function readFlags(args: readonly string[], { isCheckout }: Setting) {
  const { chains, rest } = takeChains(args)
  const unknownFlag = rest.find((flag) => !['--json', '--help', '-h'].includes(flag))
  if (unknownFlag !== undefined) throw new Error(`Unknown option: ${unknownFlag}`)
  if (chains.length > 0 && !isCheckout) {
    throw new Error(
      `--chains needs the chains' SDKs, which the installed package leaves out.\n${HOW_TO_GET_CHAINS} ${chains.join(',')}`,
    )
  }
  return { chains, json: rest.includes('--json'), help: rest.some((flag) => flag !== '--json') }
}

/** Runs the sandbox for a terminal, until a signal. Sets the exit code if it cannot. */
export async function runSandbox(args: readonly string[], setting: Setting): Promise<void> {
  let flags: ReturnType<typeof readFlags>
  try {
    flags = readFlags(args, setting)
  } catch (error) {
    console.error(`${error instanceof Error ? error.message : error}\n\n${usage(setting)}`)
    process.exitCode = 2
    return
  }
  if (flags.help) console.log(usage(setting))
  else await run(flags.chains, flags.json ? asJson : (sandbox) => forPeople(sandbox, setting.extension))
}

async function run(chains: string[], describe: (sandbox: Sandbox) => string): Promise<void> {
  let stopping = false
  // Loading takes a while, so it happens with the signals already watched.
  const starting = import('./start.ts').then(({ startSandbox }) =>
    stopping ? undefined : startSandbox({ chains }),
  )
  stopOnExit(async () => {
    stopping = true
    // A start that fails has cleaned up after itself.
    await (await starting.catch(() => undefined))?.stop()
  })
  try {
    const sandbox = await starting
    if (sandbox && !stopping) console.log(describe(sandbox))
  } catch (error) {
    if (stopping) return
    console.error(`The sandbox could not start. ${error instanceof Error ? error.message : error}`)
    process.exitCode = 1
  }
}

function asJson({ rpcUrl, exchangeUrl, inboxUrl, username, password, dappUrl, chains }: Sandbox): string {
  const nodes = Object.entries(chains).map(([name, { rpcUrl, indexUrl }]) => [name, { rpcUrl, indexUrl }])
  return JSON.stringify({
    ...{ rpcUrl, exchangeUrl, inboxUrl, username, password, dappUrl },
    chains: nodes.length > 0 ? Object.fromEntries(nodes) : undefined,
  })
}

function forPeople(sandbox: Sandbox, extension: string): string {
  const { rpcUrl, exchangeUrl, inboxUrl, dappUrl, username, password, standIns } = sandbox
  const imitations = Object.values(standIns).map(({ name, url }) => `  ${name.padEnd(17)}${url}`)
  const nodes = Object.entries(sandbox.chains).map(([name, { rpcUrl }]) => `\n  ${name.padEnd(16)} ${rpcUrl}`)
  return `The sandbox is running, with play money only.

  Sandbox address  ${exchangeUrl}
  Username         ${username}
  Password         ${password}
  Inbox (codes)    ${inboxUrl}
  Demo dapp        ${dappUrl}
  Local chain      ${rpcUrl}${nodes.join('')}

Stand-ins, each with a page for its demo account:

${imitations.join('\n')}

To try the wallet:

  1. In Chrome or Chromium open chrome://extensions, switch on Developer mode, press "Load unpacked" and choose
     ${extension}${existsSync(extension) ? '' : ' (run `npm run build` first)'}
  2. In Gangway's first screen, switch on Test mode and give it the sandbox address.
  3. Create a wallet, connect Sandbox Exchange with the login above, and press Add funds. Codes arrive in the inbox.

Press Ctrl-C to stop it. Nothing is kept.`
}
