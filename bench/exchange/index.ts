// Measures the reference exchange on PostgreSQL. See docs/performance.md.
import { openDatabase } from '../../providers/server/index.ts'
import { startAnvil } from '../../sandbox/chain/anvil.ts'
import { books } from '../../sandbox/exchange/back-office.ts'
import { stopOnExit } from '../../sandbox/lifetime.ts'
import { type Replica, startReplica } from '../../sandbox/testing/replica.ts'
import { startPostgres } from '../../scripts/postgres.ts'
import { printHeadings, printRow, whole } from '../report.ts'
import { growHistory } from './history.ts'
import { measure } from './load.ts'
import { type Customers, signUp, WORKLOADS } from './workloads.ts'

const CLIENTS = 16
const SECONDS = 3
/** A new replica keeps getting faster for a while, which would flatter the later figures. */
const WARM_UP_SECONDS = 5
const SMALL_HISTORY = 10_000

const stops: (() => Promise<unknown>)[] = []
async function stopAll(): Promise<void> {
  for (const stop of stops.splice(0).reverse()) await stop()
}

async function started<Service extends { stop(): Promise<unknown> }>(
  starting: Promise<Service>,
): Promise<Service> {
  const service = await starting
  stops.push(() => service.stop())
  return service
}

/** One cell for each workload. The clients are shared out among the replicas. */
async function run(
  replicas: readonly Replica[],
  clients: readonly Customers[],
  seconds: number,
): Promise<string[]> {
  const cells = []
  for (const workload of Object.values(WORKLOADS)) {
    const { perSecond, medianMs, p99Ms } = await measure(clients.length, seconds, (worker) => {
      const [replica, customers] = [replicas[worker % replicas.length], clients[worker]]
      if (!replica || !customers) throw new Error(`Worker ${worker} has nothing to call.`)
      return workload(replica.exchangeUrl, customers)
    })
    cells.push(`${whole(perSecond)}/s (${whole(medianMs)}, ${whole(p99Ms)} ms)`)
  }
  return cells
}

async function measureExchange(): Promise<void> {
  console.log(`The reference exchange: ${CLIENTS} clients, ${SECONDS} s a figure.`)
  console.log('Each cell: operations a second (median, 99th percentile).\n')

  const DATABASE_URL = await (await started(startPostgres())).createDatabase()
  const { rpcUrl } = await started(startAnvil())
  const launch = () =>
    started(startReplica({ DATABASE_URL, RPC_URL: rpcUrl, REQUESTS_PER_MINUTE: '100000000' }))
  const first = await launch()
  const db = await openDatabase(DATABASE_URL)
  stops.push(() => db.close())
  const clients = await Promise.all(
    Array.from({ length: CLIENTS }, () => signUp(books(db), first.exchangeUrl)),
  )

  printHeadings('Transfers stored', 'Replicas', ...Object.keys(WORKLOADS))
  async function report(stored: number, replicas: readonly Replica[]): Promise<void> {
    printRow([whole(stored), `${replicas.length}`, ...(await run(replicas, clients, SECONDS))])
  }

  await run([first], clients, WARM_UP_SECONDS)
  const small = await growHistory(db, SMALL_HISTORY)
  await report(small, [first])
  const second = await launch()
  await run([second], clients, WARM_UP_SECONDS)
  await report(small, [first, second])
  const large = await growHistory(db, 10 * SMALL_HISTORY)
  await report(large, [first, second])
  // Stopped, since even an idle replica works on the outbox.
  await second.stop()
  await report(large, [first])
}

export function benchExchange(): Promise<void> {
  stopOnExit(stopAll)
  return measureExchange().finally(stopAll)
}
