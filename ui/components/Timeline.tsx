import type { ReactNode } from 'react'
import { formatTime } from '../format.ts'

export type StepState = 'done' | 'current' | 'doubt' | 'failed' | 'ahead'

const SPOKEN: Record<StepState, string> = {
  done: 'Done',
  current: 'In progress',
  doubt: 'In doubt',
  failed: 'Stopped',
  ahead: 'Not yet',
}

export function Step({
  state,
  title,
  time,
  children,
}: {
  state: StepState
  title: string
  time?: number
  children?: ReactNode
}): ReactNode {
  return (
    <li className={`step ${state}`} aria-current={state === 'current' ? 'step' : undefined}>
      <span className="dot" role="img" aria-label={SPOKEN[state]} />
      <div className="spread">
        <strong>{title}</strong>
        {time !== undefined && <small>{formatTime(time)}</small>}
      </div>
      {children && <div className="step-body">{children}</div>}
    </li>
  )
}
