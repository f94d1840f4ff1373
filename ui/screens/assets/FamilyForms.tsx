import { type ReactNode, useState } from 'react'
import type { FormView, OwnCallReview } from '../../../src/api/assets.ts'
import { Button } from '../../components/Button.tsx'
import { Field, Picker } from '../../components/Field.tsx'
import { Notice, ProblemNotice, Waiting } from '../../components/Notice.tsx'
import { Row } from '../../components/Row.tsx'
import { Screen } from '../../components/Screen.tsx'
import { type Query, useAction, useQuery, useWallet } from '../../hooks.ts'
import { usePaymentDraft } from '../../payment-draft.ts'
import { clearDraft, go, goHome, useDraft } from '../../store.ts'
import { decimalComma } from '../../typed-number.ts'
import { ask } from '../../worker.ts'
import { firstCallOf, OwnCall } from './OwnCall.tsx'

type Values = Record<string, string>

const useActions = (networkId: string, isForNft: boolean) =>
  useQuery(networkId.startsWith('eip155:') ? undefined : networkId, () =>
    ask('listActions', { networkId, isForNft }),
  )

/** What a network offers beside sends: for the account, or for one NFT. */
export function ActionRows({ networkId, nftId }: { networkId: string; nftId?: string }): ReactNode {
  const { account, networks } = useWallet()
  const { value = [] } = useActions(networkId, nftId !== undefined)
  if (value.length === 0 || !account.canSign) return null
  return (
    <section className="group">
      {!nftId && <h2>More on {networks.find(({ id }) => id === networkId)?.name}</h2>}
      <ul>
        {value.map(({ id, title }) => (
          <Row
            key={id}
            title={title}
            onClick={() => go({ name: 'action', id: [networkId, id, nftId ?? ''].join(' ') })}
          />
        ))}
      </ul>
    </section>
  )
}

interface FormScreenProps {
  query: Pick<Query<unknown>, 'loading' | 'problem'>
  form: FormView | undefined
  isWarning?: boolean
  values: Values
  submit: string
  onChange(values: Values): void
  onSubmit(values: Values): Promise<unknown>
}

function FormScreen({
  query,
  form,
  isWarning,
  values: typed,
  submit,
  onChange,
  onSubmit,
}: FormScreenProps): ReactNode {
  const action = useAction()
  const { title = '', explanation, fields = [] } = form ?? {}
  const values = Object.fromEntries(
    fields.map(({ name, options }) => [name, typed[name] ?? options?.[0]?.value ?? '']),
  )
  const footer = (
    <>
      <ProblemNotice problem={query.problem ?? action.problem} />
      <Button type="submit" look="main" disabled={!form} busy={action.busy}>
        {submit}
      </Button>
    </>
  )
  return (
    <Screen title={title || 'Gangway'} onSubmit={() => action.run(() => onSubmit(values))} footer={footer}>
      {query.loading && <Waiting>Opening it…</Waiting>}
      {form &&
        (isWarning ? <Notice tone="warning">{explanation}</Notice> : <p className="muted">{explanation}</p>)}
      {fields.map(({ name, options, ...field }) => {
        const shared = {
          value: values[name] ?? '',
          onChange: (text: string) => onChange({ ...values, [name]: text }),
        }
        return options ? (
          <div key={name} className="spread">
            <span className="muted">{field.label}</span>
            <Picker label={field.label} options={options} {...shared} />
          </div>
        ) : (
          <Field key={name} {...field} {...shared} />
        )
      })}
    </Screen>
  )
}

/** `id` is the network, the action and any NFT, with a space between them. */
export function Action({ id }: { id: string }): ReactNode {
  const [networkId = '', actionId = '', nft = ''] = id.split(' ')
  const query = useActions(networkId, nft !== '')
  const { draft, setDraft, showPayment } = usePaymentDraft(
    `action ${id}`,
    { values: {} as Values },
    firstCallOf,
  )
  const [review, setReview] = useState<OwnCallReview>()
  if (review)
    return (
      <OwnCall
        {...{ review, showPayment }}
        id={draft.id}
        request="confirmAction"
        words={{ party: review.party ?? '', action: 'Confirm' }}
        onBack={() => setReview(undefined)}
      />
    )
  return (
    <FormScreen
      query={query}
      form={query.value?.find((form) => form.id === actionId)}
      values={draft.values}
      submit="Review"
      onChange={(values) => setDraft({ values })}
      onSubmit={(values) =>
        ask('reviewAction', { networkId, actionId, values, nftId: nft || undefined, decimalComma }).then(
          setReview,
        )
      }
    />
  )
}

export const useNetworkForms = () => useQuery('forms', () => ask('listNetworkForms', {}))

/** `id` is the family. */
export function FamilyNetwork({ id }: { id: string }): ReactNode {
  const query = useNetworkForms()
  const topic = `new network ${id}`
  const [{ values }, setDraft] = useDraft(topic, { values: {} as Values })
  async function add(typed: Values): Promise<void> {
    await ask('addFamilyNetwork', { family: id, values: typed })
    clearDraft(topic)
    goHome({ name: 'networks' })
  }
  return (
    <FormScreen
      {...{ query, values }}
      form={query.value?.find((form) => form.id === id)}
      isWarning
      submit="Add"
      onChange={(next) => setDraft({ values: next })}
      onSubmit={add}
    />
  )
}
