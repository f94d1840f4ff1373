import { type ReactNode, useState } from 'react'
import { GangwayError } from '../../../src/core/errors.ts'
import { Button } from '../../components/Button.tsx'
import { Field } from '../../components/Field.tsx'
import { ProblemNotice } from '../../components/Notice.tsx'
import { Screen } from '../../components/Screen.tsx'
import { useAction } from '../../hooks.ts'

export function Password({
  onBack,
  onChosen,
}: {
  onBack(): void
  onChosen(password: string): Promise<void>
}): ReactNode {
  const [password, setPassword] = useState('')
  const [repeated, setRepeated] = useState('')
  const action = useAction()
  const submit = () =>
    action.run(async () => {
      if (password !== repeated) throw new GangwayError('invalid_input', 'The two passwords differ.')
      await onChosen(password)
    })
  return (
    <Screen
      title="Choose a password"
      onBack={onBack}
      onSubmit={submit}
      footer={
        <Button type="submit" look="main" busy={action.busy}>
          Open my wallet
        </Button>
      }
    >
      <p className="muted">
        It locks the wallet on this computer. It is not stored, so nobody can look it up for you.
      </p>
      <Field
        label="Password"
        type="password"
        hint="At least 8 characters. Several unrelated words make a strong one."
        autoFocus
        value={password}
        onChange={setPassword}
      />
      <Field label="Repeat the password" type="password" value={repeated} onChange={setRepeated} />
      <ProblemNotice problem={action.problem} />
    </Screen>
  )
}
