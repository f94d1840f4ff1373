import { type ReactNode, useState } from 'react'
import type { Prompt } from '../../src/core/prompt.ts'
import { hostOf } from '../../src/core/url.ts'
import { useAction, useWallet } from '../hooks.ts'
import { useDraft } from '../store.ts'
import { Button } from './Button.tsx'
import { Field, PLAIN_INPUT } from './Field.tsx'
import { Waiting } from './Notice.tsx'
import { submitWith } from './Screen.tsx'

interface ChallengeCardProps {
  /** Names the draft of the answer. */
  topic: string
  provider: { readonly name: string; readonly host: string }
  prompt: Prompt
  onAnswer(response: string): Promise<unknown>
}

export function ChallengeCard({ topic, provider, prompt, onAnswer }: ChallengeCardProps): ReactNode {
  const { testMode } = useWallet()
  const [{ typed }, setDraft] = useDraft(`answer ${topic}`, { typed: '' })
  const [slip, setSlip] = useState<string>()
  const [sent, setSent] = useState('')
  const action = useAction()
  const submit = (response: string) =>
    action.run(() => {
      // Out of the draft at once: a window opened later must find an empty field, not a used code.
      setDraft({ typed: '' })
      setSent(response)
      return onAnswer(response)
    })

  function typeCode(text: string, length: number): void {
    const digits = text.normalize('NFKC').replace(/\D/g, '')
    setSlip(digits.length > length ? `The code has ${length} digits.` : undefined)
    if (digits.length === length) void submit(digits)
    else if (digits.length < length) setDraft({ typed: digits })
  }

  const complaint = action.busy ? undefined : (slip ?? action.problem?.message ?? prompt.rejection)
  return (
    <form className="card challenge" onSubmit={submitWith(() => submit(typed))}>
      <div>
        <small>
          {provider.name === provider.host ? provider.host : `${provider.name} (${provider.host})`} says
        </small>
        <p>{prompt.message}</p>
      </div>
      {prompt.type === 'code' ? (
        <CodeBoxes
          length={prompt.digits}
          code={action.busy ? sent : typed}
          busy={action.busy}
          onType={(text) => typeCode(text, prompt.digits)}
        />
      ) : (
        <>
          <Field
            label="Your answer"
            hint="Never give your recovery phrase or wallet password to a provider."
            autoFocus
            value={typed}
            onChange={(text) => setDraft({ typed: text })}
          />
          <Button type="submit" look="main" busy={action.busy}>
            Continue
          </Button>
        </>
      )}
      {action.busy && prompt.type === 'code' && <Waiting>Checking the code…</Waiting>}
      {complaint && (
        <p className="complaint" role="alert">
          {complaint}
        </p>
      )}
      <small>
        You can close this window to fetch the {prompt.type === 'code' ? 'code' : 'answer'}. It will be
        waiting here.{' '}
        {testMode && hostOf(testMode.providerUrl) === provider.host && (
          <a href={testMode.inboxUrl} target="_blank" rel="noreferrer">
            Open the sandbox inbox
          </a>
        )}
      </small>
    </form>
  )
}

/** One real field over the boxes, so that pasting, the keyboard and screen readers need no tricks. */
function CodeBoxes({
  length,
  code,
  busy,
  onType,
}: {
  length: number
  code: string
  busy: boolean
  onType(text: string): void
}): ReactNode {
  const places = Array.from({ length }, (_, place) => place)
  return (
    <div className="code">
      <input
        {...PLAIN_INPUT}
        aria-label={`${length}-digit code`}
        inputMode="numeric"
        autoComplete="one-time-code"
        // biome-ignore lint/a11y/noAutofocus: the user comes back to this screen to paste the code
        autoFocus
        readOnly={busy}
        value={code}
        onChange={(event) => onType(event.target.value)}
        onPaste={(event) => {
          event.preventDefault()
          onType(event.clipboardData.getData('text'))
        }}
      />
      {places.map((place) => (
        <span key={place} className={place === code.length ? 'next' : undefined} aria-hidden="true">
          {code[place]}
        </span>
      ))}
    </div>
  )
}
