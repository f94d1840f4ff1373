import type { ReactNode } from 'react'
import { USUAL_SANDBOX_URL } from '../../../src/api/sandbox.ts'
import { Button } from '../../components/Button.tsx'
import { Notice, ProblemNotice } from '../../components/Notice.tsx'
import { SandboxField } from '../../components/SandboxField.tsx'
import { Screen } from '../../components/Screen.tsx'
import { useAction, useWallet } from '../../hooks.ts'
import { goHome, useDraft } from '../../store.ts'
import { ask } from '../../worker.ts'

export function TestMode(): ReactNode {
  const { testMode, activity } = useWallet()
  const [{ url }, setDraft] = useDraft('testMode', { url: testMode?.url ?? USUAL_SANDBOX_URL })
  const action = useAction()
  const footer = (
    <>
      {testMode && (
        <Button
          disabled={action.busy}
          onClick={() => action.run(() => ask('leaveTestMode', {}).then(() => goHome()))}
        >
          Leave test mode
        </Button>
      )}
      <Button type="submit" look="main" busy={action.busy}>
        {testMode ? 'Use this sandbox' : 'Enter test mode'}
      </Button>
    </>
  )
  return (
    <Screen
      title="Test mode"
      onSubmit={() => action.run(() => ask('enterTestMode', { url }).then(() => goHome()))}
      footer={footer}
    >
      <p className="muted">
        In test mode Gangway shows only a sandbox on this computer: its chain, its prices and its exchange.
        Your real balances and providers come back when you leave.
      </p>
      <SandboxField value={url} onChange={(typed) => setDraft({ url: typed })} />
      {testMode && (
        <a href={testMode.inboxUrl} target="_blank" rel="noreferrer">
          Open the sandbox inbox
        </a>
      )}
      {!testMode && activity.some(({ open }) => open) && (
        <Notice tone="warning">
          A real payment is under way. Gangway will go on following it when you leave test mode.
        </Notice>
      )}
      <ProblemNotice problem={action.problem} />
    </Screen>
  )
}
