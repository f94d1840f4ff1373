import { type ReactNode, useState } from 'react'
import { Button } from '../components/Button.tsx'
import { Field } from '../components/Field.tsx'
import { ProblemNotice } from '../components/Notice.tsx'
import { Splash, submitWith } from '../components/Screen.tsx'
import { useAction } from '../hooks.ts'
import { ask } from '../worker.ts'

export function Unlock(): ReactNode {
  const [password, setPassword] = useState('')
  const action = useAction()
  return (
    <Splash title="Gangway is locked" text="Transfers that are on their way carry on meanwhile.">
      <form className="stack" onSubmit={submitWith(() => action.run(() => ask('unlock', { password })))}>
        <Field label="Password" type="password" autoFocus value={password} onChange={setPassword} />
        <ProblemNotice problem={action.problem} />
        <Button type="submit" look="main" busy={action.busy}>
          Unlock
        </Button>
      </form>
    </Splash>
  )
}
