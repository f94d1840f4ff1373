// A program whose start-up never ends, and whose clean-up takes a turn of the event loop.
import { setImmediate } from 'node:timers/promises'
import { stopOnExit } from '../lifetime.ts'

stopOnExit(async () => {
  await setImmediate()
  console.log('stopped')
})
setInterval(() => undefined, 60_000)
console.log('starting')
