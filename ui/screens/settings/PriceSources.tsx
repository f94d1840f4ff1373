import type { ReactNode } from 'react'
import type { PriceSourceView } from '../../../src/api/views.ts'
import { Age } from '../../components/Age.tsx'
import { Button } from '../../components/Button.tsx'
import { Field, Switch } from '../../components/Field.tsx'
import { ProblemNotice } from '../../components/Notice.tsx'
import { Screen, submitWith } from '../../components/Screen.tsx'
import { useAction, useWallet } from '../../hooks.ts'
import { clearDraft, useDraft } from '../../store.ts'
import { ask } from '../../worker.ts'

export function PriceSources(): ReactNode {
  const { priceSources, testMode } = useWallet()
  return (
    <Screen title="Price sources">
      <small>
        {testMode
          ? 'Test mode uses only the sandbox’s prices.'
          : 'Gangway asks for every coin it lists, so a source learns nothing of what you hold. An empty address means the default.'}
      </small>
      {priceSources.map((source) => (
        <Source key={source.id} source={source} isFixed={testMode !== undefined} />
      ))}
    </Screen>
  )
}

function Source({ source, isFixed }: { source: PriceSourceView; isFixed: boolean }): ReactNode {
  const { id, name, enabled, problem } = source
  const topic = `price source ${id}`
  const [{ url }, setDraft] = useDraft(topic, { url: source.url })
  const action = useAction()
  const save = () => action.run(() => ask('setPriceSource', { id, url }).then(() => clearDraft(topic)))
  return (
    <form className="card stack" onSubmit={submitWith(save)}>
      <div className="spread">
        <div>
          <strong>{name}</strong>
          <small>
            {!isFixed && `${source.purpose} · `}
            {enabled ? <Age of={source} idle="Not asked yet" /> : 'Off'}
          </small>
        </div>
        {!isFixed && (
          <Switch
            label={name}
            on={enabled}
            onChange={(on) => action.run(() => ask('setPriceSource', { id, enabled: on }))}
          />
        )}
      </div>
      {isFixed ? (
        <small>{source.url}</small>
      ) : (
        <Field label={`${name} address`} value={url} onChange={(typed) => setDraft({ url: typed })} />
      )}
      {problem && <small className="caution">{problem.message}</small>}
      <ProblemNotice problem={action.problem} />
      {!isFixed && url !== source.url && (
        <Button type="submit" look="main" busy={action.busy}>
          Save
        </Button>
      )}
    </form>
  )
}
