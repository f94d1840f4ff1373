const SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP'] as const
const PARENT_POLL_MS = 100
const STOP_DEADLINE_MS = 20_000

const firstParent = process.ppid

/**
 * Runs `stop` once and then exits, on a signal or when the parent process dies: npm runs a script through a
 * shell, which may die of a signal without passing it on. Call it before starting anything.
 */
export function stopOnExit(stop: () => Promise<void>): void {
  let stopping = false
  async function exit(): Promise<void> {
    // Ctrl-C comes twice, from the terminal and from npm.
    if (stopping) return
    stopping = true
    setTimeout(() => process.exit(1), STOP_DEADLINE_MS)
    try {
      await stop()
      process.exit(0)
    } catch (error) {
      console.error(error)
      process.exit(1)
    }
  }
  for (const signal of SIGNALS) process.on(signal, exit)
  setInterval(() => {
    if (process.ppid !== firstParent) void exit()
  }, PARENT_POLL_MS).unref()
}
