import type { ReactNode } from 'react'
import type { TransferView } from '../../../src/api/activity.ts'
import { IdFact } from '../../components/Address.tsx'
import { Button } from '../../components/Button.tsx'
import { ChallengeCard } from '../../components/ChallengeCard.tsx'
import { Notice, ProblemNotice, Waiting, Warnings } from '../../components/Notice.tsx'
import { Fact, Row } from '../../components/Row.tsx'
import { Screen } from '../../components/Screen.tsx'
import { Step, type StepState } from '../../components/Timeline.tsx'
import { brief, exact, shorten } from '../../format.ts'
import { useAction } from '../../hooks.ts'
import { go, goHome } from '../../store.ts'
import { ask } from '../../worker.ts'
import { challengeWarnings, TRANSFER_WORDS } from './transfer-words.ts'

export function TransferStatus({ transfer }: { transfer: TransferView }): ReactNode {
  const {
    id,
    status,
    source,
    destinationSymbol: symbol,
    estimate,
    atMarket,
    transaction,
    reference,
  } = transfer
  const action = useAction()
  const { tone, outcome } = TRANSFER_WORDS[status]
  const words = outcome?.(transfer)
  const waitsForUser = status === 'challenge' || status === 'sign_in'
  const footer = waitsForUser ? (
    <Button busy={action.busy} onClick={() => action.run(() => ask('cancelTransfer', { id }))}>
      Cancel transfer
    </Button>
  ) : (
    <>
      {status === 'unknown' && (
        <Button look="link" busy={action.busy} onClick={() => action.run(() => ask('stopWatching', { id }))}>
          I have checked with the provider: stop watching
        </Button>
      )}
      <Button look={transfer.open ? 'plain' : 'main'} onClick={() => goHome()}>
        {transfer.open ? 'Back to assets' : 'Done'}
      </Button>
    </>
  )
  return (
    <Screen
      title={`${exact(source)} to ${source.symbol === symbol ? 'your wallet' : symbol}`}
      footer={footer}
    >
      {words && (
        <Notice tone={tone} title={words.title}>
          {words.text}
        </Notice>
      )}
      <ProblemNotice problem={action.problem} />
      {transfer.open && transfer.candidates.length > 0 && (
        <section className="card">
          <small>This came in meanwhile. Is it this transfer?</small>
          <ul>
            {transfer.candidates.map(({ id: candidateId, amount, networkName }) => (
              <Row
                key={candidateId}
                title={exact({ amount, symbol })}
                subtitle={networkName}
                control={
                  <Button
                    look="link"
                    onClick={() => action.run(() => ask('acceptCandidate', { id, candidateId }))}
                  >
                    Yes, this is it
                  </Button>
                }
              />
            ))}
          </ul>
        </section>
      )}
      <Steps transfer={transfer} />
      {!waitsForUser && (
        <dl className="group">
          <Fact name="From">{transfer.providerName}</Fact>
          <Fact name="To">{shorten(transfer.address)}</Fact>
          {estimate && <Fact name="Estimate">{exact({ amount: estimate, symbol })}</Fact>}
          {!estimate && atMarket && (
            <Fact name="At market, before fees">{brief({ amount: atMarket, symbol })}</Fact>
          )}
          {transaction && <IdFact name="Transaction" id={transaction.hash} url={transaction.explorerUrl} />}
          {reference && <IdFact name="Reference" id={reference} />}
        </dl>
      )}
    </Screen>
  )
}

/** How far each status has come: confirming, the provider's sending, and the arrival. */
const PROGRESS: Record<TransferView['status'], readonly [StepState, StepState, StepState]> = {
  requesting: ['current', 'ahead', 'ahead'],
  challenge: ['current', 'ahead', 'ahead'],
  sign_in: ['current', 'ahead', 'ahead'],
  sent: ['done', 'done', 'current'],
  unknown: ['done', 'doubt', 'ahead'],
  unwatched: ['done', 'doubt', 'ahead'],
  arrived: ['done', 'done', 'done'],
  short: ['done', 'done', 'doubt'],
  misdirected: ['done', 'done', 'failed'],
  reverted: ['done', 'done', 'failed'],
  refused: ['failed', 'ahead', 'ahead'],
  cancelled: ['failed', 'ahead', 'ahead'],
}

function Steps({ transfer }: { transfer: TransferView }): ReactNode {
  const { id, status, prompt, providerName, networkName, detail } = transfer
  const [confirming, sending, arriving] = PROGRESS[status]
  const showsConfirming = transfer.wasChallenged || status === 'sign_in'
  const asking = status === 'requesting' && <Waiting>Waiting for {providerName}…</Waiting>
  return (
    <ol className="timeline" aria-label="Progress">
      <Step state={showsConfirming ? 'done' : confirming} title="Requested" time={transfer.createdAt}>
        {!showsConfirming && asking}
      </Step>
      {showsConfirming && (
        <Step state={confirming} title="Confirm it is you">
          {asking ||
            (prompt && (
              <>
                <Warnings warnings={challengeWarnings(transfer)} />
                <ChallengeCard
                  topic={id}
                  provider={{ name: providerName, host: transfer.providerHost }}
                  prompt={prompt}
                  onAnswer={(response) => ask('answerTransfer', { id, response })}
                />
              </>
            )) ||
            (status === 'sign_in' && (
              <div className="card stack">
                <p>Your sign-in at {providerName} has expired. Sign in, and the transfer carries on.</p>
                <Button look="main" onClick={() => go({ name: 'connect', id: transfer.connectionId })}>
                  Sign in
                </Button>
              </div>
            ))}
        </Step>
      )}
      <Step
        state={sending}
        title={sending === 'doubt' ? 'Not known to have been sent' : 'Sent by the provider'}
        time={transfer.acceptedAt}
      />
      <Step
        state={arriving}
        title={`Arrival checked on ${networkName ?? 'the chain'}`}
        time={arriving === 'ahead' ? undefined : transfer.endedAt}
      >
        {status === 'sent' && (
          <>
            <Waiting>Watching your address. You can close this window.</Waiting>
            {detail && <Notice tone="warning">{detail}</Notice>}
          </>
        )}
      </Step>
    </ol>
  )
}
