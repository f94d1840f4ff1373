import { hasCode } from '../../src/core/errors.ts'
import type { Secrets } from './secrets.ts'

export interface CheckResult {
  readonly id: string
  readonly status: 'passed' | 'failed' | 'skipped'
  /** What was seen, or why the check could not run. */
  readonly detail: string
  /** On every failure. */
  readonly fix?: string
}

/** The provider broke a rule. */
class Fault extends Error {
  readonly fix: string

  constructor(seen: string, fix: string) {
    super(seen)
    this.fix = fix
  }
}

/** The checker could not go on, through no fault of the provider's. It fails only an essential check. */
export class Blocked extends Fault {}

class Skip extends Error {}

export function fail(seen: string, fix: string): never {
  throw new Fault(seen, fix)
}

export function skip(reason: string): never {
  throw new Skip(reason)
}

/** Resolves to a sentence on what passed. It ends otherwise through `fail` or `skip`. */
type Check = () => Promise<string> | string

export class Report {
  readonly results: CheckResult[] = []
  readonly #secrets: Secrets
  readonly #onResult: (result: CheckResult) => void

  constructor(secrets: Secrets, onResult: (result: CheckResult) => void) {
    this.#secrets = secrets
    this.#onResult = onResult
  }

  /** Resolves to whether the check passed. */
  check(id: string, check: Check): Promise<boolean> {
    return this.#run(id, check, false)
  }

  /** A check without which the run proves too little to end well. */
  essential(id: string, check: Check): Promise<boolean> {
    return this.#run(id, check, true)
  }

  hasFailed(id: string): boolean {
    return this.results.some((result) => result.id === id && result.status === 'failed')
  }

  /** Accounts for those of `ids` that the run did not reach. */
  skipRest(ids: readonly string[], reason: string): void {
    for (const id of ids) {
      if (!this.results.some((result) => result.id === id)) this.#add(id, 'skipped', reason)
    }
  }

  async #run(id: string, check: Check, isEssential: boolean): Promise<boolean> {
    try {
      this.#add(id, 'passed', await check())
      return true
    } catch (error) {
      if (error instanceof Skip) this.#add(id, 'skipped', error.message)
      else if (error instanceof Blocked && !isEssential)
        this.#add(id, 'skipped', `${error.message} ${error.fix}`)
      else if (error instanceof Fault) this.#add(id, 'failed', error.message, error.fix)
      else if (hasCode(error, 'unreachable')) {
        this.#add(id, 'failed', error.message, 'Check the address, and that the server is running.')
      } else if (hasCode(error, 'bad_reply')) {
        this.#add(id, 'failed', error.message, 'Answer at this very address, with JSON of at most 1 MB.')
      } else this.#add(id, 'failed', `The checker hit an error: ${error}`, 'Report this to Gangway.')
      return false
    }
  }

  #add(id: string, status: CheckResult['status'], detail: string, fix?: string): void {
    const clean = (text: string): string => this.#secrets.line(text)
    const result = { id, status, detail: clean(detail), ...(fix && { fix: clean(fix) }) }
    this.results.push(result)
    this.#onResult(result)
  }
}
