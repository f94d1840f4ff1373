import { randomInt } from 'node:crypto'
import { PATHS } from '../../protocol/basic.ts'
import { type Challenge, expectProblem, isProblem, isResult, type Reply } from '../replies.ts'
import { fail, skip } from '../report.ts'
import { answerTo, type Session } from '../session.ts'
import type { Call } from '../wire.ts'
import { keepToken, type Passage } from './sign-in.ts'

export const CHALLENGE_CHECKS = ['code-reuse', 'wrong-code', 'answer-alone']

export const ALONE_FIX = 'Keep the request under its requestId, so that an answer needs nothing else.'

export const wrongCode = (): string => String(randomInt(1_000_000)).padStart(6, '0')

export function judgeWrongCode(session: Session, asked: Reply, reply: Reply): void {
  if (isResult(reply)) fail('A wrong code was accepted.', 'Compare it with the code sent for this requestId.')
  if (reply.status >= 500) fail(`A wrong code got ${reply.summary}.`, 'Refuse it, or ask again.')
  if (!session.isFull) return
  const before = Number(asked.body?.attemptsLeft)
  if (before <= 1 && isProblem(reply, 'challenge_ended')) return
  const fix = 'Send the same challenge again, with a rejection and a lower attemptsLeft.'
  if (reply.challenge?.requestId !== asked.challenge?.requestId) {
    fail(`A wrong code got ${reply.summary}, not the same challenge.`, fix)
  }
  if (!reply.body?.rejection) fail('A wrong code got no rejection.', fix)
  if (!(Number(reply.body.attemptsLeft) < before)) fail('A wrong code did not lower attemptsLeft.', fix)
}

/** Tries the challenges of a sign-in or a read, which can be begun again at no cost. */
export async function checkChallenges(session: Session, passage: Passage | undefined): Promise<void> {
  const { report } = session.context
  const lastAnswer = passage?.answers.at(-1)
  if (!passage || !lastAnswer) {
    return report.skipRest(CHALLENGE_CHECKS, 'Neither the sign-in nor the read asked for a code.')
  }
  const { call, answers } = passage
  const send = async (request: Call): Promise<Reply> => {
    const reply = await session.awaitApproval(call, await session.send(request))
    if (call.path === PATHS.login) keepToken(session, reply)
    return reply
  }
  const begin = async (): Promise<[Reply, Challenge]> => {
    const reply = await send(call)
    return [
      reply,
      reply.challenge ?? skip(`The same call, made again, got ${reply.summary} and no challenge.`),
    ]
  }

  await report.check('code-reuse', async () => {
    const reply = await send(lastAnswer)
    if (isResult(reply)) fail('A used code was accepted again.', 'End a challenge once it is answered.')
    if (session.isFull) expectProblem(reply, 'challenge_ended', 'A used code')
    else if (reply.status >= 500) fail(`A used code got ${reply.summary}.`, 'Refuse it with a 4xx.')
    return 'A used code is refused.'
  })

  await report.check('wrong-code', async () => {
    let [reply] = await begin()
    // At the basic level the next challenge looks like the same one again, so every step gets a wrong code.
    for (let left = session.isFull ? 1 : answers.length; left > 0 && reply.challenge; left--) {
      const asked = reply
      reply = await send(answerTo(call, reply.challenge, wrongCode()))
      judgeWrongCode(session, asked, reply)
    }
    return reply.challenge ? 'A wrong code is asked for again.' : 'A wrong code is refused.'
  })

  await report.check('answer-alone', async () => {
    const [first] = await begin()
    const { reply } = await session.settle({ ...call, answersAlone: true }, first)
    if (!isResult(reply)) fail(`requestId and challengeResponse alone got ${reply.summary}.`, ALONE_FIX)
    if (call.path === PATHS.login) keepToken(session, reply)
    return 'requestId and challengeResponse alone are enough.'
  })
}
