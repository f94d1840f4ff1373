import type { ReactNode } from 'react'
import { Field } from './Field.tsx'

export function SandboxField(props: { value: string; onChange(url: string): void }): ReactNode {
  return <Field label="Sandbox address" hint="The sandbox prints it when it starts." {...props} />
}
