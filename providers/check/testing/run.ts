import { parseOptions } from '../options.ts'
import { checkProvider } from '../run.ts'
import { LOGIN } from './server.ts'

/** Runs the checker in this process. Its waiting takes no time, and moves the stand-in's clock. */
export async function runChecker(provider, flags = [], surroundings = {}) {
  const login = flags.includes('--token') ? [] : ['--username', LOGIN.username, '--password', LOGIN.password]
  const [notices, waits] = [[], []]
  const outcome = await checkProvider(parseOptions([provider.url, ...login, ...flags], {}), {
    askCode: async ({ requestId }) => provider.codeFor(requestId),
    async wait(milliseconds) {
      waits.push(milliseconds)
      provider.pass?.(milliseconds)
    },
    tell: (notice) => notices.push(notice),
    onResult() {},
    ...surroundings,
  })
  const withStatus = (status) => outcome.checks.filter((check) => check.status === status)
  return {
    ...outcome,
    notices,
    waits,
    failures: withStatus('failed'),
    failedIds: withStatus('failed').map(({ id }) => id),
    skippedIds: withStatus('skipped').map(({ id }) => id),
    check: (id) => outcome.checks.find((check) => check.id === id),
  }
}
