import type { ReactNode } from 'react'
import type { FeeChoice } from '../../../src/api/activity.ts'
import { hasCode } from '../../../src/core/errors.ts'
import { useAllAssets } from '../../all-assets.ts'
import { AmountCard } from '../../components/AmountCard.tsx'
import { Button } from '../../components/Button.tsx'
import { Picker } from '../../components/Field.tsx'
import { ProblemNotice } from '../../components/Notice.tsx'
import { Empty, Reading, Screen } from '../../components/Screen.tsx'
import { WatchOnly } from '../../components/WatchOnly.tsx'
import { brief, providerLabel } from '../../format.ts'
import { useAction, useFigure, useQuery, useWallet } from '../../hooks.ts'
import { usePaymentDraft } from '../../payment-draft.ts'
import { go } from '../../store.ts'
import { decimalComma } from '../../typed-number.ts'
import { ask } from '../../worker.ts'
import { DepositTarget } from './DepositTarget.tsx'
import { SEND_DRAFT } from './draft.ts'
import { Extras, NO_EXTRAS } from './Extras.tsx'
import { type Payee, payeeOf, RecipientField } from './Recipient.tsx'
import { SendReview } from './SendReview.tsx'

export function Send(): ReactNode {
  const { account, connections, networks, hidesBalances } = useWallet()
  const assets = useAllAssets()
  const { draft, setDraft, showPayment } = usePaymentDraft(SEND_DRAFT, {
    assetId: '',
    recipient: '',
    connectionId: '',
    amount: '',
    max: false,
    ...NO_EXTRAS,
    isReviewing: false,
    fee: undefined as FeeChoice | undefined,
  })
  const figure = useFigure()
  const choices = (assets ?? []).flatMap(({ symbol, balances }) =>
    balances.map((balance) => ({ ...balance, symbol, amount: balance.spendable ?? balance.amount })),
  )
  const chosen = choices.find(({ assetId }) => assetId === draft.assetId)
  const asset = chosen ?? choices[0]
  // An amount belongs to the asset it was typed for. If that one is gone, it must not pass to another.
  const { amount, max, isReviewing } = chosen ? draft : { amount: '', max: false, isReviewing: false }
  const payees = connections.filter(({ takesDeposits, signedIn }) => takesDeposits && signedIn)
  const payee = payees.find(({ id }) => id === draft.connectionId)
  // An address that was typed earlier must not take the place of a provider that has gone.
  const recipient = draft.connectionId ? '' : draft.recipient
  const network = networks.find(({ id }) => id === asset?.networkId)
  const { others, tag, extraFee } = chosen && !payee ? draft : NO_EXTRAS
  const params = {
    ...{ others, tag, extraFee },
    assetId: asset?.assetId ?? '',
    recipient,
    connectionId: payee?.id,
    amount,
    max,
    decimalComma,
  }
  const load = async (fee = draft.fee, known?: Payee) => {
    const named = known ?? (await payeeOf(recipient, asset?.networkId ?? ''))
    return { ...(await ask('reviewSend', { ...params, recipient: named.address, fee })), named }
  }
  const query = useQuery(isReviewing ? JSON.stringify([params, account.id]) : undefined, load)
  const action = useAction()

  if (!account.canSign) return <WatchOnly title="Send" />
  if (!assets) return <Reading title="Send" />
  if (!asset || !network) {
    return (
      <Screen
        title="Send"
        footer={
          <Button look="main" onClick={() => go({ name: 'addFunds' })}>
            Add funds
          </Button>
        }
      >
        <Empty title="Nothing to send yet">Add funds from a provider, or receive some to your address.</Empty>
      </Screen>
    )
  }

  const change = (fields: Partial<typeof draft>): void => {
    action.clear()
    setDraft({
      assetId: asset.assetId,
      amount,
      max,
      others,
      tag,
      extraFee,
      isReviewing: false,
      fee: undefined,
      ...fields,
    })
  }
  const review = query.value
  if (review) {
    const confirm = () =>
      action.run(() =>
        ask('confirmSend', { id: draft.id, reviewId: review.id }).then(showPayment, (error: unknown) => {
          // The review is used up. A new one shows what would be sent now.
          if (!hasCode(error, 'locked')) void query.run(load)
          throw error
        }),
      )
    return (
      <SendReview
        review={review}
        payee={review.named}
        busy={action.busy || query.loading}
        problem={action.problem}
        onBack={() => change({})}
        onConfirm={confirm}
        onFee={async (fee) => {
          const priced = await load(fee, review.named)
          setDraft({ fee })
          await query.run(async () => priced)
        }}
      />
    )
  }

  const fillMax = () =>
    action.run(async () =>
      change({
        amount: await ask('maxSend', {
          ...{ assetId: asset.assetId, tag, extraFee, decimalComma },
          recipient: (await payeeOf(recipient, asset.networkId)).address,
        }),
        max: true,
      }),
    )
  const submit = () => (isReviewing ? query.run(load) : change({ isReviewing: true }))
  // A provider's challenge is a form of its own, so the screen cannot then be one.
  return (
    <Screen
      title="Send"
      onSubmit={payee ? undefined : submit}
      footer={
        <>
          <ProblemNotice problem={query.problem ?? action.problem} />
          <Button
            type="submit"
            look="main"
            busy={query.loading}
            disabled={action.busy}
            onClick={payee && submit}
          >
            Review
          </Button>
        </>
      }
    >
      <AmountCard
        heading={`From ${account.name} on ${asset.networkName}`}
        label="Amount"
        amount={amount}
        autoFocus
        onChange={(typed) => change({ amount: typed, max: false })}
        picker={
          <Picker
            label="Asset"
            value={asset.assetId}
            options={choices.map((choice) => ({
              value: choice.assetId,
              label: `${hidesBalances ? choice.symbol : brief(choice)} on ${choice.networkName}`,
            }))}
            onChange={(assetId) => change({ assetId, amount: '', max: false, ...NO_EXTRAS })}
          >
            {asset.symbol}
          </Picker>
        }
        note={`${figure(brief(asset))} available`}
        action={
          others.length === 0 && (
            <Button look="link" busy={action.busy} onClick={fillMax}>
              Max
            </Button>
          )
        }
      />
      {payees.length > 0 && (
        <div className="spread">
          <span className="muted">Send to</span>
          <Picker
            label="Send to"
            value={payee?.id ?? ''}
            options={[
              { value: '', label: 'An address' },
              ...payees.map((one) => ({ value: one.id, label: providerLabel(one) })),
            ]}
            onChange={(connectionId) => change({ connectionId })}
          >
            {payee?.name}
          </Picker>
        </div>
      )}
      {payee ? (
        <DepositTarget connection={payee} assetId={asset.assetId} symbol={asset.symbol} />
      ) : (
        <>
          <RecipientField
            network={network}
            value={recipient}
            onChange={(typed) => change({ recipient: typed, connectionId: '' })}
          />
          <Extras
            network={network}
            symbol={asset.symbol}
            extras={{ others, tag, extraFee }}
            onChange={(fields) => change({ ...fields, max: max && !fields.others })}
          />
        </>
      )}
    </Screen>
  )
}
