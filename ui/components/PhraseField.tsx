import type { ReactNode } from 'react'
import { Field } from './Field.tsx'

export function PhraseField(props: { value: string; onChange(phrase: string): void }): ReactNode {
  const hint = '12 to 24 words. Line breaks, numbering and capitals do not matter.'
  return <Field label="Recovery phrase" rows={5} autoFocus hint={hint} {...props} />
}
