// Carries the one real transfer through its challenges, and tries them on the way.
import { compare } from '../../../src/core/decimal.ts'
import { balanceOf } from '../holdings.ts'
import { isRefusal, isResult, type Reply } from '../replies.ts'
import { fail, skip } from '../report.ts'
import { answerTo, type Session, type Settled } from '../session.ts'
import type { Call } from '../wire.ts'
import { ALONE_FIX, judgeWrongCode, wrongCode } from './challenges.ts'
import type { Plan } from './transfer.ts'

export const CONFIRMATION_CHECKS = ['transfer-wrong-code', 'transfer-answer-alone']

const NO_CODE = 'The transfer was not waiting for a code.'

export function expectPaid(reply: Reply): void {
  if (isResult(reply)) return
  fail(
    `The transfer got ${reply.summary}.`,
    'Accept a valid order and its right code. If the order was at fault, change --amount, --from or --to.',
  )
}

export async function confirm(session: Session, plan: Plan, call: Call, first: Reply): Promise<Settled> {
  const { report } = session.context
  const answers: Call[] = []
  let reply = await session.awaitApproval(call, first)
  let mayHaveEnded = false
  // An answer that gets no reply may have paid, so nothing may follow it.
  let lost: unknown
  const send = (request: Call): Promise<Reply> =>
    session.send(request).catch((error: unknown) => {
      lost = error
      throw error
    })

  await report.check('transfer-wrong-code', async () => {
    const asked = reply
    const challenge = session.typedChallenge(asked) ?? skip(NO_CODE)
    if (Number(asked.body?.attemptsLeft) <= 1) skip('The challenge allows only one attempt.')
    const after = await send(answerTo(call, challenge, wrongCode()))
    mayHaveEnded = isRefusal(after)
    if (!mayHaveEnded) reply = after
    judgeWrongCode(session, asked, after)
    return 'A wrong code does not confirm the transfer.'
  })
  if (lost) throw lost

  const answerAlone = async (): Promise<string> => {
    const challenge = session.typedChallenge(reply) ?? skip(NO_CODE)
    const code = await session.codeFor(challenge)
    const alone = answerTo(call, challenge, code, true)
    const replyToAlone = await send(alone)
    reply = replyToAlone
    if (reply.status >= 500) fail(`requestId and challengeResponse alone got ${reply.summary}.`, ALONE_FIX)
    if (
      reply.challenge &&
      (reply.body?.rejection || JSON.stringify(reply.challenge) === JSON.stringify(challenge))
    ) {
      skip('The code was not accepted.')
    }
    if (!isRefusal(reply)) {
      answers.push(alone)
      return 'requestId and challengeResponse alone confirm the transfer.'
    }
    reply = await send(answerTo(call, challenge, code))
    if (!isRefusal(reply))
      fail(`requestId and challengeResponse alone got ${replyToAlone.summary}.`, ALONE_FIX)
    if (!mayHaveEnded || session.isFull || !(await isUntouched(session, plan))) {
      reply = replyToAlone
      skip('The answer was refused in both forms.')
    }
    // The wrong code ended that order: it now refuses the right one, and has taken nothing.
    mayHaveEnded = false
    reply = await send(call)
    return answerAlone()
  }
  await report.check('transfer-answer-alone', answerAlone)
  if (lost) throw lost

  const rest = await session.settle(call, reply)
  return { reply: rest.reply, answers: [...answers, ...rest.answers] }
}

async function isUntouched(session: Session, { order, balanceBefore }: Plan): Promise<boolean> {
  return compare(await balanceOf(session, order.source), balanceBefore) === 0
}
