import type { Answer, Challenge, SignInRequest } from '../../providers/connector.ts'
import type { Params } from '../../src/api/messages.ts'
import type { SignInView } from '../../src/api/views.ts'
import { GangwayError, hasCode, type Problem, toProblem } from '../../src/core/errors.ts'
import { parseAnswer } from '../../src/core/prompt.ts'
import { displayText } from '../../src/core/text.ts'
import { hostOf } from '../../src/core/url.ts'
import { Locks } from '../locks.ts'
import type { Platform } from '../platform.ts'
import { Shelf } from '../storage/shelf.ts'
import type { Connections, SignInAttempt } from './connections.ts'
import type { Directory } from './directory.ts'

interface Attempt extends SignInAttempt {
  /** An answer repeats the password, so that waits with the challenge: in memory only, until the wallet locks. */
  readonly waiting?: { readonly request: SignInRequest; readonly challenge: Challenge }
  /** Why it ended. It is kept, since the window that began it may be closed by then. */
  readonly problem?: Problem
}

export const SIGN_IN_SHELF = 'signIn'

const SLOT = 'attempt'

/** Each step resolves to the connection's id once signed in, and to undefined until then. */
export class SignIn {
  private readonly locks = new Locks()
  private readonly shelf: Shelf<Attempt>

  constructor(
    private readonly platform: Platform,
    private readonly connections: Connections,
    private readonly directory: Directory,
  ) {
    this.shelf = new Shelf(platform.session, SIGN_IN_SHELF)
  }

  async start(params: Params<'signIn'>): Promise<string | undefined> {
    const { attemptId, id: connectionId, option, canWithdraw } = params
    const found = await this.directory.asShown(params)
    const provider = { ...found, name: displayText(params.name, 40) || (found.profile?.name ?? found.name) }
    // A space may be part of a password. Around anything else it comes from pasting.
    const fields = Object.fromEntries(
      Object.entries(params.fields).map(([name, value]) => [
        name,
        name === 'password' ? value : value.trim(),
      ]),
    )
    return this.locks.run(SLOT, () =>
      this.step({ attemptId, provider, connectionId }, { option, canWithdraw, fields }),
    )
  }

  answer(typed: string): Promise<string | undefined> {
    return this.locks.run(SLOT, async () => {
      const attempt = await this.shelf.get(SLOT)
      if (!attempt?.waiting) throw new GangwayError('invalid_input', 'That sign-in is over. Start it again.')
      const { request, challenge } = attempt.waiting
      return this.step(attempt, request, {
        resume: challenge.resume,
        response: parseAnswer(challenge.prompt, typed),
      })
    })
  }

  /** If the attempt waits for the browser's sign-in window, opens that and goes on when it ends. */
  async runWindow(): Promise<string | undefined> {
    const attempt = await this.shelf.get(SLOT)
    const { request, challenge } = attempt?.waiting ?? {}
    if (!attempt || !request || challenge?.prompt.type !== 'redirect') return undefined
    const { url, captureUrl } = challenge.prompt
    const capture = captureUrl
      ? { from: captureUrl, to: this.platform.redirectUriFor(attempt.provider.url) }
      : undefined
    const ending = await this.platform.openSignInWindow(url, capture).catch(toProblem)
    const id = await this.locks.run(SLOT, async () => {
      // The user may have cancelled, locked the wallet or begun another meanwhile.
      if ((await this.shelf.get(SLOT))?.attemptId !== attempt.attemptId) return undefined
      if (typeof ending !== 'string') return this.end(attempt, ending)
      // A code is good once, so whatever goes wrong here ends the attempt.
      return this.step(attempt, request, { resume: challenge.resume, response: ending }).catch(
        (error: unknown) => this.end(attempt, toProblem(error)),
      )
    })
    // A flow may need the window once more, such as to ask for fewer scopes.
    const isSameAttempt = (await this.shelf.get(SLOT))?.attemptId === attempt.attemptId
    return id ?? (isSameAttempt ? this.runWindow() : undefined)
  }

  cancel(): Promise<void> {
    return this.locks.run(SLOT, () => this.shelf.clear())
  }

  async view(): Promise<SignInView | undefined> {
    const attempt = await this.shelf.get(SLOT)
    if (!attempt) return undefined
    const { attemptId, provider, waiting, problem } = attempt
    const prompt = waiting?.challenge.prompt
    return { attemptId, name: provider.name, host: hostOf(provider.url), prompt, problem }
  }

  private async step(attempt: Attempt, request: SignInRequest, answer?: Answer): Promise<string | undefined> {
    const connector = await this.connections.connector(attempt.provider)
    const step = await connector.signIn(request, answer).catch(async (error: unknown) => {
      // When no reply came, the same answer may still work.
      if (answer && hasCode(error, 'refused', 'signed_out')) await this.end(attempt, toProblem(error))
      throw error
    })
    if (!step.done) {
      await this.shelf.set(SLOT, { ...attempt, waiting: { request, challenge: step.challenge } })
      // The wallet may have locked while the provider answered, and so before the password was shelved.
      await this.connections.list().catch(() => this.shelf.clear())
      return undefined
    }
    const id = await this.connections.saveSignIn(attempt, step.value)
    await this.shelf.clear()
    return id
  }

  private async end(attempt: Attempt, problem: Problem): Promise<undefined> {
    await this.shelf.set(SLOT, { ...attempt, waiting: undefined, problem })
    return undefined
  }
}
