import { type ReactNode, useState } from 'react'
import type { TransferReviewView } from '../../../src/api/activity.ts'
import { hasCode } from '../../../src/core/errors.ts'
import { AmountCard } from '../../components/AmountCard.tsx'
import { Button, CopyButton } from '../../components/Button.tsx'
import { ChallengeCard } from '../../components/ChallengeCard.tsx'
import { Picker } from '../../components/Field.tsx'
import { Notice, ProblemNotice, Waiting } from '../../components/Notice.tsx'
import { Screen } from '../../components/Screen.tsx'
import { brief, formatCountdown, formatValue, providerLabel, shorten } from '../../format.ts'
import { useAction, useFigure, useNow, useQuery, useWallet } from '../../hooks.ts'
import { go } from '../../store.ts'
import { decimalComma, fieldNumber } from '../../typed-number.ts'
import { ask } from '../../worker.ts'
import { NotRunLive } from '../connections/NotRunLive.tsx'
import type { Destination, Source } from './choices.ts'
import { type AddFundsDraft, startComparing } from './draft.ts'
import { Estimate, moveLabel, PriceChange } from './Estimate.tsx'

interface TransferFormProps extends Pick<AddFundsDraft, 'amount' | 'side' | 'finishes'> {
  id: string
  sources: readonly Source[]
  source: Source
  destinations: readonly Destination[]
  destination: Destination | undefined
  onChange(change: Partial<AddFundsDraft>): void
  showPayment(): void
}

const TYPING_PAUSE_MS = 400

const asOption = ({ key, label }: { key: string; label: string }) => ({ value: key, label })

export function TransferForm(props: TransferFormProps): ReactNode {
  const { id, source, destination, amount, side, finishes } = props
  const { account, currency } = useWallet()
  const { connection, holding } = source
  const { symbol, max } = holding
  const params = {
    connectionId: connection.id,
    accountId: holding.accountId,
    sourceSymbol: symbol,
    destinationSymbol: destination?.symbol ?? '',
    assetId: destination?.assetId,
    side,
    amount,
    decimalComma,
  }
  const needsSignIn = !connection.signedIn || !connection.canWithdraw
  const key =
    amount.trim() !== '' && destination && !needsSignIn ? JSON.stringify([params, account.id]) : undefined
  const query = useQuery(key, () => ask('reviewTransfer', params), TYPING_PAUSE_MS)
  const action = useAction()
  const now = useNow()
  const figure = useFigure()
  const [earlier, setEarlier] = useState<TransferReviewView>()
  const review = query.value && 'review' in query.value && !query.loading ? query.value.review : undefined
  const prompt = query.value && 'prompt' in query.value ? query.value.prompt : undefined
  const isExpired = review !== undefined && review.expiresAt <= now
  const couldNotPrice = ['unreachable', 'bad_reply', 'rate_limited', 'internal'].includes(
    query.problem?.code ?? '',
  )
  const canSkip = !connection.namesNetwork && ['bad_reply', 'refused'].includes(query.problem?.code ?? '')

  function price(estimate: 'again' | 'skip'): Promise<void> {
    setEarlier(review ?? earlier)
    return query.run(() => ask('reviewTransfer', { ...params, estimate }))
  }
  function change(fields: Partial<AddFundsDraft>): void {
    action.clear()
    setEarlier(undefined)
    props.onChange(fields)
  }
  const confirm = (reviewId: string) =>
    action.run(() =>
      (finishes
        ? ask('finishTransfer', { id: finishes, reviewId })
        : ask('confirmTransfer', { id, reviewId })
      ).then(props.showPayment, (error: unknown) => {
        if (hasCode(error, 'review_outdated')) void price('again')
        throw error
      }),
    )

  function mainButton(): { label: string; press?: () => unknown } {
    if (needsSignIn && connection.exchange)
      return {
        label: `See the key at ${connection.name}`,
        press: () => go({ name: 'provider', id: connection.id }),
      }
    if (needsSignIn)
      return {
        label: `Sign in to ${connection.name}`,
        press: () => go({ name: 'connect', id: connection.id }),
      }
    // What an exchange refuses can often be mended on its site, such as an address that is not saved yet.
    if (couldNotPrice || (connection.exchange && query.problem?.code === 'refused'))
      return { label: 'Try again', press: () => price('again') }
    if (isExpired) return { label: 'Get a new price', press: () => price('again') }
    return review
      ? {
          label: moveLabel(review),
          press: () => confirm(review.id),
        }
      : { label: 'Move' }
  }
  const { label, press } = mainButton()
  const footer = (
    <>
      {review && (review.isFirm || isExpired) && (
        <small className={isExpired ? 'centred caution' : 'centred'} role="timer">
          {isExpired ? 'This price has run out' : `Price held for ${formatCountdown(review.expiresAt - now)}`}
        </small>
      )}
      <Button look="main" disabled={!press} busy={action.busy} onClick={press}>
        {label}
      </Button>
    </>
  )
  const onNetwork = destination?.networkName ? ` on ${destination.networkName}` : ''
  return (
    <Screen
      title={finishes ? 'Finish the transfer' : 'Add funds'}
      footer={footer}
      action={
        !finishes && (
          <Button
            look="link"
            onClick={() =>
              startComparing(
                destination?.symbol,
                side === 'destination' ? amount : fieldNumber(review?.receive),
              )
            }
          >
            Compare routes
          </Button>
        )
      }
    >
      <AmountCard
        heading={`From ${providerLabel(connection)}`}
        label="Amount"
        amount={side === 'source' ? amount : fieldNumber(review?.pay)}
        autoFocus={side === 'source'}
        onChange={(typed) => change({ amount: typed, side: 'source' })}
        picker={
          <Picker
            label="Pay with"
            value={source.key}
            options={props.sources.map(asOption)}
            onChange={(next) =>
              change({ source: next, destination: '', amount: '', side: 'source', finishes: '' })
            }
          >
            {symbol}
          </Picker>
        }
        note={
          holding.amount &&
          `${figure(brief({ amount: holding.amount, symbol }))} available · ${holding.label}`
        }
        action={
          max && (
            <Button look="link" onClick={() => change({ amount: max, side: 'source' })}>
              Max
            </Button>
          )
        }
      />
      {destination ? (
        <AmountCard
          heading={`To ${account.name}${onNetwork} · ${shorten(review?.address ?? account.address)}`}
          label="You receive"
          amount={side === 'destination' ? amount : fieldNumber(review?.receive)}
          autoFocus={side === 'destination'}
          onChange={
            connection.namesNetwork ? (typed) => change({ amount: typed, side: 'destination' }) : undefined
          }
          picker={
            <Picker
              label="Receive as"
              value={destination.key}
              options={props.destinations.map(asOption)}
              onChange={(next) => change({ destination: next, amount: side === 'source' ? amount : '' })}
            >
              {destination.symbol}
            </Picker>
          }
          note={
            review?.receive?.value
              ? `about ${formatValue(review.receive.value, currency)}`
              : 'What will arrive'
          }
        />
      ) : (
        <Notice tone="warning">
          {connection.name} cannot send {symbol} to any network that is switched on.
        </Notice>
      )}
      {needsSignIn && connection.exchange && (
        <Notice tone="warning">
          Your key at {connection.name} can see this balance, but may not withdraw.
        </Notice>
      )}
      {needsSignIn && !connection.exchange && (
        <Notice tone="warning">
          {connection.signedIn
            ? 'You signed in for reading only. Sign in again and allow withdrawals.'
            : 'Your sign-in has expired. Sign in again.'}{' '}
          This form will be waiting.
        </Notice>
      )}
      {query.loading && !prompt && <Waiting>Asking {connection.name} for a price…</Waiting>}
      {prompt && (
        <ChallengeCard
          topic="estimate"
          provider={connection}
          prompt={prompt}
          onAnswer={(response) => query.run(() => ask('reviewTransfer', { ...params, response }))}
        />
      )}
      <ProblemNotice problem={query.problem}>{couldNotPrice && 'Nothing has moved.'}</ProblemNotice>
      {query.problem?.message.includes(account.address) && (
        <CopyButton look="link" text={account.address}>
          Copy my address
        </CopyButton>
      )}
      {canSkip && (
        <Button look="link" onClick={() => price('skip')}>
          Go on without an estimate
        </Button>
      )}
      <ProblemNotice problem={action.problem} />
      {review && earlier && <PriceChange from={earlier} to={review} />}
      {review && destination && (
        <Estimate review={review} providerName={connection.name} destination={destination.symbol} />
      )}
      {review && connection.exchange && <NotRunLive name={connection.name} movesMoney />}
    </Screen>
  )
}
