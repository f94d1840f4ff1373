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

export function Waiting({ children }: { children: ReactNode }): ReactNode {
  return (
    <p className="waiting muted" role="status">
      <span className="spinner" />
      {children}
    </p>
  )
}
