import { lazy, type ReactNode, Suspense, useState } from 'react'
import { Button } from '../components/Button.tsx'
import { Field } from '../components/Field.tsx'
import { ProblemNotice } from '../components/Notice.tsx'
import { Splash, submitWith } from '../components/Screen.tsx'
import { useAction } from '../hooks.ts'
import { useDraft } from '../store.ts'
import { isPopup } from '../window.ts'
import { ask, openInTab, tickAfterPaint } from '../worker.ts'

const Forgotten = lazy(() => import('./onboarding/Forgotten.tsx'))

export function Unlock(): ReactNode {
  const [password, setPassword] = useState('')
  const action = useAction()
  const [{ hasForgotten }, setDraft] = useDraft('unlock', { hasForgotten: false })
  if (hasForgotten && !isPopup()) {
    return (
      <Suspense>
        <Forgotten onLeave={() => setDraft({ hasForgotten: false })} />
      </Suspense>
    )
  }
  const forget = (): void => {
    setDraft({ hasForgotten: true })
    // A popup closes at the first click elsewhere, which would lose a half-typed phrase.
    if (isPopup()) void openInTab()
  }
  const unlock = async (): Promise<void> => {
    if (hasForgotten) setDraft({ hasForgotten: false })
    await ask('unlock', { password })
    tickAfterPaint()
  }
  return (
    <Splash title="Gangway is locked" text="Money that is already on its way still arrives.">
      <form className="stack" onSubmit={submitWith(() => action.run(unlock))}>
        <Field label="Password" type="password" autoFocus value={password} onChange={setPassword} />
        <ProblemNotice problem={action.problem} />
        <Button type="submit" look="main" busy={action.busy}>
          Unlock
        </Button>
      </form>
      <Button look="link" onClick={forget}>
        Forgot your password?
      </Button>
    </Splash>
  )
}
