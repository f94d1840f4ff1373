import { type ReactNode, useEffect, useState } from 'react'
import type { TransferView } from '../../../src/api/activity.ts'
import type { ApprovalReviewView, ApprovalView, Subject } from '../../../src/api/approvals.ts'
import type { Params } from '../../../src/api/messages.ts'
import { hasCode } from '../../../src/core/errors.ts'
import { Button } from '../../components/Button.tsx'
import { Mark } from '../../components/Mark.tsx'
import { ProblemNotice, Waiting } from '../../components/Notice.tsx'
import { exact, shorten, siteName } from '../../format.ts'
import { useAction, usePolling, useQuery, useWallet } from '../../hooks.ts'
import { decimalComma } from '../../typed-number.ts'
import { ask } from '../../worker.ts'
import { FeePicker } from '../send/FeePicker.tsx'
import { Risks } from './Risks.tsx'
import { SubjectDetails } from './SubjectDetails.tsx'
import { ShortfallNotice, TopUpForm, TopUpProgress, topUpIdOf, useTopUpOffer } from './TopUp.tsx'

type Edits = Pick<Params<'reviewApproval'>, 'allowances' | 'fee'>

/** A page can time its request so that a click meant for it lands on this window's button. */
const ARMING_MS = 600
const BEHIND_SECONDS = 5

export default function Approvals(): ReactNode {
  const { approvals } = useWallet()
  const [first] = approvals
  return first ? (
    <Approval key={first.id} approval={first} />
  ) : (
    <main className="splash">
      <Waiting>Done.</Waiting>
    </main>
  )
}

function wordsOf(subject: Subject | undefined, networkName = ''): { wants: string; action: string } {
  switch (subject?.kind) {
    case 'connect':
      return {
        wants: `wants to see your address${subject.networkName ? ` on ${subject.networkName}` : ''}`,
        action: 'Connect',
      }
    case 'calls': {
      const { length } = subject.calls
      return {
        wants: `wants to send ${length > 1 ? `${length} transactions` : 'a transaction'} on ${networkName}`,
        action: 'Confirm',
      }
    }
    case 'message':
      return subject.signIn
        ? { wants: 'wants you to sign in', action: 'Sign in' }
        : { wants: 'wants your signature', action: 'Sign' }
    case 'network':
      return subject.isNew
        ? { wants: 'wants to add a network', action: 'Add network' }
        : { wants: `wants to use ${networkName}`, action: 'Switch' }
    case 'token':
      return { wants: `suggests a token on ${networkName}`, action: 'Add token' }
    default:
      return { wants: 'has a request', action: 'Confirm' }
  }
}

function useIsArmed(reviewId: string | undefined): boolean {
  const [armed, setArmed] = useState<string>()
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined
    function disarm(): void {
      clearTimeout(timer)
      setArmed(undefined)
    }
    function arm(): void {
      disarm()
      timer = setTimeout(() => setArmed(reviewId), ARMING_MS)
    }
    arm()
    window.addEventListener('focus', arm)
    window.addEventListener('blur', disarm)
    return () => {
      clearTimeout(timer)
      window.removeEventListener('focus', arm)
      window.removeEventListener('blur', disarm)
    }
  }, [reviewId])
  return reviewId !== undefined && armed === reviewId
}

function Approval({ approval: { id, origin } }: { approval: ApprovalView }): ReactNode {
  const { approvals, activity, account } = useWallet()
  const [edits, setEdits] = useState<Edits>({ allowances: {} })
  const [pickedId, setPickedId] = useState<string>()
  const [acceptedRisks, setAcceptedRisks] = useState('')
  const [isEditing, setIsEditing] = useState(false)
  const [isToppingUp, setIsToppingUp] = useState(false)
  const action = useAction()
  const topUps = activity.filter(
    (item): item is TransferView => item.kind === 'transfer' && item.id.startsWith(topUpIdOf(id, '')),
  )
  const [topUp] = topUps
  const load = (asked = edits) => ask('reviewApproval', { id, ...asked, decimalComma })
  // Checked again whenever a top-up ends. Only the user's click signs.
  const query = useQuery(`${topUps.filter(({ open }) => !open).length}`, load)
  const review = query.value
  const { choices = [], chosenId = account.id } = review?.subject.kind === 'connect' ? review.subject : {}
  const accountId = (choices.find((choice) => choice.id === (pickedId ?? chosenId)) ?? choices[0])?.id
  const shortfalls = review?.subject.kind === 'calls' ? review.subject.shortfalls : []
  const feeOptions = review?.subject.kind === 'calls' ? review.subject.feeOptions : undefined
  const shortfall = shortfalls.find(({ canTopUp }) => !canTopUp) ?? shortfalls[0]
  const isBehind = review?.subject.kind === 'calls' && review.subject.isBehind
  usePolling(isBehind && !isEditing && !action.busy ? BEHIND_SECONDS : undefined, () => query.run(load))
  const offer = useTopUpOffer(id, topUp?.open || isBehind ? undefined : review?.id, shortfall)
  const isArmed = useIsArmed(query.loading ? undefined : review?.id)
  const dangers = `${review?.risks.filter(({ level }) => level === 'danger').map(({ text }) => text) ?? ''}`
  const acceptsDanger = dangers !== '' && acceptedRisks === dangers

  if (isToppingUp && offer.value && !topUp?.open) {
    return (
      <TopUpForm
        id={topUpIdOf(id, `${topUps.length}`)}
        offer={offer.value}
        onLeave={() => setIsToppingUp(false)}
      />
    )
  }
  const confirm = ({ id: reviewId }: ApprovalReviewView) =>
    action.run(() =>
      ask('confirmApproval', { id, reviewId, acceptsDanger, accountId }).catch((error: unknown) => {
        if (hasCode(error, 'review_outdated', 'insufficient_funds')) void query.run(load)
        throw error
      }),
    )
  const reject = (ids: string[]) => action.run(() => ask('rejectApprovals', { ids }))
  async function edit(change: Partial<Edits>): Promise<void> {
    const next = { ...edits, ...change }
    const checked = await load(next)
    setEdits(next)
    await query.run(async () => checked)
  }
  const { wants, action: label } = wordsOf(review?.subject, review?.networkName)
  const canConfirm =
    review?.canConfirm && isArmed && !isEditing && !topUp?.open && (dangers === '' || acceptsDanger)
  const canTopUp = !topUp?.open && offer.value?.routes.some(({ obstacle }) => !obstacle)
  const confirmButton = (look: 'main' | 'link', text: string) => (
    <Button look={look} disabled={!canConfirm} busy={action.busy} onClick={() => review && confirm(review)}>
      {text}
    </Button>
  )
  return (
    <main className="screen">
      <header className="screen-header account">
        <Mark name={new URL(origin).hostname} />
        <div>
          <h1>{siteName(origin)}</h1>
          <small>{wants}</small>
        </div>
      </header>
      <div className="screen-body">
        {query.loading && !review && <Waiting>Checking what this does…</Waiting>}
        <ProblemNotice problem={query.problem} />
        {topUp && <TopUpProgress transfer={topUp} />}
        {review && <Risks risks={review.risks} />}
        {review && !topUp?.open && (
          <SubjectDetails
            {...{ review, accountId }}
            onAccount={setPickedId}
            onEditing={setIsEditing}
            onLower={(call, typed) => edit({ allowances: { ...edits.allowances, [call]: typed } })}
          >
            {shortfall && !isBehind && (
              <ShortfallNotice {...{ shortfall, shortfalls, offer }} networkName={review.networkName} />
            )}
            {feeOptions && review.canConfirm && (
              <FeePicker options={feeOptions} onChoose={(fee) => edit({ fee })} onEditing={setIsEditing} />
            )}
          </SubjectDetails>
        )}
        {review?.account && (
          <small>
            With {review.account.name} · {shorten(review.account.address)}
          </small>
        )}
        {(query.problem || (review && !review.canConfirm && !topUp?.open)) && (
          <Button look="link" busy={query.loading} onClick={() => query.run(load)}>
            Check again
          </Button>
        )}
      </div>
      <div className="screen-footer">
        <ProblemNotice problem={action.problem} />
        {dangers !== '' && review?.canConfirm && (
          <label className="consent">
            <input
              type="checkbox"
              checked={acceptsDanger}
              onChange={({ target }) => setAcceptedRisks(target.checked ? dangers : '')}
            />
            I understand the risk
          </label>
        )}
        {canTopUp && review?.canConfirm && confirmButton('link', 'Confirm without a top-up')}
        <div className="actions decision">
          <Button disabled={action.busy} onClick={() => reject([id])}>
            Reject
          </Button>
          {canTopUp && offer.value ? (
            <Button look="main" onClick={() => setIsToppingUp(true)}>
              Top up {exact(offer.value.amount)}
            </Button>
          ) : (
            confirmButton('main', label)
          )}
        </div>
        {approvals.length > 1 && (
          <Button look="link" onClick={() => reject(approvals.map((other) => other.id))}>
            Reject all {approvals.length} requests
          </Button>
        )}
      </div>
    </main>
  )
}
