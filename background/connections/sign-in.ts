import type { Answer, Challenge } from '../../providers/connector.ts'
import type { Params } from '../../src/api/messages.ts'
import type { SignInView } from '../../src/api/views.ts'
import { GangwayError, hasCode } from '../../src/core/errors.ts'
import { parseAnswer } from '../../src/core/prompt.ts'
import { displayText } from '../../src/core/text.ts'
import { hostOf, isLoopback, parseBaseUrl } from '../../src/core/url.ts'
import { Locks } from '../locks.ts'
import type { Platform } from '../platform.ts'
import type { SettingsStore } from '../settings/settings.ts'
import { Shelf } from '../storage/shelf.ts'
import type { Connections, Provider, SignInAttempt } from './connections.ts'

/** An answer repeats the password, so that waits with the challenge: in memory only, until the wallet locks. */
interface Attempt extends SignInAttempt {
  readonly password: string
  readonly challenge?: Challenge
}

export const SIGN_IN_SHELF = 'signIn'

const SLOT = 'attempt'

const invalid = (message: string): GangwayError => new GangwayError('invalid_input', message)

/** Each step resolves to the connection's id once signed in, or to undefined while a challenge waits. */
export class SignIn {
  private readonly locks = new Locks()
  private readonly waiting: Shelf<Attempt>

  constructor(
    platform: Platform,
    private readonly connections: Connections,
    private readonly settings: SettingsStore,
  ) {
    this.waiting = new Shelf(platform.session, SIGN_IN_SHELF)
  }

  async start(params: Params<'signIn'>): Promise<string | undefined> {
    const provider = params.id ? await this.connections.get(params.id) : await this.newProvider(params)
    const { kind, isTest, url, name } = provider
    const username = params.username.trim()
    if (username === '' || params.password === '') throw invalid('Enter your username and password.')
    if (username.length > 256 || params.password.length > 1024) {
      throw invalid('A username has at most 256 characters, and a password at most 1024.')
    }
    const attempt = {
      attemptId: params.attemptId,
      provider: { kind, isTest, url, name },
      connectionId: params.id,
      username,
      password: params.password,
    }
    return this.locks.run(SLOT, () => this.step(attempt))
  }

  answer(typed: string): Promise<string | undefined> {
    return this.locks.run(SLOT, async () => {
      const attempt = await this.waiting.get(SLOT)
      if (!attempt?.challenge) throw invalid('That sign-in is over. Start it again.')
      const { prompt, resume } = attempt.challenge
      return this.step(attempt, { resume, response: parseAnswer(prompt, typed) })
    })
  }

  cancel(): Promise<void> {
    return this.waiting.clear()
  }

  async view(): Promise<SignInView | undefined> {
    const attempt = await this.waiting.get(SLOT)
    if (!attempt?.challenge) return undefined
    const { attemptId, provider, challenge } = attempt
    return { attemptId, name: provider.name, host: hostOf(provider.url), prompt: challenge.prompt }
  }

  private async newProvider({ url: typedUrl, name }: Params<'signIn'>): Promise<Provider> {
    // People paste the address of an endpoint from the provider's docs.
    const url = parseBaseUrl(typedUrl).replace(/\/api\/v1(\/.*)?$/, '')
    const { isTest } = await this.settings.world()
    if (isTest && !isLoopback(url)) {
      throw invalid(
        'Test mode connects only to providers on this computer. Leave it in Settings to add a real one.',
      )
    }
    return { kind: 'provider-api', isTest, url, name: displayText(name, 40) || hostOf(url) }
  }

  private async step(attempt: Attempt, answer?: Answer): Promise<string | undefined> {
    const { provider, username, password } = attempt
    const connector = await this.connections.connector(provider)
    const step = await connector.signIn({ username, password }, answer).catch(async (error: unknown) => {
      // When no answer came, the same code may still work.
      if (hasCode(error, 'refused', 'signed_out')) await this.cancel()
      throw error
    })
    if (!step.done) {
      await this.waiting.set(SLOT, { ...attempt, challenge: step.challenge })
      // The wallet may have locked while the provider answered, and so before the password was shelved.
      await this.connections.list().catch(() => this.cancel())
      return undefined
    }
    const id = await this.connections.saveSignIn(attempt, step.value)
    await this.cancel()
    return id
  }
}
