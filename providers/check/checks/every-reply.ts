// Rules that hold for every reply, judged on all that the run has seen.
import { DISCOVERY_PATH } from '../../protocol/discovery.ts'
import { CHALLENGE_TYPES, fullChallengeReply } from '../../protocol/full.ts'
import { PROBLEM_STATUSES, problemReply } from '../../protocol/problems.ts'
import { isRefusal, type Reply, readShape } from '../replies.ts'
import { fail, skip } from '../report.ts'
import type { Session } from '../session.ts'
import { retryAfterSeconds } from '../wire.ts'

const STATUS_OF_CODE: ReadonlyMap<string, number> = new Map(Object.entries(PROBLEM_STATUSES))

export async function checkEveryReply({ context: { report, wire }, isFull }: Session): Promise<void> {
  const replies = wire.replies.filter(({ call }) => !call.endsWith(DISCOVERY_PATH))
  await report.check('challenge-shape', () => {
    const challenges = replies.filter((reply) => reply.challenge)
    if (challenges.length === 0) skip('No challenge came.')
    for (const reply of challenges) judgeChallenge(reply, isFull)
    return `Well-formed challenges: ${challenges.length}.`
  })
  if (!isFull) return
  await report.check('problem-documents', () => {
    const errors = replies.filter((reply) => isRefusal(reply) || reply.status >= 500).filter(isFromApi)
    if (errors.length === 0) skip('No error came.')
    errors.forEach(judgeProblem)
    return `Errors that are well-formed problem documents: ${errors.length}.`
  })
}

/** A path that the provider need not serve may be answered by its framework. */
const isFromApi = ({ call, status }: Reply): boolean =>
  !(/\/(me|login)$/.test(call) && [404, 405].includes(status))

function judgeChallenge({ body, call, challenge }: Reply, isFull: boolean): void {
  const subject = `The challenge to ${call}`
  if (!challenge?.requestId)
    fail(`${subject} has no requestId.`, 'Give each challenge a requestId of its own.')
  if (!isFull) return
  const { challengeType, url, nonce, transferId } = readShape(body, fullChallengeReply, subject)
  const lack = (field: string): never =>
    fail(`${subject} has no ${field}.`, `Add ${field} to such a challenge.`)
  if (challengeType === CHALLENGE_TYPES.page && !url) lack('url')
  if (challengeType === CHALLENGE_TYPES.signature && !nonce) lack('nonce')
  if (call.endsWith('/transfer') && !transferId) lack('transferId')
}

function judgeProblem(reply: Reply): void {
  const subject = `The ${reply.status} reply to ${reply.call}`
  if (!/^application\/problem\+json\b/i.test(reply.headers.get('content-type') ?? '')) {
    fail(`${subject} is not a problem document.`, 'Send errors as application/problem+json (RFC 9457).')
  }
  const { status, code } = readShape(reply.body, problemReply, subject)
  if (status !== reply.status)
    fail(`${subject} says status ${status}.`, 'Repeat the HTTP status in the body.')
  const expected = STATUS_OF_CODE.get(code) ?? status
  if (expected !== status) fail(`${subject} has the code ${code}.`, `Send that code with ${expected}.`)
  if (status === 429 && Number.isNaN(retryAfterSeconds(reply))) {
    fail(`${subject} has no Retry-After.`, 'Say in that header how many seconds to wait.')
  }
}
