import type { ReactNode } from 'react'
import type { ConnectionView, HoldingView } from '../../../src/api/views.ts'
import { hasCode } from '../../../src/core/errors.ts'
import { AmountCard } from '../../components/AmountCard.tsx'
import { Button } from '../../components/Button.tsx'
import { ChallengeCard } from '../../components/ChallengeCard.tsx'
import { Picker } from '../../components/Field.tsx'
import { Notice, ProblemNotice, Waiting } from '../../components/Notice.tsx'
import { Empty, Screen } from '../../components/Screen.tsx'
import { brief, decimalComma, exact, exactNumber, formatValue, shorten } from '../../format.ts'
import { useAction, useNow, useQuery, useWallet } from '../../hooks.ts'
import { usePaymentDraft } from '../../payment-draft.ts'
import { go } from '../../store.ts'
import { ask } from '../../worker.ts'
import { ProviderHoldings } from '../connections/ProviderHoldings.tsx'
import { ADD_FUNDS_DRAFT, sourceKey } from './draft.ts'
import { Estimate } from './Estimate.tsx'

interface Source {
  readonly key: string
  readonly connection: ConnectionView
  readonly holding: HoldingView
}

const TYPING_PAUSE_MS = 400

export function AddFunds(): ReactNode {
  const { connections, destinations } = useWallet()
  const { draft, setDraft, showPayment } = usePaymentDraft(ADD_FUNDS_DRAFT, {
    source: '',
    destination: '',
    amount: '',
  })
  const sources = connections.flatMap((connection) =>
    connection.holdings
      .filter(({ amount }) => amount)
      .map((holding) => ({ key: sourceKey(connection, holding), connection, holding })),
  )
  const chosen = sources.find(({ key }) => key === draft.source)
  const source = chosen ?? sources.find(({ holding }) => holding.max)
  const destination = [draft.destination, source?.holding.symbol, destinations[0]].find(
    (symbol) => symbol && destinations.includes(symbol),
  )
  if (!source || !destination) return <NothingToMove />
  // An amount belongs to the source it was typed for. If that one is gone, it must not pass to another.
  const amount = chosen ? draft.amount : ''
  return (
    <Form
      id={draft.id}
      {...{ sources, source, destination, amount, showPayment }}
      onChange={(change) => setDraft({ source: source.key, amount, ...change })}
    />
  )
}

interface FormProps {
  id: string
  sources: readonly Source[]
  source: Source
  destination: string
  amount: string
  onChange(change: { source?: string; destination?: string; amount?: string }): void
  showPayment(): void
}

function Form({ id, sources, source, destination, amount, onChange, showPayment }: FormProps): ReactNode {
  const { account, destinations, currency } = useWallet()
  const { connection, holding } = source
  const { symbol, max } = holding
  const params = {
    connectionId: connection.id,
    accountId: holding.accountId,
    sourceSymbol: symbol,
    destinationSymbol: destination,
    amount,
    decimalComma,
  }
  const key = amount.trim() !== '' && connection.signedIn ? JSON.stringify([params, account.id]) : undefined
  const query = useQuery(key, () => ask('reviewTransfer', params), TYPING_PAUSE_MS)
  const action = useAction()
  const now = useNow()
  const review = query.value && 'review' in query.value && !query.loading ? query.value.review : undefined
  const prompt = query.value && 'prompt' in query.value ? query.value.prompt : undefined
  const estimate = (how: 'again' | 'skip') =>
    query.run(() => ask('reviewTransfer', { ...params, estimate: how }))
  const change: FormProps['onChange'] = (fields) => {
    action.clear()
    onChange(fields)
  }
  const confirm = (reviewId: string) =>
    action.run(() =>
      ask('confirmTransfer', { id, reviewId }).then(showPayment, (error: unknown) => {
        if (hasCode(error, 'review_outdated')) void estimate('again')
        throw error
      }),
    )
  const couldNotEstimate = ['unreachable', 'bad_reply', 'rate_limited', 'internal'].includes(
    query.problem?.code ?? '',
  )

  let button = (
    <Button look="main" disabled={!review} busy={action.busy} onClick={() => review && confirm(review.id)}>
      {review ? `Move ${exact(review.pay)}` : 'Move'}
    </Button>
  )
  if (!connection.signedIn) {
    button = (
      <Button look="main" onClick={() => go({ name: 'connect', id: connection.id })}>
        Sign in to {connection.name}
      </Button>
    )
  } else if (couldNotEstimate || (review && review.expiresAt <= now)) {
    button = (
      <Button look="main" onClick={() => estimate('again')}>
        {couldNotEstimate ? 'Try again' : 'Get a new estimate'}
      </Button>
    )
  }

  return (
    <Screen title="Add funds" footer={button}>
      <AmountCard
        heading={`From ${connection.name} · ${holding.label}`}
        amount={amount}
        autoFocus
        onChange={(typed) => change({ amount: typed })}
        picker={
          <Picker
            label="Pay with"
            value={source.key}
            options={sources.map(sourceOption)}
            onChange={(next) => change({ source: next, amount: '' })}
          >
            {symbol}
          </Picker>
        }
        note={holding.amount && `${brief({ amount: holding.amount, symbol })} available`}
        action={
          max && (
            <Button look="link" onClick={() => change({ amount: max })}>
              Max
            </Button>
          )
        }
      />
      <AmountCard
        heading={`To ${account.name} · ${shorten(review?.address ?? account.address)}`}
        amount={review?.receive ? exactNumber(review.receive.amount) : ''}
        picker={
          <Picker
            label="Receive as"
            value={destination}
            options={destinations.map((value) => ({ value, label: value }))}
            onChange={(next) => change({ destination: next })}
          />
        }
        note={
          review?.receive?.value ? `about ${formatValue(review.receive.value, currency)}` : 'What will arrive'
        }
      />
      {!connection.signedIn && (
        <Notice tone="warning">Your sign-in has expired. Sign in, and this form will be waiting.</Notice>
      )}
      {query.loading && !prompt && <Waiting>Asking {connection.name} for an estimate…</Waiting>}
      {prompt && (
        <ChallengeCard
          topic="estimate"
          provider={connection}
          prompt={prompt}
          onAnswer={(response) => query.run(() => ask('reviewTransfer', { ...params, response }))}
        />
      )}
      <ProblemNotice problem={query.problem}>{couldNotEstimate && 'Nothing has moved.'}</ProblemNotice>
      {(query.problem?.code === 'bad_reply' || query.problem?.code === 'refused') && (
        <Button look="link" onClick={() => estimate('skip')}>
          Go on without an estimate
        </Button>
      )}
      <ProblemNotice problem={action.problem} />
      {review && <Estimate review={review} providerName={connection.name} destination={destination} />}
    </Screen>
  )
}

function sourceOption({ key, connection, holding: { amount, symbol, label } }: Source) {
  return {
    value: key,
    label: `${amount === undefined ? symbol : brief({ amount, symbol })} · ${connection.name} · ${label}`,
  }
}

function NothingToMove(): ReactNode {
  const { connections, destinations } = useWallet()
  if (destinations.length === 0) {
    return (
      <Screen title="Add funds">
        <Empty title="No network is switched on">
          Switch one on in Settings, so that money has somewhere to go.
        </Empty>
      </Screen>
    )
  }
  return (
    <Screen
      title="Add funds"
      footer={
        <Button look={connections.length === 0 ? 'main' : 'plain'} onClick={() => go({ name: 'connect' })}>
          {connections.length === 0 ? 'Connect a provider' : 'Connect another provider'}
        </Button>
      }
    >
      <Empty title="Nothing to move yet">
        Money at an exchange or a bank that you connect can be moved into your wallet from here.
      </Empty>
      {connections.map((connection) => (
        <ProviderHoldings key={connection.id} connection={connection} />
      ))}
    </Screen>
  )
}
