import type { ReactNode } from 'react'

const PATHS = {
  back: 'M10 3 5 8l5 5',
  next: 'm6 3 5 5-5 5',
  down: 'm4 6 4 4 4-4',
  check: 'm3 8.5 3.5 3.5L13 4.5',
  in: 'M8 3v10M4 9l4 4 4-4',
  out: 'M8 13V3M4 7l4-4 4 4',
  refresh: 'M13 8a5 5 0 1 1-1.6-3.7M12 1.5v3H9',
}

export function Icon({ name }: { name: keyof typeof PATHS }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  )
}
