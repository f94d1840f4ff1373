import { PATHS } from '../protocol/basic.ts'
import { CHALLENGE_TYPES, fullChallengeReply } from '../protocol/full.ts'
import type { Context, Provider } from './context.ts'
import type { Challenge, Reply } from './replies.ts'
import { Blocked, fail, skip } from './report.ts'
import type { Call } from './wire.ts'

/** A call carried through its challenges. */
export interface Settled {
  readonly reply: Reply
  /** The typed answers that were sent, in order. */
  readonly answers: readonly Call[]
}

const MAX_ANSWERS = 5
const DEFAULT_POLL_SECONDS = 2

/** The request that answers a challenge: as the wallet sends it, or with the two fields alone. */
export function answerTo(
  call: Call,
  { requestId = '' }: Challenge,
  challengeResponse: string,
  isAlone = call.answersAlone,
): Call {
  return {
    ...call,
    method: 'POST',
    fields: { ...(isAlone ? {} : call.fields), requestId, challengeResponse },
  }
}

/** Talks to the provider as one user, and answers its challenges. */
export class Session {
  readonly context: Context
  readonly provider: Provider
  readonly isFull: boolean
  scheme = 'Bearer'
  token = ''
  userId = ''

  constructor(context: Context, provider: Provider) {
    this.context = context
    this.provider = provider
    this.isFull = provider.level === 'full'
  }

  offers(feature: string): boolean {
    return this.provider.features.includes(feature)
  }

  authorized(call: Call, token = this.token): Call {
    return { ...call, headers: { ...call.headers, authorization: `${this.scheme} ${token}` } }
  }

  send(call: Call): Promise<Reply> {
    return this.context.wire.send(this.provider.apiUrl, call)
  }

  /** Makes a call with the user's token, and gives its last reply. */
  async request(call: Call): Promise<Reply> {
    return (await this.settle(this.authorized(call))).reply
  }

  /** The reply's challenge, if it is one that is answered by typing. */
  typedChallenge({ challenge }: Reply): Challenge | undefined {
    const { device, page, signature } = CHALLENGE_TYPES
    const isSpecial =
      this.isFull && [device, page, signature].some((type) => type === challenge?.challengeType)
    return isSpecial ? undefined : challenge
  }

  codeFor({ challengeMessage, requestId = '' }: Challenge): Promise<string> {
    const { askCode, secrets } = this.context
    return askCode({
      message: secrets.quote(challengeMessage, 300),
      requestId: requestId.replaceAll('\0', ''),
    })
  }

  /** Answers challenges until a result or a refusal comes, or a challenge that the code did not satisfy. */
  async settle(call: Call, first?: Reply): Promise<Settled> {
    const answers: Call[] = []
    const tried = new Set<string>()
    let reply = await this.awaitApproval(call, first ?? (await this.send(call)))
    while (reply.challenge && answers.length < MAX_ANSWERS) {
      const code = await this.codeFor(reply.challenge)
      // The same code for the same question would only use up the user's attempts.
      const attempt = JSON.stringify([this.isFull ? reply.challenge.requestId : reply.challenge, code])
      if (tried.has(attempt)) break
      tried.add(attempt)
      const answer = answerTo(call, reply.challenge, code)
      answers.push(answer)
      reply = await this.awaitApproval(call, await this.send(answer))
    }
    return { reply, answers }
  }

  /** Polls through the challenges that the user meets elsewhere. */
  async awaitApproval(call: Call, first: Reply): Promise<Reply> {
    const { options, secrets, tell, wait } = this.context
    let reply = first
    let announced: string | undefined
    let waited = 0
    while (reply.challenge && !this.typedChallenge(reply)) {
      const { challengeType, challengeMessage } = reply.challenge
      if (challengeType === CHALLENGE_TYPES.signature) {
        if (call.path !== PATHS.transfer)
          fail(`${reply.call} asks for a signature.`, 'Ask for one only on a transfer.')
        skip('The provider asks for a signature by the address, and the checker holds no key.')
      }
      if (waited >= options.waitSeconds) {
        throw new Blocked(`No approval came in ${options.waitSeconds} s.`, 'Approve sooner, or raise --wait.')
      }
      const details = fullChallengeReply.safeParse(reply.body).data
      const notice = `Waiting for you: ${secrets.quote(challengeMessage, 300)} ${details?.url ?? ''}`
      if (notice !== announced) tell(notice)
      announced = notice
      const seconds = Math.min(details?.pollSeconds || DEFAULT_POLL_SECONDS, options.waitSeconds - waited)
      await wait(seconds * 1000)
      waited += seconds
      reply = await this.send(answerTo(call, reply.challenge, 'done'))
    }
    return reply
  }
}
