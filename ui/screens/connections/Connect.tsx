import { type ReactNode, useEffect, useState } from 'react'
import { toProblem } from '../../../src/core/errors.ts'
import { Button } from '../../components/Button.tsx'
import { ChallengeCard } from '../../components/ChallengeCard.tsx'
import { Field } from '../../components/Field.tsx'
import { Notice, ProblemNotice } from '../../components/Notice.tsx'
import { Screen } from '../../components/Screen.tsx'
import { useAction, useWallet } from '../../hooks.ts'
import { back, clearDraft, useDraft } from '../../store.ts'
import { ask } from '../../worker.ts'

/** Adds a provider, or with an id signs in to one that is already listed. */
export function Connect({ id }: { id: string }): ReactNode {
  const { connections, signIn, testMode } = useWallet()
  const known = connections.find((connection) => connection.id === id)
  const topic = `connect ${id}`
  const [draft, setDraft] = useDraft(topic, {
    url: '',
    name: '',
    username: known?.username ?? '',
    attemptId: '',
    refusal: '',
  })
  const { url, name, username, attemptId } = draft
  const [password, setPassword] = useState('')
  const action = useAction()

  // Read from the snapshot, since the window that gave the last answer may have been closed before the reply.
  const isDone = connections.some(({ signInId }) => signInId === attemptId)
  useEffect(() => {
    if (!isDone) return
    clearDraft(topic)
    back()
  }, [isDone, topic])

  if (signIn?.attemptId === attemptId) {
    const cancel = () => action.run(() => ask('cancelSignIn', {}))
    const answer = (response: string) =>
      ask('answerSignIn', { response }).catch((error: unknown) => {
        // A refusal ends the attempt and takes the card away, so the form has to show it.
        const { code, message } = toProblem(error)
        if (code === 'refused' || code === 'signed_out') setDraft({ refusal: message })
        throw error
      })
    return (
      <Screen title="Confirm it is you" onBack={cancel} footer={<Button onClick={cancel}>Cancel</Button>}>
        <ChallengeCard topic="sign-in" provider={signIn} prompt={signIn.prompt} onAnswer={answer} />
      </Screen>
    )
  }

  const submit = () =>
    action.run(() => {
      const attempt = crypto.randomUUID()
      setDraft({ attemptId: attempt, refusal: '' })
      return ask('signIn', { attemptId: attempt, id: known?.id, url, name, username, password })
    })
  const demo = known && known.url === testMode?.providerUrl ? testMode.login : undefined
  return (
    <Screen
      title={known ? `Sign in to ${known.name}` : 'Connect a provider'}
      onSubmit={submit}
      footer={
        <Button type="submit" look="main" busy={action.busy}>
          Sign in
        </Button>
      }
    >
      {!known && (
        <Field
          label="Provider’s address"
          placeholder="exchange.example"
          autoFocus
          value={url}
          onChange={(typed) => setDraft({ url: typed })}
        />
      )}
      <Field
        label="Username"
        autoFocus={known && !known.username}
        value={username}
        onChange={(typed) => setDraft({ username: typed })}
      />
      <Field
        label="Password"
        type="password"
        autoFocus={Boolean(known?.username)}
        hint={`It goes only to ${known?.host ?? 'the address above'}, and Gangway does not save it.`}
        value={password}
        onChange={setPassword}
      />
      {!known && (
        <Field
          label="Name in your wallet (optional)"
          value={name}
          onChange={(typed) => setDraft({ name: typed })}
        />
      )}
      <ProblemNotice problem={action.problem} />
      {draft.refusal && <Notice tone="danger">{draft.refusal}</Notice>}
      {demo && (
        <Button
          look="link"
          onClick={() => {
            setDraft({ username: demo.username })
            setPassword(demo.password)
          }}
        >
          Fill in the sandbox’s demo login
        </Button>
      )}
    </Screen>
  )
}
