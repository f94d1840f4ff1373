// docs/performance.md has the method and the figures.
import { availableParallelism, cpus, loadavg, totalmem } from 'node:os'
import { once } from '../background/services.ts'
import { buildExtension, EXTENSION_FOLDER } from '../scripts/extension.ts'
import { benchExchange } from './exchange/index.ts'
import { whole } from './report.ts'
import { benchActivity } from './wallet/activity.ts'
import { benchIdle } from './wallet/idle.ts'
import { benchRefresh } from './wallet/refresh.ts'
import { benchStart } from './wallet/start.ts'
import { benchUnlock } from './wallet/unlock.ts'

const built = once(() => buildExtension().then(() => EXTENSION_FOLDER))

const PARTS: Readonly<Record<string, () => Promise<void>>> = {
  start: () => built().then(benchStart),
  refresh: () => built().then(benchRefresh),
  unlock: () => built().then(benchUnlock),
  idle: () => built().then(benchIdle),
  activity: () => built().then(benchActivity),
  exchange: benchExchange,
}

const chosen = process.argv.slice(2)
if (chosen.some((name) => !Object.hasOwn(PARTS, name))) {
  console.error(
    `Usage: npm run bench [-- PART…]\n\nThe parts, all by default: ${Object.keys(PARTS).join(', ')}`,
  )
  process.exit(2)
}

const memory = `${whole(totalmem() / 2 ** 30)} GiB`
console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, ${memory}, Node ${process.version}.`)
for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
  console.log(`\nLoad average before: ${loadavg()[0]?.toFixed(1)}.`)
  await PARTS[name]?.()
}
process.exit()
