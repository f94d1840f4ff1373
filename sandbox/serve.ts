// The reference exchange as a service, set by its environment. See docs/sandbox.md.
import { deploymentFrom } from './environment.ts'
import { startExchange } from './start.ts'

async function serve(): Promise<void> {
  const deployment = deploymentFrom(process.env)
  const starting = startExchange(deployment)
  // Signals alone, unlike `npm run sandbox`: a service outlives whatever started it.
  for (const signal of ['SIGTERM', 'SIGINT'] as const) {
    process.on(signal, () => starting.then(({ stop }) => stop()).then(() => process.exit(0), fail))
  }
  const { exchangeUrl, inboxUrl, usdcAddress, exchange } = await starting
  const { hotWalletAddress } = exchange
  const inbox = deployment.inbox === 'nobody' ? {} : { inboxUrl }
  console.log(JSON.stringify({ exchangeUrl, ...inbox, usdcAddress, hotWalletAddress }))
}

function fail(error: unknown): never {
  console.error(`The exchange cannot run. ${error instanceof Error ? error.message : error}`)
  process.exit(1)
}

await serve().catch(fail)
