import type { ReactNode } from 'react'
import type { Problem } from '../../src/core/errors.ts'

export type Tone = 'info' | 'good' | 'warning' | 'danger'

export function Notice({
  tone,
  title,
  children,
}: {
  tone: Tone
  title?: string
  children: ReactNode
}): ReactNode {
  return (
    <div className={`notice ${tone}`} role={tone === 'danger' ? 'alert' : 'status'}>
      {title && <strong>{title}</strong>}
      <div>{children}</div>
    </div>
  )
}

export function ProblemNotice({
  problem,
  children,
}: {
  problem: Problem | undefined
  children?: ReactNode
}): ReactNode {
  if (!problem) return null
  return (
    <Notice tone="danger">
      {problem.message} {children}
    </Notice>
  )
}

export function Warnings({ warnings }: { warnings: readonly string[] }): ReactNode {
  if (warnings.length === 0) return null
  return (
    <Notice tone="warning">
      {warnings.map((warning) => (
        <p key={warning}>{warning}</p>
      ))}
    </Notice>
  )
}

/** A provider can name anyone's sign-in page as its own, and would then get the access that is granted there. */
export function OutsideHost({ host, provider }: { host: string; provider: string }): ReactNode {
  if (host === provider || host.endsWith(`.${provider}`)) return null
  return (
    <Notice tone="warning">
      {host} is not part of {provider}. Go on only if you know that this provider uses it.
    </Notice>
  )
}

export function Waiting({ children }: { children: ReactNode }): ReactNode {
  return (
    <p className="waiting muted" role="status">
      <span className="spinner" />
      {children}
    </p>
  )
}
