// The caller's side of a sign-in, for the tests in this folder.
import { POLL } from '../../../../src/core/prompt.ts'
import { type HttpRequest, http } from '../../../../src/net/http.ts'
import {
  refreshTokens,
  revokeTokens,
  type SignInChoices,
  signInForTokens,
  type TokenMethod,
  type Tokens,
} from '../index.ts'
import { visit } from './visitor.ts'

export const REDIRECT_URI = 'https://wallet.invalid/callback'

/** A reply made by the test in place of the server's. `real` gives the server's own body. */
type Override = (real: () => Promise<object>) => Promise<Faked> | Faked

interface Faked {
  status?: number
  headers?: Record<string, string>
  body: object | string
}

export function createWallet(method: TokenMethod, choices: SignInChoices = { canWithdraw: true }) {
  const sent: HttpRequest[] = []
  const overrides = new Map<string, Override>()
  let time = Date.now()
  const environment = {
    redirectUri: REDIRECT_URI,
    now: () => time,
    async http(request: HttpRequest) {
      sent.push(request)
      const override = overrides.get(new URL(request.url).pathname)
      if (!override) return http(request)
      const {
        status = 200,
        headers,
        body,
      } = await override(async () => JSON.parse((await http(request)).text))
      return {
        status,
        headers: new Headers(headers),
        text: typeof body === 'string' ? body : JSON.stringify(body),
      }
    },
  }

  const start = () => signInForTokens(method, choices, environment)
  /** `resume` goes through JSON, as it does in storage. */
  const answer = (step, response: string) =>
    signInForTokens(method, choices, environment, {
      resume: JSON.parse(JSON.stringify(step.challenge.resume)),
      response,
    })

  /** Acts on the prompt's page, and gives the answer. With no account, denies. */
  async function act({ challenge: { prompt } }, account?: string): Promise<string> {
    if (prompt.type === 'approval') {
      await visit(prompt.url, { account })
      time += prompt.pollSeconds * 1000
      return POLL
    }
    const last = await visit(prompt.url, { account, stopAt: prompt.captureUrl ?? REDIRECT_URI })
    return `${REDIRECT_URI}${new URL(last).search}`
  }

  async function complete(account?: string): Promise<Tokens> {
    const first = await start()
    const last = await answer(first, await act(first, account))
    if (!last.done) throw new Error('The sign-in asked again.')
    return last.value
  }

  return {
    sent,
    overrides,
    now: environment.now,
    advance(ms: number): void {
      time += ms
    },
    start,
    answer,
    act,
    poll: (step) => answer(step, POLL),
    signIn: (account = 'account-1') => complete(account),
    deny: () => complete(),
    refresh: (tokens: Tokens) => refreshTokens(method, tokens, environment),
    revoke: (tokens: Tokens) => revokeTokens(method, tokens, environment),
  }
}

/** Changes some fields of the server's real reply. */
export const patched =
  (fields: object): Override =>
  async (real) => ({ body: { ...(await real()), ...fields } })

export function clearFaults({ faults }: { faults: object }): void {
  for (const name of Object.keys(faults)) Reflect.deleteProperty(faults, name)
}
