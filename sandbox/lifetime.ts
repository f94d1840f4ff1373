import { readFileSync } from 'node:fs'

const SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP'] as const
const PARENT_POLL_MS = 100
const STOP_DEADLINE_MS = 20_000

const INIT = 1

const startedByNpm = process.env.npm_lifecycle_event !== undefined
const firstLauncher = launcher()

/**
 * Runs `stop` once and then exits, on a signal or when whatever launched us dies: npm runs a script through a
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
    if (isOrphaned()) void exit()
  }, PARENT_POLL_MS).unref()
}

function isOrphaned(): boolean {
  if (launcher() !== firstLauncher) return true
  // npm may have died before this file was loaded. Were it process 1 itself, we would be in its group.
  return startedByNpm && firstLauncher === INIT && statusOf(INIT)?.group !== statusOf(process.pid)?.group
}

/** Our parent, or the parent of npm's shell, which outlives an npm that is killed outright. */
function launcher(): number {
  const parent = statusOf(process.ppid)
  const isNpmShell = startedByNpm && parent?.name === 'sh'
  return isNpmShell ? parent.parent : process.ppid
}

/** Undefined where there is no `/proc`, or no such process. */
function statusOf(pid: number): { name: string; parent: number; group: number } | undefined {
  try {
    const [, name, parent, group] =
      /\((.*)\) \S (\d+) (\d+)/s.exec(readFileSync(`/proc/${pid}/stat`, 'utf8')) ?? []
    return name === undefined ? undefined : { name, parent: Number(parent), group: Number(group) }
  } catch {
    return undefined
  }
}
